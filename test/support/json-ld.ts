import jsonld from 'jsonld';
import { ODRL, XSD } from '../../src/model/vocabulary.js';

// Seeded JSON-LD that uses all of version 1.1, with few words, so that contexts meet and clash.

export const CASES = Number(process.env.JSON_LD_CASES ?? 400);

/** Tells a node from the others of its document. */
export const MARK = 'urn:mark';

const A = 'http://a.example/';
const B = 'http://b.example/x/';

const extraContexts = () => ({
  'https://contexts.example/imported': {
    '@context': { train: 'my:learn', miles: 'my:mi', q: { '@id': 'my:q', '@type': '@vocab' } },
  },
  'https://contexts.example/local': { '@context': { '@propagate': false, my: `${A}local/` } },
  'https://contexts.example/list': { '@context': [{ my: `${B}list#` }, { read: 'my:read' }] },
});
export const contexts = extraContexts();

export const isAbsolute = (iri: unknown) =>
  typeof iri === 'string' && /^[a-z][a-z\d+.-]*:\S*$/i.test(iri);

/** `jsonld` reports no event for a name that a coercion or a map leaves relative. */
function isResolved(value): boolean {
  if (typeof value !== 'object') return true;
  if (Array.isArray(value)) return value.every(isResolved);
  return Object.entries(value).every(([key, member]) => {
    if (key === '@id' || key === '@type') {
      return [member].flat().every((name) => name === '@json' || isAbsolute(name));
    }
    return key === '@value' || (key !== '@none' && isResolved(member));
  });
}

/** `jsonld` lets through values with no datatype or a list of them, which JSON-LD forbids. */
function hasMalformedValue(value): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (!('@value' in value)) return Object.values(value).some(hasMalformedValue);
  return '@type' in value && typeof value['@type'] !== 'string';
}

/** The expansion, and whether nothing was dropped or left relative; nothing if `jsonld` refuses. */
export async function expand(document: object) {
  let whole = true;
  const options = {
    documentLoader: async (url: string) => ({ documentUrl: url, document: extraContexts()[url] }),
    eventHandler: () => void (whole = false),
  };
  try {
    // `jsonld` writes imports into the contexts that it is given.
    const expanded = await jsonld.expand(JSON.parse(JSON.stringify(document)), options);
    if (hasMalformedValue(expanded)) return undefined;
    return { expanded, whole: whole && isResolved(expanded) };
  } catch (error) {
    if (String(error.name).startsWith('jsonld.')) return undefined;
    throw error;
  }
}

export function generator(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const chance = (odds: number) => random() < odds;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const maybe = (odds: number, make: () => object) => (chance(odds) ? make() : {});
  const some = (make, most = 2) => Array.from({ length: 1 + Math.floor(random() * most) }, make);
  const oneOrMore = (make) => (chance(0.6) ? make() : some(make));
  let marks = 0;

  const name = () =>
    pick(
      ...['read', 'train', 'USE', 'T', 'my', 'my:train', 'no:train', 'via:x', 'urn:x:1', `${B}y`],
      ...['2025:1', 'a/b:c', '#f:g', ':x', 'my_ns:x', '../up'],
    );
  const datatype = () => pick('miles', 'count', 'my:unit', 'no:unit', '1:unit', `${XSD}integer`);
  const keyword = (word: string) => (chance(0.25) ? `_${word}` : `@${word}`);

  const MAPS = ['@index', '@id', '@type'];
  /** By term, the IRI and the container that every context gives it, so that values can fit. */
  const terms = Object.fromEntries(
    Object.entries({
      p: `${A}p`,
      q: 'my:q',
      r: `${B}r`,
      offers: `${ODRL}hasPolicy`,
      may: `${ODRL}permission`,
      does: `${ODRL}action`,
      on: `${ODRL}target`,
      when: `${ODRL}constraint`,
      left: `${ODRL}leftOperand`,
      right: `${ODRL}rightOperand`,
    }).map(([term, id]) => {
      const containers = ['@set', '@list', ...MAPS, '@graph'];
      if (term.length === 1) containers.push('@language', ['@graph', '@id'], ['@graph', '@index']);
      const isName = ['does', 'left', 'right'].includes(term);
      const container = chance(0.35) ? pick(...containers.slice(0, isName ? 3 : 9)) : undefined;
      return [term, { id, container }];
    }),
  );

  const scoped = (depth: number) =>
    maybe(depth > 0 ? 0.25 : 0, () => ({ '@context': context(depth - 1) }));
  const definition = (term: string, depth: number) => {
    const { id, container } = terms[term];
    const types = ['@id', '@vocab'];
    if (container !== '@type' && /^(.|right)$/.test(term)) {
      types.push('@none', `${A}metres`, 'my:unit', ...(container ? [] : ['@json']));
    }
    const isLink = ['does', 'left', 'on'].includes(term);
    return {
      ...(term === 'r' && !container && chance(0.3) ? { '@reverse': id } : { '@id': id }),
      ...maybe(isLink ? 1 : 0.6, () => ({ '@type': pick(...types) })),
      ...(container && { '@container': container }),
      ...maybe(container === '@index' && /^(.|may|offers)$/.test(term) ? 0.4 : 0, () => ({
        '@index': 'by',
      })),
      ...scoped(depth),
    };
  };
  const classes = (depth: number, odds: number) => ({
    ...maybe(odds, () => ({ T: { '@id': 'my:T', ...scoped(depth), ...scoped(depth) } })),
    ...maybe(odds, () => ({ Deal: { '@id': `${ODRL}Offer`, ...scoped(depth), ...scoped(depth) } })),
  });
  const entry = (depth: number) => ({
    ...maybe(0.15, () => ({ '@propagate': chance(0.5) })),
    ...maybe(0.3, () => ({ '@base': pick(A, `${B}doc`, `${B}doc`, 'sub/', null) })),
    ...maybe(0.3, () => ({ '@vocab': pick(A, B, `${A}v#`, 'my:', 'sub/', '', null) })),
    ...maybe(0.5, () => ({ my: pick(A, B, `${B}#`, { '@id': `${A}m_`, '@prefix': true }) })),
    ...maybe(0.2, () => ({ no: pick({ '@id': A }, `${A}no`, { '@id': B, '@prefix': false }) })),
    ...maybe(0.1, () => ({ my_ns: A })),
    ...maybe(0.1, () => ({ urn: `${B}urn/` })),
    ...maybe(0.1, () => ({ via: 'urn:via:' })),
    ...maybe(0.2, () => ({
      [pick('read', 'train', 'miles', 'count')]: pick('my:w', `${B}w`, null),
    })),
    ...maybe(0.05, () => ({ [pick('p', 'q', '_id', '_value')]: pick(null, `${A}other`) })),
    ...maybe(0.05, () => ({ permission: { '@type': '@id' } })),
    ...maybe(0.4, () => {
      const term = pick(...Object.keys(terms));
      return { [term]: definition(term, depth) };
    }),
    ...classes(depth, 0.1),
  });
  const context = (depth: number) => {
    if (chance(0.06))
      return pick('https://contexts.example/local', 'https://contexts.example/list');
    if (chance(0.04)) return [null, outermost(0)];
    return chance(0.15) ? some(() => entry(depth)) : entry(depth);
  };
  const outermost = (depth: number) => ({
    ...maybe(0.85, () => ({ '@base': pick(A, `${B}doc`) })),
    ...maybe(0.5, () => ({ '@vocab': pick(A, B, ODRL) })),
    my: pick(A, B),
    via: 'urn:via:',
    by: { '@id': `${A}by`, '@type': pick('@id', '@vocab', 'my:unit') },
    ...Object.fromEntries(
      'id type value list set graph nest included reverse none json'
        .split(' ')
        .map((word) => [`_${word}`, `@${word}`]),
    ),
    ...Object.fromEntries(Object.keys(terms).map((term) => [term, definition(term, depth)])),
    ...classes(depth, 1),
  });
  const top = () => {
    const imports = { '@import': 'https://contexts.example/imported', my: `${A}${seed}/` };
    return { '@context': [outermost(2), ...(chance(0.2) ? [imports] : []), entry(1)] };
  };
  const embedded = () => maybe(0.15, () => ({ '@context': context(1) }));

  /** The values of a term, in the shape that its container asks for. */
  const under = (term: string, make: () => unknown, many = true) => {
    const kinds = [terms[term]?.container].flat();
    const values = () => (many ? oneOrMore(make) : make());
    const map = (index, members) =>
      Object.fromEntries(some(() => [index(), members()], many ? 2 : 1));
    if (kinds.includes('@language')) return { [term]: map(() => pick('en', '@none'), name) };
    if (kinds.some((kind) => MAPS.includes(kind))) {
      // Two things of one id would be one thing.
      const suffix = () => (kinds.includes('@id') ? ++marks : '');
      const index = () =>
        pick(name() + suffix(), `T${suffix()}`, name() + suffix(), keyword('none'));
      return { [term]: map(index, values) };
    }
    if (kinds[0] === '@list' || kinds[0] === '@graph' || chance(0.85)) return { [term]: values() };
    return { [term]: { ...embedded(), [keyword(pick('set', 'list'))]: [values()].flat() } };
  };
  const nested = (members: object) => (chance(0.1) ? { [keyword('nest')]: members } : members);
  const reference = () => ({ ...embedded(), [keyword('id')]: name() });
  const typed = () => ({ ...embedded(), [keyword('value')]: '5', [keyword('type')]: datatype() });
  const json = () => ({ '@value': pick('5', 5, null, [1], { a: 1 }), '@type': keyword('json') });

  const node = (depth: number) => {
    const value = () =>
      depth > 0 && chance(0.55)
        ? node(depth - 1)
        : pick(name, name, name, reference, reference, typed, json, () => pick(5, true))();
    const inner = (odds: number, make: () => object) => maybe(depth > 0 ? odds : 0, make);
    const key = () => pick('p', 'q', 'r', 'p', 'q', 'my:k', 'no:k', '1:k', 'my_ns:k', 'k');
    return {
      ...embedded(),
      [MARK]: `${++marks}`,
      ...maybe(0.5, () => ({ [keyword('id')]: name() })),
      ...maybe(0.5, () => ({
        [keyword('type')]: oneOrMore(() => pick('T', 'Deal', 'Set', name())),
      })),
      ...under(key(), value),
      ...nested(under(key(), value)),
      ...inner(0.1, () => ({ [keyword(pick('included', 'graph'))]: some(() => node(depth - 1)) })),
      ...inner(0.1, () => ({
        [keyword('reverse')]: { ...embedded(), ...under(key(), () => node(depth - 1)) },
      })),
    };
  };

  const link = () => pick(name, name, reference)();
  const constraint = () => ({
    ...embedded(),
    ...under('left', link, false),
    [`${ODRL}operator`]: { '@id': `${ODRL}isAnyOf` },
    ...nested(under('right', () => pick(reference, typed, () => pick('plain', 5))())),
  });
  const rule = () => ({
    ...embedded(),
    ...maybe(0.2, () => ({ [keyword('type')]: pick('T', 'Permission') })),
    ...under('does', link),
    ...maybe(0.6, () => nested(under('on', link))),
    ...maybe(0.6, () => under('when', constraint)),
    ...maybe(0.1, () => under('p', () => pick(reference, typed, () => [reference(), 5])())),
  });
  const policy = () => ({
    ...embedded(),
    [keyword('type')]: pick('Deal', 'Deal', `${ODRL}Set`),
    ...nested(under('may', rule)),
  });

  return {
    document: () => ({ ...node(2), ...top() }),
    policy: () => ({ ...policy(), ...top() }),
    /** Besides JSON-LD, it has text that only the reader expands, and a rule that stands apart. */
    catalogue: () => {
      const text = () => ({ ...constraint(), ...under('right', name, false) });
      const offer = () => ({
        ...policy(),
        ...maybe(0.5, () => ({ [`${ODRL}prohibition`]: { ...rule(), ...under('when', text) } })),
        ...maybe(0.3, () => ({ [`${ODRL}obligation`]: { '@id': `${A}duty` } })),
      });
      const dataset = () => ({
        ...embedded(),
        ...maybe(0.5, () => ({ [keyword('type')]: 'T' })),
        ...under('offers', offer),
      });
      return {
        ...top(),
        ...maybe(0.3, () => ({ '@type': 'T' })),
        'http://www.w3.org/ns/dcat#dataset': some(dataset),
        '@included': { ...rule(), '@id': `${A}duty` },
      };
    },
  };
}
