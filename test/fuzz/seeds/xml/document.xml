<?xml version="1.0" encoding="windows-1252"?>
<!DOCTYPE a SYSTEM "a.dtd" [<!-- it's --><!ENTITY oid "urn:oid:1.2.840.10045.3.1.7">
<!ENTITY far SYSTEM "far"><!ENTITY k "<ECKeyValue/>"><!ATTLIST NamedCurve URI CDATA "&oid;">]>
<a xmlns="urn:other" xmlns:e="http://www.w3.org/2009/xmldsig11#">&far;&k;<?pi x?>
<e:DEREncodedKeyValue><![CDATA[MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEItzTmLmfdz2I8fkNK+q1HHaBe1WO
U1g2zQM2ebnS645rpiUnnVRww8aCCO/oKlEB2kCE5MawCEwFMqobnBdpgg==]]></e:DEREncodedKeyValue>
<ECKeyValue xmlns=""><NamedCurve/>  <PublicKey>BCLc05i5n3c9iPH5DSvqtRx2gXtVjlNYNs0DNnm50uuOa6YlJ51UcMPGggjv6CpRAdpAhOTGsAhMBTKqG5wXaYI=</PublicKey></ECKeyValue>
<ECDHKeyValue xmlns=""><PublicKey>
<X>22DCD398B99F773D88F1F90D2BEAB51C76817B558E535836CD033679B9D2EB8E</X>
<Y>6BA625279D5470C3C68208EFE82A5101DA4084E4C6B0084C0532AA1B9C176982</Y>
</PublicKey></ECDHKeyValue></a>
