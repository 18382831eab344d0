import { atom, ex, name, named, number, odrl, policy, rule } from './model.js';

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Whole numbers below a bound, from a seeded Lehmer generator. */
export function seeded(seed: number) {
  let state = seed;
  return (bound: number) => (state = (state * 48_271) % 2_147_483_647) % bound;
}

export const inTerritory = (at: number) => atom(odrl('spatial'), 'isPartOf', name(ex(`land${at}`)));
export const paying = (amount: number) =>
  rule({
    actions: named(odrl('compensate')),
    constraints: [atom(odrl('payAmount'), 'eq', number(amount))],
  });
export const onFilm = (parts: object) =>
  rule({ actions: named(odrl('distribute')), targets: named(ex('film')), ...parts });

/** One permission for each territory, with a payment of its own. */
export const priceList = (territories: number, price = (at: number) => 100 + at) =>
  policy({
    permissions: times(territories, (at) =>
      onFilm({ constraints: [inTerritory(at)], duties: [paying(price(at))] }),
    ),
  });

/** The same as documents. With `reworded`, each permission is cut in two at an age. */
export function priceListDocument(territories: number, { reworded = false, target = 'film' } = {}) {
  const permission = (at: number, ...further: object[]) => ({
    action: 'distribute',
    target: ex(target),
    constraint: [
      { leftOperand: 'spatial', operator: 'isPartOf', rightOperand: { '@id': ex(`land${at}`) } },
      ...further,
    ],
    duty: {
      action: 'compensate',
      constraint: { leftOperand: 'payAmount', operator: 'eq', rightOperand: 100 + at },
    },
  });
  const age = (operator: string) => ({ leftOperand: ex('age'), operator, rightOperand: 18 });
  return {
    '@context': 'http://www.w3.org/ns/odrl.jsonld',
    '@type': 'Set',
    uid: ex(`prices-${target}-${territories}${reworded ? '-reworded' : ''}`),
    permission: times(territories, (at) =>
      reworded ? [permission(at, age('lt')), permission(at, age('gteq'))] : [permission(at)],
    ).flat(),
  };
}

/** Its prohibitions are a random 3-SAT problem at its hardest, which no method decides quickly. */
export function tooHard({ onlyIf = [] as object[] } = {}) {
  const below = seeded(7);
  const variables = 300;
  return {
    '@context': 'http://www.w3.org/ns/odrl.jsonld',
    '@type': 'Set',
    uid: ex('hard'),
    // A long price list spares the attempts at a diagram.
    permission: priceListDocument(21).permission,
    prohibition: times(4.3 * variables, () => ({
      action: 'distribute',
      constraint: [
        ...onlyIf,
        ...times(3, () => ({
          leftOperand: ex(`v${below(variables)}`),
          operator: below(2) === 0 ? 'lt' : 'gteq',
          rightOperand: 1,
        })),
      ],
    })),
  };
}

/** A price list with every kind of part that a stored formula can have. */
export function elaboratePriceList() {
  const list = priceListDocument(21, { target: 'series' });
  const is = (leftOperand: string, operator: string, rightOperand: unknown) => ({
    leftOperand,
    operator,
    rightOperand,
  });
  const constraint = [
    { xone: [is('count', 'lt', 5), is('purpose', 'isNoneOf', ['ads', 'news'])] },
    is(ex('age'), 'neq', 17.5),
    is('dateTime', 'gteq', '2026-01-01'),
  ];
  const prohibition = {
    action: 'use',
    target: ex('series'),
    constraint,
    remedy: { action: 'inform' },
  };
  return { ...list, prohibition, obligation: { action: 'attribute' } };
}
