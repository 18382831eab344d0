import { randomBytes } from 'node:crypto';
import { contains, overlaps } from '../../src/engine/decide/compare.js';
import { normalise } from '../../src/engine/normalise.js';
import type { NormalPolicy } from '../../src/engine/types.js';
import type { Policy } from '../../src/model/policy.js';
import { DEFAULT_READING } from '../../src/model/reading.js';
import type { ListRequest, Registry } from '../../src/registry/index.js';
import { indexEntryOf } from '../../src/store/indexing/entry.js';
import type { TestDatabase } from '../support/registry.js';

export const normal = (policy: Policy, reading = DEFAULT_READING) => normalise(policy, reading);

/** Stores normal forms directly, without documents. */
export async function storeAll(
  database: TestDatabase,
  normals: NormalPolicy[],
  labelsOf: (index: number) => string[] = () => [],
) {
  const content = { json: '""' };
  const policies = normals.map(({ meaning, termsFingerprint }, index) => ({
    key: randomBytes(32).toString('hex'),
    content,
    source: {},
    details: { labels: labelsOf(index), assigners: [], warnings: [], reading: DEFAULT_READING },
    termsFingerprint,
    entry: indexEntryOf(meaning),
    reliance: '',
    vocabularyKey: '',
  }));
  const added = await database.policies.addAll(policies);
  return added.map(({ policy }, index) => ({ ...policy, normal: normals[index] }));
}

type Find = (
  registry: Registry,
  query: NormalPolicy,
  request: ListRequest,
) => ReturnType<Registry['findContaining']>;
type Matches = (stored: NormalPolicy, query: NormalPolicy) => boolean;

const sameMeaning: Matches = (stored, query) =>
  contains(stored.meaning, query.meaning) && contains(query.meaning, stored.meaning);
const sameTerms: Matches = (stored, query) => stored.termsFingerprint === query.termsFingerprint;
const equivalent =
  (by): Find =>
  (registry, query, request) =>
    registry.findEquivalent(query, { ...request, by });

/** Each search, with what a scan would ask of each policy. */
export const SEARCHES: Record<string, { find: Find; matches: Matches }> = {
  'same meaning': { find: equivalent('MEANING'), matches: sameMeaning },
  'same terms': { find: equivalent('TERMS'), matches: sameTerms },
  'same both': {
    find: equivalent('BOTH'),
    matches: (a, b) => a.meaning.fingerprint === b.meaning.fingerprint && sameTerms(a, b),
  },
  containing: {
    find: (registry, query, request) => registry.findContaining(query, request),
    matches: (stored, query) => contains(stored.meaning, query.meaning),
  },
  contained: {
    find: (registry, query, request) => registry.findContained(query, request),
    matches: (stored, query) =>
      stored.meaning.permitted !== false && contains(query.meaning, stored.meaning),
  },
  'contained or empty': {
    find: (registry, query, request) =>
      registry.findContained(query, { ...request, includeEmpty: true }),
    matches: (stored, query) => contains(query.meaning, stored.meaning),
  },
  overlapping: {
    find: (registry, query, request) => registry.findOverlapping(query, request),
    matches: (stored, query) => overlaps(stored.meaning, query.meaning),
  },
};
