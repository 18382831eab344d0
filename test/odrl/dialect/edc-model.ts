// How an EDC connector with the Tractus-X extensions decides, and how ODRL does, straight from the
// JSON. It shares no code with the product.
import fc from 'fast-check';

const OLD = 'https://w3id.org/catenax/policy/';
const NEW = 'https://w3id.org/catenax/2025/9/policy/';
const TX = 'https://w3id.org/tractusx/v0.0.1/ns/';

const atom = (leftOperand, operator, rightOperand) => ({ leftOperand, operator, rightOperand });
const some = (...values: string[]) => fc.subarray(values, { minLength: 1 });
const atoms = (operands: string[], operators: string[], values: fc.Arbitrary<unknown>) =>
  fc
    .tuple(fc.constantFrom(...operands), fc.constantFrom(...operators), values)
    .map((parts) => atom(...parts));

/** These mean the same to both readers. */
export const plainAtom = fc.oneof(
  fc.constant(atom(`${OLD}Membership`, 'eq', 'active')),
  atoms([`${TX}BusinessPartnerNumber`], ['isAnyOf', 'isNoneOf'], some('BPNL1', 'BPNL2')),
);

export const edcAtom = fc.oneof(
  plainAtom,
  fc.constant(atom(`${NEW}Membership`, 'eq', 'active')),
  atoms(['BusinessPartnerNumber'], ['isPartOf', 'isA', 'isAnyOf'], some('BPNL1', 'BPNL2')),
  atoms([`${TX}BusinessPartnerGroup`], ['isPartOf', 'isNoneOf', 'isAllOf'], some('gold', 'oem')),
  atoms([`${OLD}FrameworkAgreement`], ['eq'], fc.constantFrom('Pcf:1.0', 'pcf:1.0', 'Quality:1.0')),
  fc.constant(atom(`${OLD}FrameworkAgreement.pcf`, 'eq', 'active:1.0')),
  atoms([`${NEW}DataUsageEndDurationDays`], ['eq'], fc.constantFrom(30, 90)),
);

export function offersOf(leaf: fc.Arbitrary<object>, actions: string[]) {
  const logical = (inner: fc.Arbitrary<object>) =>
    fc
      .tuple(fc.constantFrom('and', 'or', 'xone'), fc.array(inner, { maxLength: 2 }))
      // Read as ODRL, an empty `or` or `xone` is refused.
      .map(([type, operands]) => ({
        [operands.length || leaf === edcAtom ? type : 'and']: operands,
      }));
  const constraint = fc.oneof(leaf, leaf, logical(fc.oneof(leaf, leaf, leaf, logical(leaf))));
  const rules = (minLength: number, maxLength: number) =>
    fc.array(
      fc.record({
        action: fc.constantFrom(...actions),
        constraint: fc.array(constraint, { minLength, maxLength: 2 }),
      }),
      { maxLength },
    );
  return fc
    .record({ permission: rules(0, 3), prohibition: rules(1, 1) })
    .map((parts) => ({ '@type': 'Offer', ...parts }));
}

const subsets = (a: string, b: string) => [[], [a], [b], [a, b]].map((set) => [...set, 'Other']);
const VALUES = {
  Membership: [['active'], ['none']],
  BusinessPartnerNumber: [['BPNL1'], ['BPNL2'], ['BPNL3']],
  BusinessPartnerGroup: subsets('gold', 'oem'),
  FrameworkAgreement: subsets('Pcf:1.0', 'Quality:1.0'),
  DataUsageEndDurationDays: [[10], [60], [100]],
};

/** Every consumer that the named operands can tell apart. */
export const consumers = (words = Object.keys(VALUES)) =>
  words.reduce(
    (all, word) => all.flatMap((one) => VALUES[word].map((held) => ({ ...one, [word]: held }))),
    [{}],
  );

export const factsOf = (consumer) => [
  { attribute: 'action', value: 'use' },
  ...Object.keys(consumer).flatMap((word) =>
    consumer[word].map((value) => ({ attribute: NEW + word, value: String(value) })),
  ),
];

function atomHolds({ leftOperand, operator, rightOperand }, consumer): boolean {
  const [word, useCase] = leftOperand.split('/').at(-1).split('.');
  const held = consumer[word];
  if (word === 'DataUsageEndDurationDays') return held[0] <= rightOperand;
  if (word === 'FrameworkAgreement') {
    const name = useCase ? rightOperand.replace('active', useCase) : rightOperand;
    return held.includes(name[0].toUpperCase() + name.slice(1));
  }
  const hits = [rightOperand].flat().map((value) => held.includes(value));
  if (operator === 'isAllOf') return !hits.includes(false);
  return hits.includes(true) !== (operator === 'isNoneOf');
}

function holds(constraint, consumer): boolean {
  if (constraint.leftOperand) return atomHolds(constraint, consumer);
  const [[type, operands]] = Object.entries<object[]>(constraint);
  const met = operands.filter((operand) => holds(operand, consumer)).length;
  if (operands.length === 0) return true;
  return type === 'and' ? met === operands.length : type === 'or' ? met > 0 : met === 1;
}

const pruned = (constraints) =>
  constraints.flatMap((constraint) => {
    if (constraint.leftOperand) return constraint;
    const [[type, operands]] = Object.entries(constraint);
    const left = pruned(operands);
    return left.length > 0 ? { [type]: left } : [];
  });

/** Whatever their actions. A prohibition without constraints counts, since the parties agreed to it. */
export function edcAccepts({ permission, prohibition }, consumer): boolean {
  const results = ({ constraint }) => pruned(constraint).map((one) => holds(one, consumer));
  const refuses = (rule) => results(rule).length === 0 || results(rule).includes(true);
  return !permission.flatMap(results).includes(false) && !prohibition.some(refuses);
}

export function odrlPermits({ permission, prohibition }, consumer, asked: string): boolean {
  const matches = ({ action, constraint }) =>
    (action === asked || action === 'use') && constraint.every((one) => holds(one, consumer));
  return permission.some(matches) && !prohibition.some(matches);
}
