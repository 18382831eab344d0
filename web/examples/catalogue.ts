const purposes = (...names: string[]) =>
  names.length === 1
    ? { leftOperand: 'purpose', operator: 'eq', rightOperand: names[0] }
    : { leftOperand: 'purpose', operator: 'isAnyOf', rightOperand: names };
const read = (...constraint: object[]) => ({ permission: [{ action: 'read', constraint }] });

const academic = read(purposes('research', 'education'));
const academicReworded = read({ or: [purposes('education'), purposes('research')] });
const researchOnly = read(purposes('research'));
const trial = read({ leftOperand: 'elapsedTime', operator: 'lteq', rightOperand: 'P30D' });
const incomplete = read({ leftOperand: 'count', operator: 'lteq' });

const OFFERS = {
  'traffic-counts': [academic, academicReworded, trial],
  'air-quality': [academic, researchOnly],
  'bus-positions': [academicReworded, trial, trial],
  'road-works': [academic],
  'parking-spaces': [trial, incomplete],
  'cycle-routes': [academic],
};

/** A small catalogue with two duplicates, one subsumed offer and one that cannot be read. */
export const EXAMPLE_CATALOGUE = JSON.stringify(
  {
    '@context': ['https://w3id.org/dspace/2025/1/context.jsonld'],
    '@id': 'urn:example:city-data',
    '@type': 'Catalog',
    participantId: 'urn:example:city',
    dataset: Object.entries(OFFERS).map(([name, offers]) => ({
      '@id': `urn:example:${name}`,
      '@type': 'Dataset',
      hasPolicy: offers.map((terms, position) => ({
        '@id': `urn:example:${name}:offer-${position + 1}`,
        '@type': 'Offer',
        ...terms,
      })),
    })),
  },
  null,
  2,
);
