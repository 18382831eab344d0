import { describeDuty, describeRule } from '../engine/words/describe.js';
import { hashRule } from '../engine/diagram/hash.js';
import { countRules, simpleRules } from '../engine/diagram/paths.js';
import type * as engine from '../engine/types.js';
import type { Problem } from '../model/problem.js';
import type { Format } from '../odrl/graph/graph.js';
import { exportMeaning } from '../odrl/write/index.js';
import { checkChoice, FORMATS } from './options.js';
import { contentOf, type Content, type Policy } from './read.js';

export interface SimpleRule {
  readonly hash: string;
  /** For people; its wording may change. */
  readonly text: string;
}

export interface ExportOptions {
  /** JSON_LD unless given. */
  readonly format?: Format;
  /** PERMISSIONS unless given. */
  readonly keep?: 'PERMISSIONS' | 'PROHIBITIONS';
}

export interface Export {
  /** A JSON value for JSON_LD, and text for the other formats. */
  readonly document: string | object;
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
  readonly warnings: readonly Problem[];
  /** The canonical, pairwise disjoint rules. They are made one by one, as there can be millions. */
  rules(): IterableIterator<SimpleRule>;
  /** The rules and obligations as ODRL, which reads back to the same fingerprint. */
  export(options?: ExportOptions): Export;
}

/** The canonical form of a policy, which depends on its meaning alone. */
export function normalise(policy: Policy): NormalPolicy {
  const content = contentOf(policy);
  return present(content.normal(), content);
}

export function present(
  { meaning, termsFingerprint, warnings }: engine.NormalPolicy,
  { reading, limits }: Content,
): NormalPolicy {
  return {
    fingerprint: meaning.fingerprint,
    termsFingerprint,
    permitsNothing: meaning.permitted === false,
    ruleCount: countRules(meaning.permitted),
    obligations: meaning.obligations.map((duty) => describeDuty(duty)),
    warnings,
    *rules() {
      for (const rule of simpleRules(meaning.permitted)) yield presentRule(rule);
    },
    export({ format = 'JSON_LD', keep = 'PERMISSIONS' } = {}) {
      checkChoice('format', format, FORMATS);
      checkChoice('keep', keep, ['PERMISSIONS', 'PROHIBITIONS']);
      return exportMeaning(meaning, reading, { format, keep, limits });
    },
  };
}

export function presentRule(rule: engine.SimpleRule): SimpleRule {
  return { hash: hashRule(rule), text: describeRule(rule) };
}
