import { ODRL } from '../../model/index.js';
import { DCAT } from '../../odrl/index.js';
import type { Paging } from './catalogue.js';
import type { Ask } from './connector.js';
import { writeList, writeObject, type Json } from './json.js';
import { badAnswer } from './refusals.js';

/**
 * The connector's own policy definitions, as the offers of one dataset. `register` and `import` take
 * that like any document, and `dedupe` says which of them repeat each other.
 */
export async function pullDefinitions(
  ask: Ask,
  { pageSize: limit, onProgress }: Paging,
): Promise<{ text: string; definitionCount: number }> {
  const policies = new Map<string, string>();
  // The connector skips an entry that it cannot write. So a short page is not the end, and the
  // next may repeat some entries, though none from a whole page back.
  for (let offset = 0, lastFruitful = 0; ;) {
    const page = await ask('policydefinitions/request', { '@type': 'QuerySpec', offset, limit });
    if (page.type !== 'array') throw badAnswer('The answer is not a list of policy definitions.');
    const { items } = page;
    if (items.length === 0) break;
    const before = policies.size;
    for (const definition of items) policies.set(...policyOf(definition));
    if (policies.size > before) lastFruitful = offset;
    else if (offset - lastFruitful >= limit) throw badAnswer('The connector ignores "offset".');
    offset += items.length;
    onProgress?.(policies.size);
  }

  const dataset = writeObject([
    ['@id', '"policy-definitions"'],
    ['@type', `"${DCAT}Dataset"`],
    [`${ODRL}hasPolicy`, writeList([...policies.values()])],
  ]);
  return { text: `${dataset}\n`, definitionCount: policies.size };
}

/** A policy's own id is new with every request, so it takes that of its definition. */
function policyOf(definition: Json): [id: string, text: string] {
  const id = definition.name('@id');
  const [policy] = definition.all('policy');
  if (id === undefined || policy?.type !== 'object') {
    throw badAnswer('A policy definition lacks its id or its policy.');
  }
  const contexts = [...definition.all('@context'), ...policy.all('@context')].map(
    ({ text }) => text,
  );
  const rest = policy.members.filter(([key]) => !['@context', '@id', 'uid'].includes(key));
  const text = writeObject([
    ['@context', `[${contexts.join(', ')}]`],
    ['@id', JSON.stringify(id)],
    ...rest.map(([key, value]) => [key, value.text] as const),
  ]);
  return [id, text];
}
