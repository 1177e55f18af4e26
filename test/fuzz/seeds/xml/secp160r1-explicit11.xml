<ECKeyValue xmlns="http://www.w3.org/2009/xmldsig11#">
  <ECParameters>
    <FieldID>
      <Prime>
        <P>/////////////////////3////8=</P>
      </Prime>
    </FieldID>
    <Curve>
      <A>/////////////////////3////w=</A>
      <B>HJe+/FS9eotlrPifgdTUrcVl+kU=</B>
    </Curve>
    <Base>BEqWtWiO9XMoRmRpiWjDi7kTy/yCI6YoVTFolH1Z3MkSBCNRN3rF+zI=</Base>
    <Order>AQAAAAAAAAAAAAH0yPknrtPKdSJX</Order>
    <CoFactor>1</CoFactor>
    <ValidationData hashAlgorithm="http://www.w3.org/2000/09/xmldsig#sha1">
      <seed>EFPN5CwU1pbmdodWFRdTO/P4M0U=</seed>
    </ValidationData>
  </ECParameters>
  <PublicKey>BPDoaLCzF458yX3WlDbpnsJsRRPfEj1CT0pKEAOy4PhfsS67Ld1wZZ8=</PublicKey>
</ECKeyValue>
