import { allowanceOf, nameRule, QUESTIONS } from '../core/index.js';
import { simpleRules, type NormalPolicy as NormalForm } from '../engine/index.js';
import type { Format, Problem } from '../model/index.js';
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
  /** Equal exactly when two policies are equivalent. */
  readonly fingerprint: string;
  /** Equal when two policies set the same terms, whatever their asset and parties. */
  readonly termsFingerprint: string;
  readonly permitsNothing: boolean;
  readonly ruleCount: number;
  /** In words. */
  readonly obligations: readonly string[];
  /** In words: what it says beside its rules, such as a jurisdiction. They count in the terms. */
  readonly clauses: readonly string[];
  readonly warnings: readonly Problem[];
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
  return present(content.normal(), content);
}

export function present(normal: NormalForm, { reading, limits }: Content): NormalPolicy {
  const { meaning, termsFingerprint, warnings, clauses = [] } = normal;
  return {
    fingerprint: meaning.fingerprint,
    termsFingerprint,
    permitsNothing: meaning.permitted === false,
    ruleCount: QUESTIONS.countRules(meaning.permitted),
    obligations: QUESTIONS.describeObligations(meaning.obligations).map(({ text }) => text),
    clauses: QUESTIONS.describeClauses(clauses),
    warnings,
    *rules() {
      for (const rule of simpleRules(meaning.permitted)) yield nameRule(rule);
    },
    export(options: ExportOptions = {}) {
      const { format, keep } = checkExportOptions(options, ['format', 'keep']);
      const input = { normal, reading, format, keep };
      return QUESTIONS.exportMeaning(input, allowanceOf({ limits })) as Export<never>;
    },
  };
}
