import { ODRL } from '../../model/index.js';
import { expandPrefix } from '../contexts/prefixes.js';
import { isJsonNode } from '../graph/from-json.js';
import type { Graph } from '../graph/graph.js';

const DATASPACE = /w3id\.org\/(edc|tractusx|catenax|dspace)\//;
const USUAL_PREFIX = /^\s*(edc|tx|cx-policy|dspace):/;
const SIGN = new RegExp(`${DATASPACE.source}|${USUAL_PREFIX.source}`);

/** True for a document with a context or a name of EDC, Tractus-X, Catena-X or the Dataspace Protocol. */
export function isFromDataspace({ roots }: Graph): boolean {
  const nodes = new Set(roots);
  const seen = new Set<object>();
  const isNew = (shared: object) => !seen.has(shared) && Boolean(seen.add(shared));
  for (const node of nodes) {
    const isTheirs = (name = '') =>
      SIGN.test(name) &&
      DATASPACE.test(USUAL_PREFIX.test(name) ? expandPrefix(name.trim(), node.prefixes) : name);
    if (isTheirs(node.id) || node.types.some(isTheirs)) return true;
    if (isNew(node.prefixes) && [...node.prefixes.values()].some(isTheirs)) return true;
    if (isJsonNode(node) && isNew(node.scope) && isTheirs(JSON.stringify(node.scope.contexts())))
      return true;
    for (const [name, terms] of node.properties) {
      if (!name.startsWith(ODRL) && isTheirs(name)) return true;
      for (const term of terms) {
        if (term.type === 'node') nodes.add(term);
        else if (isTheirs(term.text) || isTheirs(term.datatype)) return true;
      }
    }
  }
  return false;
}
