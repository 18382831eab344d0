import { allowanceOf, isUnwieldy, nameRule, QUESTIONS } from '../core/index.js';
import {
  canonicalDiagram,
  isCanonical,
  simpleRules,
  type NormalPolicy as NormalForm,
} from '../engine/index.js';
import { OdrlError, type Format, type Problem } from '../model/index.js';
import { once } from '../values/index.js';
import { checkExportOptions } from './options.js';
import { contentOf, refuseOptions, type Content, type Policy } from './read.js';

export interface SimpleRule {
  readonly hash: string;
  /** For people; its wording may change. */
  readonly text: string;
}

export interface ExportOptions<As extends Format = Format> {
  /** JSON_LD unless given. */
  readonly format?: As;
  /** PERMISSIONS unless given. */
  readonly keep?: 'PERMISSIONS' | 'PROHIBITIONS';
}

export interface Export<As extends Format = Format> {
  /** A JSON value for JSON_LD, and text for the other formats. */
  readonly document: As extends 'JSON_LD' ? object : string;
  /** Where plain ODRL could not say a rule. */
  readonly warnings: readonly Problem[];
}

export interface NormalPolicy {
  /** Equal only when two policies are equivalent, and always then if both are canonical. */
  readonly fingerprint: string;
  /** False when the policy is too large for the canonical form. `ruleCount`, `rules` and `export` then throw. */
  readonly canonical: boolean;
  /** Equal when two policies set the same terms, whatever their asset and parties. */
  readonly termsFingerprint: string;
  readonly permitsNothing: boolean;
  readonly ruleCount: number;
  /** In words. */
  readonly obligations: readonly string[];
  /** In words: what it says beside its rules, such as a jurisdiction. They count in the terms. */
  readonly clauses: readonly string[];
  readonly warnings: readonly Problem[];
  /** Rules and constraints that do nothing. They are looked for when this is first read. */
  readonly findings: readonly Problem[];
  /** For people: the first (100 unless given) of a short list of rules, which may overlap. */
  summary(first?: number): SimpleRule[];
  /** The canonical, pairwise disjoint rules. They are made one by one, as there can be millions. */
  rules(): IterableIterator<SimpleRule>;
  /** The rules and obligations as ODRL, which reads back to the same fingerprint. */
  export(options?: ExportOptions<'JSON_LD'>): Export<'JSON_LD'>;
  export<As extends Format>(options: ExportOptions & { readonly format: As }): Export<As>;
  export(options?: ExportOptions): Export;
}

/** The canonical form of a policy, which depends on its meaning alone. */
export function normalise(policy: Policy): NormalPolicy;
export function normalise(policy: Policy, extra?: unknown): NormalPolicy {
  refuseOptions(extra);
  const content = contentOf(policy);
  return present(content.normal(), content, content);
}

export function present(
  normal: NormalForm,
  { reading, limits }: Content,
  written?: Content,
): NormalPolicy {
  const { meaning, termsFingerprint, warnings, clauses = [] } = normal;
  const canonical = isCanonical(meaning);
  const ruleCount = once(() => QUESTIONS.countRules(meaning.permitted));
  const findings = once(() =>
    written ? QUESTIONS.findings(written, allowanceOf({ limits })) : [],
  );
  const presented: NormalPolicy = {
    fingerprint: meaning.fingerprint,
    canonical,
    termsFingerprint,
    permitsNothing: meaning.permitted === false,
    get ruleCount() {
      return ruleCount();
    },
    obligations: QUESTIONS.describeObligations(meaning.obligations).map(({ text }) => text),
    clauses: QUESTIONS.describeClauses(clauses),
    warnings,
    get findings() {
      return findings();
    },
    summary(first = 100) {
      if (first !== Infinity && !(Number.isInteger(first) && first >= 0)) {
        throw new OdrlError('BAD_USER_INPUT', 'Expected a number of rules, from 0.', 'first');
      }
      const request = { events: meaning.permitted, first, withConditions: false };
      return QUESTIONS.summarise(
        isUnwieldy(meaning) ? { ...request, written } : request,
        allowanceOf({ limits }),
      ).map(({ hash, text }) => ({ hash, text }));
    },
    *rules() {
      const diagram = canonicalDiagram(meaning.permitted, 'canonical rules');
      for (const rule of simpleRules(diagram)) yield nameRule(rule);
    },
    export(options: ExportOptions = {}) {
      const { format, keep } = checkExportOptions(options, ['format', 'keep']);
      const input = { normal, reading, format, keep };
      return QUESTIONS.exportMeaning(input, allowanceOf({ limits })) as Export<never>;
    },
  };
  // Copying or printing the object must not throw.
  Object.defineProperty(presented, 'findings', { enumerable: false });
  return Object.defineProperty(presented, 'ruleCount', { enumerable: canonical });
}
