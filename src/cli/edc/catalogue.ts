import type { Problem } from '../../model/index.js';
import { Refusal } from '../exit.js';
import { count } from '../terminal.js';
import { MOST_CHARACTERS, type Ask } from './connector.js';
import { joinPages, readPage, type LinkedCatalogue, type Page } from './page.js';
import type { Provider } from './providers.js';
import { badAnswer } from './refusals.js';

export interface Paging {
  readonly pageSize: number;
  /** Take a catalogue that may lack datasets, with a warning. */
  readonly allowPartial?: boolean;
  readonly onProgress?: (done: number) => void;
}

export interface PulledCatalogue {
  readonly text: string;
  readonly datasetCount: number;
  readonly linked: readonly LinkedCatalogue[];
  readonly warnings: readonly Problem[];
}

type FetchPage = (offset: number, limit: number) => Promise<Page>;

/** An unpaged answer of just such a size has more likely been cut off than come to its end. */
const USUAL_PAGE_SIZES = [10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000];
/** A connector reads `limit` as a Java int. */
const HIGHEST_LIMIT = 2 ** 31 - 1;
/** Such a label holds within one page, and may name something else in the next. */
const BLANK_NODE = /"@id"\s*:\s*"_:/;

/** Tractus-X goes by partner number only in DSP 0.8, whose address has no version in it. */
function protocolOf({ protocol, address, id }: Provider): string {
  const isLegacy = id.startsWith('BPN') && !address.includes('2025-1');
  return protocol ?? (isLegacy ? 'dataspace-protocol-http' : 'dataspace-protocol-http:2025-1');
}

/** The whole catalogue of a provider, or a refusal: never a part of it without a word. */
export async function pullCatalogue(
  ask: Ask,
  provider: Provider,
  paging: Paging,
): Promise<PulledCatalogue> {
  const fetchPage: FetchPage = async (offset, limit) =>
    readPage(
      await ask('catalog/request', {
        '@type': 'CatalogRequest',
        counterPartyAddress: provider.address,
        counterPartyId: provider.id,
        protocol: protocolOf(provider),
        querySpec: { '@type': 'QuerySpec', offset, limit },
      }),
    );

  const { pages, known, obstacle } = await pageThrough(fetchPage, paging);
  if (!obstacle) return assemble(pages, []);

  const whole = await askForAll(fetchPage, Math.max(known, paging.pageSize));
  const size = whole.entries.length;
  if (size >= known && ![...USUAL_PAGE_SIZES, paging.pageSize].includes(size)) {
    const message = `${obstacle} Its catalogue was taken from one answer, which nothing shows to be cut off.`;
    return assemble([whole], [{ code: 'NOT_PAGED', message }]);
  }

  const message = `${obstacle} Asked for everything, it sent ${count(size, 'entry', 'entries')}, so some may be missing.`;
  const code = 'CATALOGUE_INCOMPLETE';
  if (paging.allowPartial) return assemble(size >= known ? [whole] : pages, [{ code, message }]);
  throw new Refusal({ code, message: `${message} --allow-partial takes what there is.` });
}

/** A short page is not the end, since a provider may cap `limit`. Only an empty one is. */
async function pageThrough(
  fetchPage: FetchPage,
  { pageSize, onProgress }: Paging,
): Promise<{ pages: Page[]; known: number; obstacle?: string }> {
  const pages: Page[] = [];
  const seen = new Set<string>();
  for (let offset = 0, characters = 0; ;) {
    const page = await fetchPage(offset, pageSize);
    if (page.entries.length === 0) return { pages: offset === 0 ? [page] : pages, known: offset };
    const obstacle = offset > 0 ? obstacleIn(page, seen, pages) : undefined;
    for (const entry of page.entries) seen.add(entry);
    if (obstacle) return { pages, known: seen.size, obstacle };
    if ((characters += page.text.length) > MOST_CHARACTERS)
      throw badAnswer('The catalogue is over 500 MB.');
    pages.push(page);
    offset += page.entries.length;
    onProgress?.(offset);
  }
}

/** Why a page cannot be added to the earlier ones. */
function obstacleIn(
  page: Page,
  seen: ReadonlySet<string>,
  earlier: readonly Page[],
): string | undefined {
  if (page.entries.join() === earlier[0]?.entries.join()) return 'The provider ignores "offset".';
  if (page.entries.some((entry) => seen.has(entry)))
    return "The provider's pages overlap: its catalogue changed meanwhile, or has no fixed order.";
  if (BLANK_NODE.test(page.text) && earlier.some(({ text }) => BLANK_NODE.test(text))) {
    return "The provider's pages label blank nodes, so they cannot be joined.";
  }
  return undefined;
}

async function askForAll(fetchPage: FetchPage, known: number): Promise<Page> {
  for (let limit = known; ;) {
    limit = Math.min(limit * 10, HIGHEST_LIMIT);
    const page = await fetchPage(0, limit);
    if (page.entries.length !== limit) return page;
  }
}

function assemble(pages: readonly Page[], warnings: Problem[]): PulledCatalogue {
  if (pages.every(({ entries }) => entries.length === 0)) {
    const message =
      'The catalogue is empty. A provider lists only what its access policies let you see.';
    warnings.push({ code: 'EMPTY_CATALOGUE', message });
  }
  return {
    text: `${joinPages(pages)}\n`,
    datasetCount: pages.reduce((sum, { datasetCount }) => sum + datasetCount, 0),
    linked: pages.flatMap(({ linked }) => linked),
    warnings,
  };
}
