import { afterAll, beforeAll, beforeEach } from 'vitest';
import { createRegistry, type Registry } from '../../src/registry/create-registry.js';
import type { Page } from '../../src/registry/registry.js';
import { createTestDatabase } from './database.js';

export type TestDatabase = Awaited<ReturnType<typeof createTestDatabase>>;

/** A registry on one database for the whole file, emptied before each test. */
export function useRegistry() {
  const context = {} as { database: TestDatabase; registry: Registry };
  beforeAll(async () => {
    context.database = await createTestDatabase();
    context.registry = createRegistry(context.database);
  });
  beforeEach(() => empty(context.database));
  afterAll(() => context.database.close());
  return context;
}

/** Ids go on counting, as they do after deletions. */
export async function empty({ primary }: TestDatabase) {
  await primary.pool.query(`
    DELETE FROM policy; DELETE FROM meaning; DELETE FROM document;
    DELETE FROM catalogue; DELETE FROM duplicate_group;
    UPDATE registry_state SET policies = 0, distinct_meanings = 0, distinct_terms = 0`);
}

/** The nodes of every page. */
export async function allPages<Node>(page: (after: string | null) => Promise<Page<Node>>) {
  const nodes: Node[] = [];
  for (let after: string | null = null; ;) {
    const result: Page<Node> = await page(after);
    nodes.push(...result.nodes);
    if (!result.pageInfo.hasNextPage) return nodes;
    if (result.pageInfo.endCursor === after) throw new Error('A page made no progress.');
    after = result.pageInfo.endCursor;
  }
}

/** What `verify` or `reindex` reports. */
export async function differences(steps: ReturnType<Registry['verify']>) {
  const found = [];
  for await (const step of steps) found.push(...step.differences);
  return found;
}

export const ODRL_CONTEXT = 'http://www.w3.org/ns/odrl.jsonld';

export const constraint = (leftOperand: string, operator: string, rightOperand: unknown) => ({
  leftOperand,
  operator,
  rightOperand,
});

/** A policy document with one permission. */
export const permit = (uid: string, permission: object = {}, rest: object = {}) => ({
  '@context': ODRL_CONTEXT,
  '@type': 'Set',
  uid: `urn:policy:${uid}`,
  permission: [{ action: 'use', ...permission }],
  ...rest,
});

export const upTo = (count: number) => ({ constraint: [constraint('count', 'lteq', count)] });

/** An offer to use something a number of times. */
export const offer = (id: string, count: number) => ({
  '@id': `urn:offer:${id}`,
  '@type': 'Offer',
  permission: [{ action: 'use', ...upTo(count) }],
});

export const catalogue = (datasets: Record<string, object[]>) => ({
  '@context': ['https://w3id.org/dspace/2025/1/context.jsonld'],
  '@id': 'urn:catalogue',
  '@type': 'Catalog',
  participantId: 'urn:provider',
  dataset: Object.entries(datasets).map(([id, hasPolicy]) => ({
    '@id': `urn:dataset:${id}`,
    '@type': 'Dataset',
    hasPolicy,
  })),
});
