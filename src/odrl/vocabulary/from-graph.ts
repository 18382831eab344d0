import { ODRL } from '../../model/index.js';
import { DCT } from '../contexts/prefixes.js';
import type { Graph, GraphNode, Term } from '../graph/graph.js';
import { isBlank } from '../read/description.js';
import { Names, NO_PREFIXES } from '../read/names.js';
import { Collector, type Said } from './collector.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const OWL = 'http://www.w3.org/2002/07/owl#';
const GEONAMES = 'http://www.geonames.org/ontology#';
const SUBCLASS = `${RDFS}subClassOf`;

type Relation = 'broader' | 'narrower' | 'same';

const PROPERTIES: Record<Relation, readonly string[]> = {
  broader: [
    `${SKOS}broader`,
    `${SKOS}broaderTransitive`,
    SUBCLASS,
    `${ODRL}partOf`,
    `${ODRL}includedIn`,
    `${DCT}isPartOf`,
    `${GEONAMES}parentFeature`,
  ],
  narrower: [`${SKOS}narrower`, `${SKOS}narrowerTransitive`, `${DCT}hasPart`],
  same: [`${OWL}sameAs`, `${OWL}equivalentClass`, `${SKOS}exactMatch`],
};

/** These namespaces are often written with https, and GeoNames publishes its own so. */
const withHttps = (iri: string): string[] => [iri, iri.replace('http:', 'https:')];

const RELATIONS = new Map(
  Object.entries(PROPERTIES).flatMap(([relation, properties]) =>
    properties.flatMap(withHttps).map((property) => [property, relation as Relation] as const),
  ),
);

const CLASSES = new Set([`${SKOS}Concept`, `${RDFS}Class`, `${OWL}Class`].flatMap(withHttps));

/** What has no name, such as an OWL restriction, cannot be in a policy and is passed over. */
export function saidInGraph(graph: Graph): Said {
  const collector = new Collector();
  const names = new Names([]);
  const nameOf = (term: Term, owner: GraphNode): string | undefined => {
    if (term.type === 'literal') {
      return names.resolve(term.text, 'thing', term.prefixes ?? owner.prefixes).name || undefined;
    }
    if (!isBlank(term.id)) return names.resolve(term.id ?? '', 'thing', NO_PREFIXES).name;
    const uid = term.properties.get(`${ODRL}uid`)?.[0];
    return uid && (uid.type === 'literal' || !isBlank(uid.id)) ? nameOf(uid, term) : undefined;
  };

  const nodes = new Set(graph.roots);
  for (const described of graph.descriptions.values())
    for (const node of described) nodes.add(node);
  for (const node of nodes) {
    const { path } = node;
    const subject = nameOf(node, node);
    if (subject !== undefined && node.types.some((type) => CLASSES.has(type))) {
      collector.know(subject, path);
    }
    for (const [property, terms] of node.properties) {
      const relation = RELATIONS.get(property);
      for (const term of terms) {
        if (term.type === 'node' && term.properties.size + term.types.length > 0) nodes.add(term);
        if (!relation) continue;
        const object = nameOf(term, node);
        // Every class is a subclass of itself, and reasoners write that out.
        if (
          subject === undefined ||
          object === undefined ||
          (subject === object && property === SUBCLASS)
        ) {
          for (const name of [subject, object]) if (name !== undefined) collector.know(name, path);
        } else if (relation === 'narrower') collector.relate(object, 'broader', subject, path);
        else collector.relate(subject, relation, object, path);
      }
    }
  }
  return collector.said();
}
