const EX = 'https://example.com/';
const TARGET = `${EX}traffic-counts`;

const constraint = (leftOperand: string, operator: string, rightOperand: unknown) => ({
  leftOperand,
  operator,
  rightOperand,
});
const date = (day: string) => ({ '@value': day, '@type': 'xsd:date' });
const euros = (amount: number) => ({ ...constraint('payAmount', 'lteq', amount), unit: 'EUR' });

function offer(id: string, name: string, rules: object) {
  const policy = {
    '@context': 'http://www.w3.org/ns/odrl.jsonld',
    '@type': 'Set',
    uid: `${EX}policies/${id}`,
    target: TARGET,
    ...rules,
  };
  return { name, text: JSON.stringify(policy, null, 2) };
}

export const POLICIES = {
  offer: offer('offer', 'A provider’s offer', {
    permission: [
      {
        action: 'read',
        constraint: [
          constraint('purpose', 'isAnyOf', ['research', 'education']),
          constraint('dateTime', 'gteq', date('2027-01-01')),
          constraint('dateTime', 'lt', date('2028-01-01')),
          constraint('percentage', 'lteq', 50),
        ],
      },
    ],
  }),
  request: offer('request', 'A consumer’s request', {
    permission: [
      {
        action: 'read',
        constraint: [
          constraint('purpose', 'isAnyOf', ['research', 'marketing']),
          constraint('dateTime', 'gteq', date('2027-07-01')),
          constraint('dateTime', 'lt', date('2028-07-01')),
          constraint('percentage', 'lteq', 20),
        ],
      },
    ],
  }),
  pilot: offer('pilot', 'A three-month pilot', {
    permission: [
      {
        action: 'read',
        constraint: [
          constraint('purpose', 'eq', 'research'),
          constraint('dateTime', 'gteq', date('2027-03-01')),
          constraint('dateTime', 'lt', date('2027-06-01')),
          constraint('percentage', 'lteq', 10),
        ],
      },
    ],
  }),
  turtle: {
    name: 'The offer, reworded in Turtle',
    text: `@prefix : <http://www.w3.org/ns/odrl/2/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

<${EX}policies/reworded> a :Set ;
  :permission [
    :action :read ;
    :target <${TARGET}> ;
    :constraint
      [ :leftOperand :percentage ; :operator :lteq ;
        :rightOperand 50.0 ] ,
      [ :leftOperand :dateTime ; :operator :gt ;
        :rightOperand "2026-12-31"^^xsd:date ] ,
      [ :leftOperand :dateTime ; :operator :lteq ;
        :rightOperand "2027-12-31"^^xsd:date ] ,
      [ :or (
        [ :leftOperand :purpose ; :operator :eq ;
          :rightOperand "education" ]
        [ :leftOperand :purpose ; :operator :eq ;
          :rightOperand "research" ] ) ]
  ] .
`,
  },
  use: offer('use', 'Any use', { permission: [{ action: 'use' }] }),
  noTraining: offer('no-training', 'Any use, but no training', {
    permission: [{ action: 'use' }],
    prohibition: [{ action: `${EX}train` }],
  }),
  noSelling: offer('no-selling', 'Any use, but no selling', {
    permission: [{ action: 'use' }],
    prohibition: [{ action: 'sell' }],
  }),
  attributed: offer('attributed', 'Reading, with attribution', {
    permission: [{ action: 'read', duty: [{ action: 'attribute' }] }],
  }),
  euros: offer('euros', 'Resale for up to 100 euros', {
    permission: [{ action: 'sell', constraint: [euros(100)] }],
  }),
  dollars: offer('dollars', 'Resale for up to 100 dollars', {
    permission: [{ action: 'sell', constraint: [{ ...euros(100), unit: 'USD' }] }],
  }),
};

/** One pair for each kind of answer. */
export const PAIRS = [
  { name: 'Offer and request', left: POLICIES.offer, right: POLICIES.request },
  { name: 'One within the other', left: POLICIES.offer, right: POLICIES.pilot },
  { name: 'Same meaning, other words', left: POLICIES.offer, right: POLICIES.turtle },
  { name: 'Same meaning, other terms', left: POLICIES.use, right: POLICIES.noSelling },
  { name: 'Euros and dollars', left: POLICIES.euros, right: POLICIES.dollars },
] as const;
