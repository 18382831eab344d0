import { completeLimits, OdrlError, type DocumentSource, type Failure } from '../model/index.js';
import {
  childPath,
  isJsonNode,
  toDocument,
  writeJson,
  type GraphNode,
  type ReadOptions,
} from '../odrl/index.js';
import { hashOf, readContent } from './content.js';
import { findCatalogue, type FoundCatalogue } from './find-catalogue.js';
import type { Link } from './find-offers.js';
import { Gatherer } from './gather.js';
import { standAlone, type StandAlone } from './stand-alone.js';
import type { Catalogue, CatalogueOffer, OfferContent } from './types.js';
import { idIn, nameUnder, publicId } from './vocabulary.js';

export type CatalogueOptions = Omit<ReadOptions, 'uid'> & {
  /** Called after each offer. */
  readonly onProgress?: (done: number, total: number) => void;
};

/** An offer without its stand-alone document, which only storing it needs. */
export type ListedOffer = Omit<CatalogueOffer, 'document'>;

/** A catalogue, with what it takes to write it again without some of its offers. */
export interface OpenCatalogue extends Pick<FoundCatalogue, 'syntax' | 'graph' | 'enclosure'> {
  readonly catalogue: Omit<Catalogue, 'offers'> & { readonly offers: readonly ListedOffer[] };
  /** By the index of the offer. */
  readonly links: readonly Link[];
  /** By the index of the offer, the descriptions outside it that it depends on. */
  readonly dependencies: ReadonlyMap<number, readonly GraphNode[]>;
}

/** Reads every offer of a catalogue. One that cannot be read is reported, and the rest go on. */
export async function readCatalogue(
  source: DocumentSource,
  options: CatalogueOptions,
): Promise<Catalogue> {
  const offers: CatalogueOffer[] = [];
  const { catalogue } = await openCatalogue(source, options, (offer, { context, identity, body }) =>
    offers.push({ ...offer, document: toDocument({ ...context, ...identity, ...body }) }),
  );
  return { ...catalogue, offers };
}

export async function openCatalogue(
  source: DocumentSource,
  options: CatalogueOptions,
  onOffer?: (offer: ListedOffer, document: StandAlone) => void,
): Promise<OpenCatalogue> {
  const limits = completeLimits(options.limits);
  const found = await findCatalogue(source, options);
  const { syntax, graph, enclosure, warnings, nameWarnings, datasets, links, locate } = found;

  const gatherer = new Gatherer(graph, limits);
  const spellings = new Map<string, OfferContent | OdrlError>();
  const offers: ListedOffer[] = [];
  const failed: Failure[] = [];
  const unreadable: Catalogue['unreadable'][number][] = [];
  const dependencies = new Map<number, readonly GraphNode[]>();
  for (const [index, link] of links.entries()) {
    let uid = publicId(idIn(link.term, link.owner));
    let path = (link.term.type === 'node' && link.term.path) || link.owner.path;
    let text: unknown = link.term.type === 'node' && isJsonNode(link.term) ? link.term.json : uid;
    try {
      const gathered = gatherer.gather(link);
      const [node] = gathered.offer;
      uid = nameUnder(node, 'uid') ?? uid;
      path = node.path;
      const outside = [...gathered.offer.filter((own) => own !== link.term), ...gathered.borrowed];
      if (outside.length > 0) dependencies.set(index, outside);

      const document = standAlone(gathered, limits);
      const spelling = writeJson([document.context, document.body]);
      text = document.body;
      let content = spellings.get(spelling);
      if (!content) {
        const anonymous = { ...document.context, ...document.body };
        const given = document.keepsSpelling ? warnings : [...warnings, ...nameWarnings];
        content = await readContent(anonymous, { ...options, limits }, given).catch(refusal);
        spellings.set(spelling, content);
      }
      if (content instanceof OdrlError) throw content;

      const { dataset, holder, place } = link;
      const { title } = datasets[place]!;
      const provider = link.participant ?? nameUnder(node, 'providerId') ?? link.publisher;
      const named = content.policy.assigners;
      const assigners = named.length > 0 || provider === undefined ? named : [provider];
      const offer = { index, uid, place, dataset, title, provider, holder, assigners, content };
      offers.push(offer);
      onOffer?.(offer, document);
    } catch (error) {
      const { code, message, path: inner } = refusal(error);
      const place = inner && path !== undefined ? childPath(path, inner) : path;
      const problem = place ? { code, message, path: place } : { code, message };
      failed.push({ index, uid, problem: locate?.(problem) ?? problem });
      unreadable.push({
        place: link.place,
        hash: hashOf([message, text ?? null]),
        reason: message,
      });
    }
    options.onProgress?.(index + 1, links.length);
  }

  const catalogue = { format: graph.format, datasets, offers, failed, unreadable };
  return { catalogue, syntax, graph, enclosure, links, dependencies };
}

/** A refusal fails one offer. An outage, or a fault of ours, fails the catalogue. */
function refusal(error: unknown): OdrlError {
  if (error instanceof OdrlError && error.code !== 'UNAVAILABLE') return error;
  throw error;
}
