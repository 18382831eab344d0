import { writeRdf, type GraphNode } from '../odrl/index.js';
import { append } from '../values/index.js';
import { canCut, cleanJson } from './clean-json.js';
import type { Link } from './find-offers.js';
import type { OpenCatalogue } from './read.js';
import { idIn, isListing, keyOf, PARTS } from './vocabulary.js';

/** What goes from a catalogue. */
export interface Removal {
  readonly links: ReadonlySet<Link>;
  /** The separate descriptions of offers and their parts that nothing else uses. */
  readonly orphans: ReadonlySet<GraphNode>;
}

/** The catalogue without the offers at `indexes`, less those that cannot go without harm. */
export async function removeOffers(
  open: OpenCatalogue,
  indexes: Iterable<number>,
): Promise<{ removed: ReadonlySet<number>; document: string | object }> {
  const { enclosure } = open;
  const replace = enclosure?.replace;
  const removed = removable(open, enclosure && !replace ? [] : indexes);
  if (enclosure && removed.size === 0) return { removed, document: enclosure.whole };
  const links = new Set(open.links.filter((_, index) => removed.has(index)));
  const cleaned = await without(open, { links, orphans: findOrphans(open, removed, links) });
  return { removed, document: replace && typeof cleaned === 'string' ? replace(cleaned) : cleaned };
}

async function without(
  { syntax, graph }: OpenCatalogue,
  removal: Removal,
): Promise<string | object> {
  if ('json' in syntax) return cleanJson(syntax, removal);
  if (removal.links.size === 0) return syntax.text;
  const { cleanStatements } = await import('./clean-statements.js');
  return writeRdf(cleanStatements(syntax.statements, graph, removal));
}

/** An offer stays when something written inside it is used by an offer that stays. */
function removable(
  { syntax, links, dependencies }: OpenCatalogue,
  indexes: Iterable<number>,
): Set<number> {
  const removed = new Set<number>();
  const containers = new Map<GraphNode, number[]>();
  for (const index of indexes) {
    const link = links[index];
    if (!link || !canCut(syntax, link)) continue;
    removed.add(index);
    if (dependencies.size === 0 || link.term.type !== 'node') continue;
    const inside = new Set([link.term]);
    for (const node of inside) {
      if (node.id !== undefined) append(containers, node, index);
      for (const term of [...node.properties.values()].flat()) {
        if (term.type === 'node') inside.add(term);
      }
    }
  }

  const staying = [...dependencies.keys()].filter((index) => !removed.has(index));
  for (const index of staying) {
    for (const node of dependencies.get(index) ?? []) {
      const first = containers.get(node)?.[0];
      if (first !== undefined && removed.delete(first)) staying.push(first);
    }
  }
  return removed;
}

function findOrphans(
  { graph, dependencies }: OpenCatalogue,
  removed: ReadonlySet<number>,
  links: ReadonlySet<Link>,
): Set<GraphNode> {
  const orphans = new Set<GraphNode>();
  if (![...removed].some((index) => dependencies.has(index))) return orphans;

  /** Adds what `nodes` lead to along the values that `follows` accepts. */
  const spread = (
    nodes: Set<GraphNode>,
    follows: (node: GraphNode, name: string, position: number, id?: string) => boolean,
  ): void => {
    const reached = new Set<string | undefined>([undefined]);
    for (const node of nodes) {
      for (const [name, terms] of node.properties) {
        terms.forEach((term, position) => {
          const id = idIn(term, node);
          if (!follows(node, name, position, id)) return;
          if (term.type === 'node') nodes.add(term);
          if (reached.has(id)) return;
          reached.add(id);
          for (const described of graph.descriptions.get(id ?? '') ?? []) nodes.add(described);
        });
      }
    }
  };

  const cut = new Map<GraphNode, Set<string>>();
  for (const { owner, property, term, position } of links) {
    cut.set(owner, (cut.get(owner) ?? new Set<string>()).add(`${property} ${position}`));
    const inline = term.type === 'node' && term.properties.size > 0;
    const described = inline ? [term] : graph.descriptions.get(idIn(term, owner) ?? '');
    for (const node of described ?? []) if (!isListing(node)) orphans.add(node);
  }
  spread(
    orphans,
    (_node, name, _position, id) => PARTS.has(keyOf(name)) || !id || id.startsWith('_:'),
  );
  for (const node of orphans) if (isListing(node)) orphans.delete(node);

  const used = new Set(graph.roots.filter((node) => !orphans.has(node)));
  spread(used, (node, name, position) => !cut.get(node)?.has(`${name} ${position}`));
  return new Set(graph.roots.filter((node) => orphans.has(node) && !used.has(node)));
}
