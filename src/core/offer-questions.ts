import {
  addOffer,
  changesBetween,
  describeChanges,
  listingsOf,
  openCatalogue,
  type CatalogueOptions,
  type DatasetChange,
  type Versions,
} from '../catalogue/index.js';
import { Budget, type Side } from '../engine/index.js';
import {
  attempt,
  metLimit,
  NamesInUse,
  OdrlError,
  unwrap,
  type DocumentSource,
  type Outcome,
  type Problem,
  type Reading,
} from '../model/index.js';
import { documentFromJson, inDialect, readPolicy, type Written } from '../odrl/index.js';
import type { Decimal } from '../values/index.js';
import type { Allowance } from './allowance.js';
import type { Batch } from './batch.js';
import {
  checkDatasets,
  Checker,
  type CatalogueCheck,
  type Check,
  type OfferToCheck,
} from './checks.js';
import { choicesIn } from './choices.js';
import { SubmissionReader } from './submission-reader.js';
import { writeRequest, type Wants } from './wants.js';

/** The catalogue itself, or else its JSON, which only the thread that does the job need parse. */
export type CatalogueInput = Pick<
  CatalogueOptions,
  'format' | 'reading' | 'vocabulary' | 'onProgress'
> &
  ({ readonly document: DocumentSource } | { readonly json: string });

export interface Asking {
  readonly request: Written;
  /** Seconds since 1970. */
  readonly at: Decimal;
}

async function open(input: CatalogueInput, { limits, contexts }: Allowance) {
  const { format, reading, vocabulary, onProgress } = input;
  const document = 'json' in input ? documentFromJson(input.json) : input.document;
  const options = { format, reading, vocabulary, onProgress, limits, contexts };
  return (await openCatalogue(document, options)).catalogue;
}

/** A request's permissions are alternatives in every dialect, so that warning is none of its own. */
export const warningsOfRequest = (warnings: readonly Problem[]): Problem[] =>
  warnings.filter(({ code }) => code !== 'DIALECT_MATTERS');

/** A simple request, with its names as these offers have them. */
export async function readWants(
  wants: Wants,
  offers: readonly Pick<OfferToCheck, 'policy' | 'written'>[],
  { vocabulary, ...reading }: Reading,
  { limits }: Allowance,
): Promise<{ written: Written; warnings: Problem[] }> {
  const policies = new Set(offers.flatMap(({ policy, written }) => [policy, written.policy]));
  const { document, warnings } = writeRequest(wants, new NamesInUse(policies));
  const read = await readPolicy(document, { reading, vocabulary, limits }).catch(
    (error: unknown) => {
      if (!(error instanceof OdrlError) || error.code !== 'INVALID_POLICY') throw error;
      throw new OdrlError('BAD_USER_INPUT', error.message);
    },
  );
  // Their paths lead into a document that nobody has seen.
  const own = warningsOfRequest(read.warnings).map(({ code, message }) => ({ code, message }));
  const distinct = new Map([...warnings, ...own].map((one) => [one.message, one]));
  return { written: read.written, warnings: [...distinct.values()] };
}

export function checkPolicy(
  { offer, request, at }: Asking & { offer: OfferToCheck },
  { budget }: Allowance,
): Check {
  const checker = new Checker(request, at, () => budget);
  checker.demandWishes([offer.reading]);
  return checker.check(offer);
}

/** An offer that passes a limit costs the others nothing. */
export async function checkPolicies(
  { offers, request, at }: Asking & { offers: readonly OfferToCheck[] },
  { limits, budget, isTrial }: Allowance,
): Promise<Outcome<Check>[]> {
  const checker = new Checker(request, at, () =>
    isTrial ? budget : new Budget(limits.engineWork),
  );
  const outcomes: Outcome<Check>[] = [];
  for (const offer of offers) {
    const outcome = await attempt(() => checker.check(offer));
    if (isTrial && metLimit(outcome)) unwrap(outcome);
    outcomes.push(outcome);
  }
  return outcomes;
}

/** The request as offers under each of the readings would have it. */
export function prepareRequest(
  { request, at, readings }: Asking & { readings: readonly Reading[] },
  { budget }: Allowance,
) {
  const checker = new Checker(request, at, () => budget);
  checker.demandWishes(readings.filter(({ multiValued }) => multiValued.length === 0));
  return readings.map((reading) => checker.requestFor(reading));
}

export async function checkCatalogue(
  input: {
    catalogue: CatalogueInput;
    request: { written: Written; warnings: readonly Problem[] } | { wants: Wants };
    at: Decimal;
  },
  allowance: Allowance,
): Promise<CatalogueCheck> {
  const catalogue = await open(input.catalogue, allowance);
  const contents = [...new Set(catalogue.offers.map(({ content }) => content))];
  const reading = { ...input.catalogue.reading, vocabulary: input.catalogue.vocabulary };
  const { written, warnings } =
    'wants' in input.request
      ? await readWants(input.request.wants, contents, reading, allowance)
      : input.request;
  const checker = new Checker(written, input.at, () => new Budget(allowance.limits.engineWork));
  checker.demandWishes([contents[0]?.reading ?? inDialect({ ...written, reading }).reading]);
  return {
    datasets: checkDatasets(catalogue, checker),
    failed: catalogue.failed,
    warnings: warningsOfRequest(warnings),
  };
}

export async function listChoices(input: CatalogueInput, allowance: Allowance) {
  return choicesIn((await open(input, allowance)).offers);
}

/** A warning about the offers of one of two catalogues. */
export interface VersionWarning extends Problem {
  readonly version: 'before' | 'after';
}

export async function diffCatalogues(
  versions: Record<'before' | 'after', CatalogueInput>,
  allowance: Allowance,
): Promise<
  Outcome<DatasetChange[]> & {
    readonly side?: 'before' | 'after';
    readonly warnings?: readonly VersionWarning[];
  }
> {
  const listings = [];
  const warnings = new Map<string, VersionWarning>();
  for (const side of ['before', 'after'] as const) {
    const opened = await attempt(async () => listingsOf(await open(versions[side], allowance)));
    if ('problem' in opened) return { ...opened, side };
    listings.push(opened.value);
    // In the other dialect, the answer may be another.
    for (const { normal } of [...opened.value.values()].flatMap(({ offers }) => offers)) {
      for (const { code, message } of normal.warnings) {
        if (code === 'DIALECT_MATTERS')
          warnings.set(side + message, { code, message, version: side });
      }
    }
  }
  return {
    value: changesBetween(listings[0]!, listings[1]!, allowance.limits.engineWork),
    warnings: [...warnings.values()],
  };
}

/** An offer as a submission of a batch. */
export interface OfferInBatch {
  readonly submission: number;
  readonly assigners: readonly string[];
}

/** What changed in some datasets, whose offers have yet to be read. */
export async function diffOffers(
  {
    documents,
    submissions,
    vocabulary,
    changed,
  }: Batch & { changed: readonly Versions<OfferInBatch>[] },
  allowance: Allowance,
): Promise<DatasetChange[]> {
  const reader = new SubmissionReader(allowance, vocabulary);
  const read = async (listing: Versions<OfferInBatch>['before']) => {
    if (!listing) return undefined;
    const unreadable = [...listing.unreadable];
    const sides = { ...listing, offers: [] as Side[], unreadable };
    for (const { submission, assigners } of listing.offers) {
      const packed = submissions[submission]!;
      const outcome = await reader.attempt(async () =>
        reader.resolve(await reader.one({ ...packed, document: documents[packed.document]! })),
      );
      if ('value' in outcome) addOffer(sides, { ...outcome.value, assigners });
      else unreadable.push({ hash: String(submission), reason: outcome.problem.message });
    }
    return sides;
  };
  const versions: Versions<Side>[] = [];
  for (const { before, after } of changed) {
    versions.push({ before: await read(before), after: await read(after) });
  }
  return describeChanges(versions, allowance.limits.engineWork);
}
