import type { Asking, Check } from '../core/index.js';
import {
  Budget,
  isAtLeast,
  isTooComplex,
  mayBeUsable,
  meet,
  testsTarget,
  usabilityBounds,
  type Bounds,
  type Meaning,
  type Usability,
} from '../engine/index.js';
import {
  DEFAULT_READING,
  dialectOf,
  NamesInUse,
  OdrlError,
  type Outcome,
  type Problem,
} from '../model/index.js';
import {
  usableOutlines,
  usableProbes,
  wishedOnlyOfSeveral,
  type Search,
  type StoredPolicy,
} from '../store/index.js';
import type { Context } from './context.js';
import { find, undecided } from './find.js';
import { resolveStored } from './look-up.js';
import type { ListRequest, Match, Page } from './registry.js';

export interface UsableMatch extends Match {
  readonly usability: Usability;
  /** Present where the written rules had to be read to tell. */
  readonly check?: Check;
}

/** Reads stored policies again, and checks each in the dialect that it was stored in. */
export async function checkStored(
  context: Context,
  matches: readonly Match[],
  asking: Asking,
): Promise<Outcome<Check>[]> {
  if (matches.length === 0) return [];
  const read = await resolveStored(
    context,
    matches.map(({ policy }) => policy.id),
  );
  const offers = matches.flatMap(({ policy: { dataset }, normal }, at) => {
    const outcome = read[at]!;
    return 'value' in outcome ? { ...outcome.value, normal, dataset, isStored: true } : [];
  });
  const checks = (await context.runJob('checkPolicies', { ...asking, offers })).values();
  return read.map((outcome) => ('value' in outcome ? checks.next().value! : outcome));
}

/** The warnings of a policy whose meaning does not tell how usable it is. */
const NEEDS_READING = new Set(['EMPTY_RULE', 'UNKNOWN_NAME', 'VOCABULARY_IN_DOCUMENT']);
const UNKNOWN: Bounds = { least: 'NONE', most: 'ALL' };
/** For one candidate on the main thread, and for all those of a request. */
const [FEW_STEPS, MANY_STEPS] = [20_000, 500_000];
/** A page that has lost candidates is filled up this many times. */
const ROUNDS = 4;

export async function findUsable(
  context: Context,
  asking: Asking,
  request: ListRequest & { readonly atLeast: Usability },
): Promise<Page<UsableMatch> & { undecided: readonly Problem[] }> {
  const { atLeast } = request;
  if (atLeast === 'NONE') {
    throw new OdrlError('BAD_USER_INPUT', 'atLeast may not be NONE: every policy is.', 'atLeast');
  }
  const every = [...new NamesInUse([asking.request.policy]).operands];
  const { vocabulary } = await context.inForce.get();
  const readings = [
    { ...DEFAULT_READING, vocabulary, dialect: 'ODRL' },
    { ...DEFAULT_READING, vocabulary, dialect: 'EDC' },
    { ...DEFAULT_READING, vocabulary, dialect: 'ODRL', multiValued: every },
  ] as const;
  const [odrl, edc, multiValued] = await context.runJob('prepareRequest', { ...asking, readings });
  const requests = { ODRL: odrl!, EDC: edc! };
  const query = {
    odrl: odrl!,
    edc: edc!,
    multiValued: multiValued!,
    isStrict: atLeast !== 'CONDITIONAL',
  };

  // Most policies of one meaning are equally usable, and their rules need not be read.
  const known = new Map<string, Bounds>();
  let steps = 0;
  const boundsOf = (
    meaning: Meaning,
    dialect: keyof typeof requests,
    budget: Budget,
    dataset?: string,
  ) => {
    const { reading, mentionsTarget } = requests[dialect];
    const matters = mentionsTarget || testsTarget(meaning.permitted);
    const key = JSON.stringify([meaning.fingerprint, dialect, matters && dataset]);
    const bounds =
      known.get(key) ?? usabilityBounds({ meaning, reading, dataset }, requests[dialect], budget);
    known.set(key, bounds);
    return bounds;
  };
  const boundsOfStored = (policy: StoredPolicy, meaning: Meaning): Bounds => {
    const { reading, warnings, dataset } = policy;
    const isPlain =
      reading.multiValued.length === 0 && !warnings.some(({ code }) => NEEDS_READING.has(code));
    if (!isPlain || steps > MANY_STEPS) return UNKNOWN;
    const budget = new Budget(FEW_STEPS);
    try {
      return boundsOf(meaning, dialectOf(reading), budget, dataset);
    } catch (error) {
      if (isTooComplex(error)) return UNKNOWN;
      throw error;
    } finally {
      steps += budget.spent;
    }
  };
  const ofSeveral = wishedOnlyOfSeveral(query);
  const search: Search = {
    probes: (shapes) => usableProbes(query, shapes),
    near: () => usableOutlines(query),
    matches: (meaning, budget) =>
      ofSeveral.some(({ permitted }) => meet(permitted, meaning.permitted, budget)) ||
      (['ODRL', 'EDC'] as const).some(
        (dialect) =>
          mayBeUsable(meaning, requests[dialect], budget) ??
          isAtLeast(boundsOf(meaning, dialect, budget).most, atLeast),
      ),
    matchesAside: () => Promise.resolve({ matches: true, steps: 0 }),
  };

  const nodes: UsableMatch[] = [];
  const open: Problem[] = [];
  for (let round = 1, { after } = request; ; round++) {
    const first = request.first - nodes.length;
    const page = await find(context, search, { ...request, first, after });
    const candidates = page.nodes
      .map((match) => ({ match, ...boundsOfStored(match.policy, match.normal.meaning) }))
      .filter(({ most }) => isAtLeast(most, atLeast));
    const unsure = candidates.filter(({ least, most }) => least !== most).map(({ match }) => match);
    const checks = new Map(
      (await checkStored(context, unsure, asking)).map((one, at) => [unsure[at], one]),
    );
    for (const { match, most } of candidates) {
      const outcome = checks.get(match);
      if (!outcome) nodes.push({ ...match, usability: most });
      else if ('problem' in outcome) {
        if (outcome.problem.code !== 'NOT_FOUND') open.push(undecided(match.policy));
      } else if (isAtLeast(outcome.value.usability, atLeast)) {
        nodes.push({ ...match, usability: outcome.value.usability, check: outcome.value });
      }
    }
    const { hasNextPage, endCursor } = page.pageInfo;
    // A search that stopped short has used up its allowance of work.
    if (
      !hasNextPage ||
      page.nodes.length < first ||
      nodes.length === request.first ||
      round === ROUNDS
    ) {
      return {
        nodes,
        pageInfo: { hasNextPage, endCursor: endCursor ?? after ?? null },
        undecided: open,
      };
    }
    after = endCursor;
  }
}
