const ODRL = 'http://www.w3.org/ns/odrl/2/';

const jsonLd = (action) => ({
  '@context': ['http://www.w3.org/ns/odrl.jsonld', { example: 'urn:example:' }],
  '@type': 'Set',
  permission: [{ target: 'example:café', action }],
});
const turtle = `@prefix odrl: <${ODRL}> .
  [] a odrl:Set ; odrl:permission [ odrl:target <urn:example:café> ; odrl:action odrl:use ] .`;
const rdfXml = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:odrl="${ODRL}">
  <odrl:Set><odrl:permission rdf:parseType="Resource">
    <odrl:target rdf:resource="urn:example:café"/><odrl:action rdf:resource="${ODRL}use"/>
  </odrl:permission></odrl:Set></rdf:RDF>`;

/** One policy in each syntax, and as exported, each compared with a narrower one. */
export async function answer({ compare, normalise, readPolicy }) {
  const print = await readPolicy(jsonLd('print'));
  const use = normalise(await readPolicy(jsonLd('use')));
  const exported = ['TURTLE', 'RDF_XML'].map((format) => use.export({ format }).document);
  const answers = [];
  for (const document of [jsonLd('use'), turtle, rdfXml, ...exported]) {
    const policy = await readPolicy(document);
    const { fingerprint, termsFingerprint } = normalise(policy);
    answers.push({ fingerprint, termsFingerprint, relation: compare(policy, print).relation });
  }
  const vocabularies = [{ builtIn: 'PLACES' }, { document: 'name;broader\nDE-BY;DEU' }];
  const within = (rightOperand) =>
    readPolicy(
      {
        ...jsonLd('use'),
        constraint: { leftOperand: 'spatial', operator: 'isPartOf', rightOperand },
      },
      { vocabularies },
    );
  if (compare(await within('EU'), await within('DE-BY')).relation !== 'CONTAINS')
    return 'No vocabulary.';
  return JSON.stringify(answers);
}
