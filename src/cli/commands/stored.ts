import type { Problem } from '../../model/index.js';
import { withId } from '../datasets.js';
import { CommandError, EXIT, problemLine, Refusal } from '../exit.js';
import type { RemoteFlags } from '../flags.js';
import { showProgress } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
import { reportFailures } from '../remote/failures.js';
import { filterOf, noSuchCatalogue, type FilterFlags } from '../remote/filter.js';
import { pagesOf, type Page } from '../remote/pages.js';
import { LISTED, policyName, type Listed } from '../remote/policies.js';
import { count, printExactly, report, section, table } from '../terminal.js';

export interface ListFlags extends RemoteFlags, FilterFlags {
  readonly uid?: string;
  readonly first: number;
}

export interface ShowFlags extends RemoteFlags {
  readonly document?: boolean;
  readonly first: number;
}

export interface LabelFlags extends RemoteFlags {
  readonly remove?: readonly string[];
  readonly clear?: boolean;
}

export interface DeleteFlags extends RemoteFlags {
  readonly catalogue?: readonly string[];
}

const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';
const usage = (message: string) => new CommandError(EXIT.usage, message);
const noSuchPolicy = (id: string): Problem => ({
  code: 'NOT_FOUND',
  message: `No policy has the id ${JSON.stringify(id)}. \`odrl-registry list\` shows the ids.`,
});

async function listed<Node>(request: Request, query: string, variables: object, first: number) {
  if (first === 0) throw usage('--first must be at least 1.');
  const fetchPage = async (range: object) =>
    (await request<{ page: Page<Node> }>(query, { ...variables, ...range })).page;
  const nodes: Node[] = [];
  let hasMore = false;
  for await (const page of pagesOf(fetchPage, first)) {
    nodes.push(...page.nodes);
    hasMore = page.pageInfo.hasNextPage;
    showProgress('Entries:', nodes.length);
  }
  return { nodes, hasMore, ending: hasMore ? ', and more (--first all shows them).' : '.' };
}

const withLabels = ({ labels }: Listed) => (labels.length > 0 ? `  [${labels.join(', ')}]` : '');

export async function listPolicies(flags: ListFlags): Promise<void> {
  const request = connect(flags.url);
  const query = `query List($filter: PolicyFilter, $first: Int, $after: String) {
    page: policies(filter: $filter, first: $first, after: $after) {
      nodes { ${LISTED} registeredAt } ${PAGE_INFO} } }`;
  const filter = { ...(await filterOf(request, flags)), uid: flags.uid };
  const { nodes, hasMore, ending } = await listed<Listed>(request, query, { filter }, flags.first);
  const width = nodes.at(-1)?.id.length ?? 0;
  report(flags, { policies: nodes, hasMore }, () => [
    ...nodes.map(
      (one) => `${one.id.padStart(width)}  ${policyName(one) || '(no uid)'}${withLabels(one)}`,
    ),
    count(nodes.length, 'policy', 'policies') + ending,
  ]);
}

export async function listCatalogues(flags: ListFlags): Promise<void> {
  const { label, catalogue, dataset, assigner, uid } = flags;
  if ([label, catalogue, dataset, assigner, uid].some((given) => given !== undefined)) {
    throw usage('Filters go only with `list policies`.');
  }
  const query = `query List($first: Int, $after: String) {
    page: catalogues(first: $first, after: $after) { nodes { name offerCount importedAt } ${PAGE_INFO} } }`;
  type Catalogue = { name: string; offerCount: number; importedAt: string };
  const { nodes, hasMore, ending } = await listed<Catalogue>(
    connect(flags.url),
    query,
    {},
    flags.first,
  );
  report(flags, { catalogues: nodes, hasMore }, () => [
    ...table(
      nodes.map((one) => [
        one.name,
        `${count(one.offerCount, 'offer')}, imported ${inUtc(one.importedAt)}`,
      ]),
    ),
    count(nodes.length, 'catalogue') + ending,
  ]);
}

const inUtc = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

async function policyOf<Policy>(request: Request, id: string, fields: string): Promise<Policy> {
  const query = `query Policy($id: ID!) { policy(id: $id) { ${fields} } }`;
  const { policy } = await request<{ policy: Policy | null }>(query, { id });
  if (!policy) throw new Refusal(noSuchPolicy(id));
  return policy;
}

interface Shown extends Listed {
  readonly fingerprint: string;
  readonly registeredAt: string;
  readonly assigners: readonly string[];
  readonly reading: { readonly dialect: string };
  readonly warnings: readonly Problem[];
  readonly normalForm: Record<'summary' | 'obligations', { text: string }[]> & {
    clauses: string[];
  };
}

/** The most that any registry lets one page hold, unless it is set up otherwise. */
const MOST_RULES = 999;

export async function showPolicy(id: string, flags: ShowFlags): Promise<void> {
  const request = connect(flags.url);
  if (flags.document) {
    return printExactly(
      (await policyOf<{ document: string | object }>(request, id, 'document')).document,
    );
  }
  const first = Math.min(flags.first, MOST_RULES);
  const policy = await policyOf<Shown>(
    request,
    id,
    `${LISTED} registeredAt assigners reading { dialect } warnings { code message path }
    normalForm { summary(first: ${first + 1}) { text } obligations { text } clauses }`,
  );
  const { summary, obligations, clauses } = policy.normalForm;
  const rules = summary.map(({ text }, at) =>
    at < first ? text : '… and more (--first shows more)',
  );
  report(flags, policy, () => [
    ...table([
      ['Policy', policy.id],
      ['Dataset', (policy.dataset ?? policy.title) ? withId(policy) : null],
      ['Catalogue', policy.catalogue],
      ['Uid', policy.uid],
      ['Assigner', policy.assigners.join(', ')],
      ['Labels', policy.labels.join(', ')],
      ['Registered', inUtc(policy.registeredAt)],
      ['Dialect', policy.reading.dialect],
      ['Fingerprint', policy.fingerprint],
    ]),
    ...(summary.length === 0 ? ['', 'Permits nothing'] : section('Permits', rules)),
    ...section(
      'Obliges',
      obligations.map(({ text }) => text),
    ),
    ...section('Clauses', clauses),
    ...section(
      'Warnings',
      policy.warnings.map((warning) => problemLine(warning)),
    ),
  ]);
}

export async function labelPolicy(id: string, added: readonly string[], flags: LabelFlags) {
  const { remove = [], clear } = flags;
  if (added.length + remove.length === 0 && !clear)
    throw usage('Give a label, --remove or --clear.');
  const request = connect(flags.url);
  const { labels: own } = await policyOf<Listed>(request, id, 'labels');
  const labels = [...(clear ? [] : own), ...added].filter((label) => !remove.includes(label));
  const { policy } = await request<{ policy: Listed }>(
    'mutation Label($id: ID!, $labels: [String!]!) { policy: setLabels(id: $id, labels: $labels) { id labels } }',
    { id, labels },
  );
  const has = policy.labels.length > 0 ? `the labels ${policy.labels.join(', ')}` : 'no labels';
  report(flags, policy, () => [`Policy ${policy.id} has ${has}.`]);
}

export async function deleteStored(ids: readonly string[], flags: DeleteFlags): Promise<void> {
  const { catalogue: names = [] } = flags;
  if (ids.length > 0 === names.length > 0)
    throw usage('Give either ids of policies, or --catalogue.');
  const request = connect(flags.url);
  const mutation =
    ids.length > 0
      ? 'mutation Delete($key: ID!) { done: deletePolicy(id: $key) }'
      : 'mutation Delete($key: String!) { done: deleteCatalogue(name: $key) }';
  const deleted: string[] = [];
  const failed: { place: string; problem: Problem }[] = [];
  for (const key of new Set([...ids, ...names])) {
    if ((await request<{ done: boolean }>(mutation, { key })).done) deleted.push(key);
    else {
      const problem =
        ids.length > 0 ? noSuchPolicy(key) : (await noSuchCatalogue(request, key)).problem;
      failed.push({ place: '', problem });
    }
  }
  reportFailures(flags, failed, deleted.length);
  const amount =
    ids.length > 0
      ? count(deleted.length, 'policy', 'policies')
      : count(deleted.length, 'catalogue');
  report(flags, { deleted, failed: failed.map(({ problem }) => problem) }, () => [
    `Deleted ${amount}.`,
  ]);
}
