import java.io.File;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.xml.sax.SAXException;

/** Prints a verdict for each document. Arguments: the schemas, "--", the documents. */
public class Validate {
    public static void main(String[] arguments) throws Exception {
        int split = java.util.Arrays.asList(arguments).indexOf("--");
        StreamSource[] schemas = new StreamSource[split];
        for (int i = 0; i < split; i++)
            schemas[i] = new StreamSource(new File(arguments[i]));
        SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        Validator validator = factory.newSchema(schemas).newValidator();
        for (int i = split + 1; i < arguments.length; i++) {
            try {
                validator.validate(new StreamSource(new File(arguments[i])));
                System.out.println("valid");
            } catch (SAXException fault) {
                System.out.println(arguments[i] + ": " + fault.getMessage());
            }
        }
    }
}
