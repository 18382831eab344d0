import { longName } from '../../model/index.js';
import { Refusal } from '../exit.js';
import type { Request } from './client.js';

export interface FilterFlags {
  readonly label?: readonly string[];
  readonly catalogue?: readonly string[];
  readonly dataset?: string;
  readonly assigner?: string;
}

const CATALOGUE = 'query Catalogue($name: String!) { catalogue(name: $name) { name } }';
const NAMES = '{ catalogues(first: 10) { nodes { name } pageInfo { hasNextPage } } }';
const ANY =
  'query Any($filter: PolicyFilter) { policies(filter: $filter, first: 1) { nodes { id } } }';

export async function noSuchCatalogue(request: Request, name: string): Promise<Refusal> {
  type Names = { catalogues: { nodes: { name: string }[]; pageInfo: { hasNextPage: boolean } } };
  const { nodes, pageInfo } = (await request<Names>(NAMES, {})).catalogues;
  const names = nodes.map((one) => one.name).join(', ') + (pageInfo.hasNextPage ? ' and more' : '');
  const message = `No catalogue is called ${JSON.stringify(name)}. The registry has ${names || 'none'}.`;
  return new Refusal({ code: 'NOT_FOUND', message });
}

/** A mistyped catalogue is refused, since it would match nothing and so pass `--expect none`. */
export async function filterOf(request: Request, flags: FilterFlags) {
  for (const name of flags.catalogue ?? []) {
    const { catalogue } = await request<{ catalogue: object | null }>(CATALOGUE, { name });
    if (!catalogue) throw await noSuchCatalogue(request, name);
  }
  /** A name such as `ex:a` is the IRI that is printed so, unless something stored has that very text. */
  const typed = async (field: 'dataset' | 'assigner') => {
    const text = flags[field];
    if (text === undefined || longName(text) === text) return text;
    const filter = { [field]: text };
    const { policies } = await request<{ policies: { nodes: object[] } }>(ANY, { filter });
    return policies.nodes.length > 0 ? text : longName(text);
  };
  return {
    labels: flags.label,
    catalogues: flags.catalogue,
    dataset: await typed('dataset'),
    assigner: await typed('assigner'),
  };
}
