import { deduplicate } from '../catalogue/index.js';
import {
  canonicalDiagram,
  countRules,
  describeClause,
  describeDuty,
  describeMeaning,
  describeOffer,
  describeTerms,
  difference,
  differences,
  evaluate,
  findings,
  findOutside,
  findShared,
  followLinks,
  intersection,
  isUnknownName,
  normalise,
  relate,
  simpleRules,
  withClauses,
  type Duty,
  type Events,
  type Meaning,
  type NormalPolicy,
  type Side,
  type UnstatedDuties,
} from '../engine/index.js';
import {
  shortName,
  withTypedNames,
  type Clause,
  type Event,
  type Format,
  type Policy,
  type Reading,
} from '../model/index.js';
import {
  documentFromJson,
  exportMeaning,
  exportRuleSet,
  readEvent,
  readPolicy,
  type Export,
  type ReadPolicy,
  type RuleKind,
} from '../odrl/index.js';
import {
  decompose,
  listRules,
  split,
  type PolicyUnderReading,
  type RuleSet,
} from '../paper/index.js';
import type { Allowance } from './allowance.js';
import { batchJob } from './batch.js';
import { explainRelation, type Pair } from './comparisons.js';
import {
  checkCatalogue,
  checkPolicies,
  checkPolicy,
  diffCatalogues,
  diffOffers,
  listChoices,
  prepareRequest,
  type CatalogueInput,
} from './offer-questions.js';
import { ask, askOfDiagrams, type Operand } from './operands.js';
import { summarise, viewRules, type Listing } from './rules.js';
import { changeVocabularies, loadVocabularies, readToStore } from './vocabularies.js';

/** A policy to decompose, or with `against` to split. A rule set itself cannot change threads. */
export interface RuleSetRecipe extends PolicyUnderReading {
  readonly against?: readonly PolicyUnderReading[];
}

export interface MeaningUnderReading {
  readonly meaning: Meaning;
  readonly reading: Reading;
}

/** A policy that has been read, but not normalised. */
export type Resolved = Pick<ReadPolicy, 'policy' | 'reading' | 'written' | 'warnings'>;

/** Every question that needs no database. Input and answer are plain data, so any thread will do. */
export const QUESTIONS = {
  documentFromJson,
  loadVocabularies,
  readVocabulary: readToStore,
  changeVocabularies,

  resolve: batchJob(
    (reader) => (each) =>
      reader.attempt(async (): Promise<Resolved> => {
        const { policy, reading, written, warnings } = await reader.one(each);
        return { policy, reading, written, warnings };
      }),
  ),
  listPolicies: batchJob(
    (reader) => (each) =>
      reader.attempt(async () =>
        (await reader.all(each)).map((outcome) => ({
          index: outcome.position,
          uid: outcome.uid,
          text: 'read' in outcome ? describeOffer(outcome.read) : outcome.error.message,
        })),
      ),
  ),
  normalise: batchJob(
    (reader) => (each) => reader.attempt(async () => reader.resolve(await reader.one(each)).normal),
  ),
  describeTerms: batchJob(
    (reader) => (each) =>
      reader.attempt(async () => {
        const { policy, reading } = await reader.one(each);
        return describeTerms(policy, reading, reader.budget());
      }),
  ),

  relate: (operands: Pair<Operand>, { budget }: Allowance) => ask(relate, operands, budget),
  explain: explainRelation,
  differences: ([a, b]: Pair<Side>, { budget }: Allowance) => differences(a, b, budget),
  findings: ({ policy, reading }: PolicyUnderReading, { budget }: Allowance) =>
    findings(policy, reading, budget),
  findShared: (operands: Pair<Operand>, { budget }: Allowance) =>
    askOfDiagrams((a, b, own) => findShared(a.permitted, b.permitted, own), operands, budget) ??
    null,
  findOutside: (operands: Pair<Operand>, { budget }: Allowance) =>
    askOfDiagrams((a, b, own) => findOutside(a.permitted, b.permitted, own), operands, budget) ??
    null,
  intersection: ([a, b]: Pair<NormalPolicy>, { budget }: Allowance) =>
    withClauses(
      intersection(a.meaning, b.meaning, budget),
      (a.clauses ?? []).concat(b.clauses ?? []),
    ),
  difference: ([a, b]: Pair<NormalPolicy>, { budget }: Allowance) =>
    withClauses(difference(a.meaning, b.meaning, budget), a.clauses),

  evaluate(
    {
      meaning,
      policy,
      reading,
      events,
      ...options
    }: MeaningUnderReading & {
      policy: Policy;
      events: readonly Event[];
      unstatedDuties?: UnstatedDuties;
      withReasons?: boolean;
    },
    { limits, budget }: Allowance,
  ) {
    const facts = withTypedNames(events, policy).map((event) => readEvent(event, reading, limits));
    const linked = policy.links && followLinks(policy, reading, budget);
    const meant = linked ? normalise(linked, reading, budget).meaning : meaning;
    return evaluate(meant, facts, reading, budget, { policy: linked ?? policy, ...options });
  },

  countRules: (events: Events) => countRules(canonicalDiagram(events, 'ruleCount')),
  listRules: (listing: Listing & { events: Events }, { budget }: Allowance) =>
    viewRules(simpleRules(canonicalDiagram(listing.events, 'canonical rules')), listing, budget),
  summarise,
  describeMeanings: (meanings: readonly Meaning[]) => meanings.map(describeMeaning),
  describeObligations: (obligations: readonly Duty[]) =>
    obligations.map((duty) => ({ hash: duty.hash, text: describeDuty(duty) })),
  describeClauses: (clauses: readonly Clause[]) => clauses.map(describeClause),
  exportMeaning: (
    {
      normal,
      reading,
      ...options
    }: { normal: NormalPolicy; reading: Reading; format: Format; keep: RuleKind },
    { limits }: Allowance,
  ) => {
    const exported = exportMeaning(normal.meaning, reading, { ...options, limits });
    // A rule about an unknown name may have gone, as one that changes nothing.
    const unknown = normal.warnings.filter(isUnknownName);
    return lessClauses({ ...exported, warnings: [...exported.warnings, ...unknown] }, normal);
  },

  /** An intersection or difference has no rules as written, so its export stands for them. */
  async writeRules({ meaning, reading }: MeaningUnderReading, { limits }: Allowance) {
    const options = { format: 'JSON_LD', keep: 'PERMISSIONS', limits } as const;
    const plain = { ...reading, dialect: 'ODRL' } as const;
    const { document } = exportMeaning(meaning, plain, options);
    const { vocabulary, ...choices } = plain;
    return (await readPolicy(document, { reading: choices, vocabulary, limits })).policy;
  },

  countRuleSet: (recipe: RuleSetRecipe, allowance: Allowance) => ruleSetOf(recipe, allowance).count,
  listRuleSet(listing: Listing & { recipe: RuleSetRecipe }, allowance: Allowance) {
    const ruleSet = ruleSetOf(listing.recipe, allowance);
    const views = viewRules(conditionsOf(ruleSet), listing, allowance.budget);
    const listed = listRules(ruleSet, listing.first);
    return views.map((view, index) => ({ ...view, ...listed[index] }));
  },
  exportRuleSet: (
    { recipe, format }: { recipe: RuleSetRecipe; format: Format },
    allowance: Allowance,
  ) =>
    lessClauses(
      exportRuleSet(ruleSetOf(recipe, allowance), recipe.reading, { ...allowance, format }),
      recipe.policy,
    ),

  checkPolicy,
  checkPolicies,
  prepareRequest,
  checkCatalogue,
  listChoices,
  diffCatalogues,
  diffOffers,

  deduplicate(input: CatalogueInput, { limits, contexts }: Allowance) {
    const { format, reading, vocabulary, onProgress } = input;
    const document = 'json' in input ? documentFromJson(input.json) : input.document;
    return deduplicate(document, { format, reading, vocabulary, onProgress, limits, contexts });
  },
};

export function ruleSetOf({ policy, reading, against }: RuleSetRecipe, { budget }: Allowance) {
  return against ? split(policy, reading, against, budget) : decompose(policy, reading, budget);
}

/** An export holds rules alone, and says so where the policy has more. */
function lessClauses(exported: Export, { clauses }: { clauses?: readonly Clause[] }): Export {
  if (!clauses) return exported;
  const properties = [...new Set(clauses.map(({ property }) => shortName(property)))].join(', ');
  const message = `The export holds the rules alone, and not these clauses: ${properties}.`;
  return { ...exported, warnings: [...exported.warnings, { code: 'CLAUSES_LEFT_OUT', message }] };
}

function* conditionsOf(ruleSet: RuleSet) {
  for (const { conditions } of ruleSet.rules()) yield conditions;
}
