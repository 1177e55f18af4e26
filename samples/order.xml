<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:orders">
  <item quantity="40">crate</item>
  <Signature xmlns="http://www.w3.org/2000/09/xmldsig#">
    <SignedInfo>
      <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
      <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/>
      <Reference URI="">
        <Transforms>
          <Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>
        </Transforms>
        <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
        <DigestValue>ZIE8i//rJ/U+7jTMXQdtStxZJAduFZwyuMtM1jaP800=</DigestValue>
      </Reference>
    </SignedInfo>
    <SignatureValue>OcjYAyoqvAJqtAgNdb/gOBCS40ZLXnSuH96mLBNpmLHThSPQhPI73PAOn275uFyc
b1iAJlDxQowGvJM0j4U6Pw==</SignatureValue>
    <KeyInfo>
      <KeyValue>
        <ECDSAKeyValue xmlns="http://www.w3.org/2001/04/xmldsig-more#"
                       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
          <DomainParameters>
            <NamedCurve URN="urn:oid:1.2.840.10045.3.1.7"/>
          </DomainParameters>
          <PublicKey>
            <X xsi:type="PrimeFieldElemType" Value="1524341628021839167477045354271352240622627194756645713365327279051425959920"/>
            <Y xsi:type="PrimeFieldElemType" Value="114455359960250942385248327556980681785476240007436248232037951378534501849462"/>
          </PublicKey>
        </ECDSAKeyValue>
      </KeyValue>
    </KeyInfo>
  </Signature>
</order>
