import { append } from '../../values/index.js';
import { Json, wordOf, writeList, writeObject } from './json.js';
import { badAnswer } from './refusals.js';

export interface LinkedCatalogue {
  readonly id?: string;
  readonly address?: string;
}

/** One answer to a catalogue request, cut into pieces of its own text. */
export interface Page {
  readonly text: string;
  /** Equal for pages whose words mean the same: those with one context and one provider. */
  readonly frame: string;
  /** A member that pages add to has a list of texts. */
  readonly members: readonly (readonly [key: string, value: string | string[]])[];
  /** What names each dataset and sub-catalogue. Both count towards `limit`. */
  readonly entries: readonly string[];
  readonly datasetCount: number;
  readonly linked: readonly LinkedCatalogue[];
}

const ENTRIES = ['dataset', 'datasets', 'catalog'];
/** Pages repeat these, or give only those that their own datasets refer to. */
const SHARED = ['service', 'distribution', '@included'];

export function readPage(page: Json): Page {
  const isCatalogue = hasCatalogueType(page) || page.all('dataset').length > 0;
  if (!isCatalogue) throw badAnswer("The provider's answer is not a catalogue.");
  const { members } = page;
  const contexts = page.all('@context').map(({ text }) => inOneSpelling(text));
  return {
    text: page.text,
    frame: JSON.stringify([contexts, page.name('participantId')]),
    members: members.map(([key, value]) => {
      const isList = ENTRIES.includes(wordOf(key)) || SHARED.includes(wordOf(key));
      return [key, isList ? value.items.map(({ text }) => text) : value.text];
    }),
    entries: ENTRIES.flatMap((word) => page.all(word)).map((entry) => identityOf(entry)),
    ...survey(page),
  };
}

const hasCatalogueType = (node: Json): boolean =>
  node.all('@type').some(({ string }) => wordOf(string ?? '') === 'Catalog');

const idOf = (entry: Json): string | undefined =>
  entry.string ?? entry.name('@id') ?? entry.name('id');

/** An entry without an id goes by its content, less the ids of its offers, which change with every request. */
const identityOf = (entry: Json): string => idOf(entry) ?? inOneSpelling(entry.text, '@id');

function inOneSpelling(text: string, leftOut?: string): string {
  return JSON.stringify(JSON.parse(text), (key, value: unknown) => {
    if (key === leftOut) return undefined;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

function survey(root: Json): Pick<Page, 'datasetCount' | 'linked'> {
  let datasetCount = 0;
  const linked: LinkedCatalogue[] = [];
  const catalogues = [root];
  for (const catalogue of catalogues) {
    for (const word of ENTRIES) {
      for (const entry of catalogue.all(word)) {
        // Older connectors list sub-catalogues among the datasets.
        if (word !== 'catalog' && !hasCatalogueType(entry)) datasetCount++;
        else if (ENTRIES.some((inner) => entry.all(inner).length > 0)) catalogues.push(entry);
        else linked.push({ id: idOf(entry), address: addressOf(entry) });
      }
    }
  }
  return { datasetCount, linked };
}

function addressOf(catalogue: Json): string | undefined {
  const services = catalogue.all('distribution').flatMap((each) => each.all('accessService'));
  return [...services, ...catalogue.all('service')]
    .map((service) => service.name('endpointURL') ?? service.name('endpointUrl'))
    .find(Boolean);
}

/**
 * One catalogue with every entry as it was sent. An offer cannot move under another context or
 * provider and keep its meaning, so pages that differ in those give a list of catalogues.
 */
export function joinPages(pages: readonly Page[]): string {
  const frames = new Map<string, Page[]>();
  for (const page of pages) append(frames, page.frame, page);
  const catalogues = [...frames.values()].map(joinAlike);
  return catalogues.length === 1 ? catalogues.join() : writeList(catalogues);
}

function joinAlike(pages: readonly Page[]): string {
  if (pages.length === 1 && pages[0]) return pages[0].text;
  const values = new Map<string, (string | string[])[]>();
  for (const { members } of pages) for (const [key, value] of members) append(values, key, value);
  return writeObject(
    [...values].map(([key, all]) => {
      if (typeof all[0] === 'string') return [key, all[0]];
      const items = all.flat();
      return [key, writeList(SHARED.includes(wordOf(key)) ? [...new Set(items)] : items)];
    }),
  );
}
