import { OdrlError } from '../model/index.js';
import type { Graph, GraphNode, Term } from '../odrl/index.js';
import { titleOf } from './titles.js';
import type { Dataset } from './types.js';
import {
  hasOffers,
  hasType,
  idIn,
  isListing,
  isTypedCatalogue,
  lastWord,
  nameUnder,
  OFFERS,
  publicId,
  RULES,
} from './vocabulary.js';

/** One value of a `hasPolicy` or its like. */
export interface Link {
  /** The dataset or distribution that has it. */
  readonly owner: GraphNode;
  readonly property: string;
  readonly term: Term;
  /** Its position among the values of that property. */
  readonly position: number;
  readonly holder: number;
  /** Of its dataset among those of the catalogue. */
  readonly place: number;
  readonly dataset?: string;
  readonly participant?: string;
  readonly publisher?: string;
}

interface Placement {
  readonly parent: GraphNode;
  /** The last word of the property that leads from the parent. */
  readonly as: string;
}

/** The properties under which a catalogue lists things, also by reference. */
const LISTS = new Set([
  'dataset',
  'datasets',
  'catalog',
  'distribution',
  'service',
  'offeredResource',
]);
const MOST_LEVELS = 100;

/** Finds every offer of every dataset, in document order, however catalogues are nested or wrapped. */
export function findOffers(graph: Graph): { datasets: Dataset[]; links: Link[] } {
  const { nodes, placementOf } = outline(graph);

  const lineage = (node: GraphNode): GraphNode[] => {
    const line = [node];
    let above = placementOf(node)?.parent;
    for (; above && !line.includes(above); above = placementOf(above)?.parent) {
      if (line.push(above) >= MOST_LEVELS) break;
    }
    return line;
  };
  const isA = (node: GraphNode, type: string): boolean =>
    hasType(node, type) || placementOf(node)?.as === type.toLowerCase();
  const identity = (node: GraphNode): string | undefined =>
    publicId(node.id) ?? nameUnder(node, 'uid') ?? nameUnder(node, 'id');
  const numbers = new Map<unknown, number>();
  const numberOf = (key: unknown): number => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? 0;
  };

  const places = new Map<unknown, number>();
  const datasets: Dataset[] = [];
  const links: Link[] = [];
  for (const owner of nodes) {
    const isDataset = () => isA(owner, 'Dataset') || placementOf(owner)?.as === 'offeredResource';
    if (!hasOffers(owner) && (!isDataset() || isTypedCatalogue(owner))) continue;
    // A reference is counted where it is described.
    if (owner.properties.size === 0 && graph.descriptions.has(owner.id ?? '')) {
      if (owner.types.length === 0) continue;
    }

    const line = lineage(owner);
    const participant = firstName(line, 'participantId');
    const publisher = firstName([...line.filter(isCatalogue), ...line], 'publisher');
    const keyOf = (node: GraphNode): unknown => {
      const id = identity(node) ?? node.id;
      return id === undefined ? node : JSON.stringify([participant ?? publisher, id]);
    };
    const distribution = isA(owner, 'Distribution') && !hasType(owner, 'Dataset');
    const dataset = (distribution && line[1] && isA(line[1], 'Dataset') && line[1]) || owner;
    const [holder, id] = [numberOf(keyOf(owner)), identity(dataset)];
    const key = keyOf(dataset);
    const place = places.get(key) ?? places.set(key, places.size).size - 1;
    datasets[place] = { dataset: id, title: datasets[place]?.title ?? titleOf(dataset) };

    for (const property of OFFERS) {
      owner.properties.get(property)?.forEach((term, position) => {
        links.push({
          owner,
          property,
          term,
          position,
          holder,
          place,
          dataset: id,
          participant,
          publisher,
        });
      });
    }
  }

  if (datasets.length === 0 && !nodes.some(isCatalogue)) {
    const message = 'The document holds no catalogue, no dataset and nothing with odrl:hasPolicy.';
    throw new OdrlError('NO_POLICY', message);
  }
  return { datasets, links };
}

const isCatalogue = (node: GraphNode): boolean =>
  isTypedCatalogue(node) ||
  [...node.properties.keys()].some((name) => lastWord(name) === 'dataset');

function firstName(nodes: readonly GraphNode[], word: string): string | undefined {
  for (const node of nodes) {
    const name = nameUnder(node, word);
    if (name !== undefined) return name;
  }
  return undefined;
}

/** The nodes outside policies in document order, and where each is written or listed. */
function outline(graph: Graph) {
  const nodes = new Set<GraphNode>();
  const written = new Map<GraphNode, Placement>();
  const listed = new Map<string, Placement>();

  const visit = (node: GraphNode): void => {
    if (nodes.has(node)) return;
    nodes.add(node);
    for (const [name, terms] of node.properties) {
      if (OFFERS.includes(name) || RULES.has(name)) continue;
      const placement = { parent: node, as: lastWord(name) };
      const lists = LISTS.has(placement.as);
      for (const term of terms) {
        const id = lists ? idIn(term, node) : undefined;
        if (id !== undefined && !listed.has(id)) listed.set(id, placement);
        if (term.type === 'literal' || nodes.has(term)) continue;
        if (!lists && term.properties.size === 0 && !isListing(term)) continue;
        written.set(term, placement);
        visit(term);
      }
    }
  };
  graph.roots.forEach(visit);

  const placementOf = (node: GraphNode): Placement | undefined =>
    written.get(node) ?? (node.id === undefined ? undefined : listed.get(node.id));
  return { nodes: [...nodes], placementOf };
}
