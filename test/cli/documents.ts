const ODRL = 'http://www.w3.org/ns/odrl.jsonld';

export const atom = (leftOperand: string, operator: string, rightOperand: unknown) => ({
  leftOperand,
  operator,
  rightOperand,
});

export const permitting = (uid: string, action: string, ...constraint: object[]) => ({
  '@context': ODRL,
  '@type': 'Set',
  uid,
  permission: [{ action, constraint }],
});

export const upToTen = permitting('urn:example:ten', 'print', atom('count', 'lteq', 10));
export const upToFive = permitting('urn:example:five', 'print', atom('count', 'lteq', 5));

/** `upToTen` in other words. */
export const belowEleven = `@prefix odrl: <http://www.w3.org/ns/odrl/2/> .
<urn:example:eleven> a odrl:Set ; odrl:permission [
  odrl:action odrl:print ;
  odrl:constraint [ odrl:leftOperand odrl:count ; odrl:operator odrl:lt ; odrl:rightOperand 11 ]
] .
`;

const offer = (id: string, ...constraint: object[]) => ({
  '@id': id,
  '@type': 'Offer',
  permission: [{ action: 'use', constraint }],
});

/** `reworded` repeats `first`, `narrow` lies inside it, and `elsewhere` has its terms. */
export const catalogue = {
  '@context': ['https://w3id.org/dspace/2025/1/context.jsonld'],
  '@id': 'urn:example:catalogue',
  '@type': 'Catalog',
  participantId: 'urn:example:provider',
  dataset: [
    {
      '@id': 'urn:example:weather',
      '@type': 'Dataset',
      hasPolicy: [
        offer('urn:example:first', atom('count', 'lteq', 10)),
        offer('urn:example:reworded', atom('count', 'lt', 11)),
        offer('urn:example:narrow', atom('count', 'lteq', 5)),
      ],
    },
    {
      '@id': 'urn:example:traffic',
      '@type': 'Dataset',
      hasPolicy: [offer('urn:example:elsewhere', atom('count', 'lteq', 10))],
    },
  ],
};

export const HOSTILE = 'a\u001b]0;title\u0007b\u009b2Jc\u202ed\re';
export const hostile = permitting('urn:example:hostile', 'use', atom('purpose', 'eq', HOSTILE));

/** Matches any control character but the line feed. */
export const CONTROL = /(?!\n)[\p{Cc}\p{Bidi_Control}]/u;
