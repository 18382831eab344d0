import type { Problem } from '../../model/index.js';

/** Callers match on these, so none is ever renamed. Each is explained in docs/input.md. */
export const WARNING_CODES = [
  'ACTION_AS_RULE',
  'ACTION_SPELLING',
  'CLAUSE_KEPT',
  'COLLECTION_MEMBERS_UNKNOWN',
  'CONFLICT_STRATEGIES_DIFFER',
  'DATATYPE_SPELLING',
  'DATE_SPELLING',
  'EMPTY_LOGICAL_CONSTRAINT',
  'EMPTY_RULE',
  'IGNORED_PROPERTY',
  'JAVA_OBJECT_DUMP',
  'KEY_SPELLING',
  'LEFT_OPERAND_SPELLING',
  'LIST_IN_TEXT',
  'LOGICAL_CONSTRAINT_SPELLING',
  'MISPLACED_PROPERTY',
  'MISSING_ACTION',
  'MISSING_LEFT_OPERAND',
  'MIXED_CONSTRAINT',
  'NUMBER_SPELLING',
  'ODRL_21_CONSTRAINT',
  'OPERATOR_SPELLING',
  'POLICY_LEVEL_CONSTRAINT',
  'POLICY_LEVEL_DUTY',
  'POLICY_REPLACED',
  'TEMPLATE_PLACEHOLDER',
  'UNATTACHED_RULE',
  'UNKNOWN_DATATYPE',
  'UNKNOWN_OPERATOR',
  'UNKNOWN_PROPERTY',
  'UNKNOWN_TERM',
  'UNORDERED_VALUE',
  'VALIDITY_AS_CONSTRAINT',
  'VOCABULARY_IN_DOCUMENT',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
export type Warn = (code: WarningCode, message: string, path: string) => void;

const MESSAGES_PER_CODE = 20;

/** Keeps each message once, at its first place, so that a long document stays readable. */
export class Warnings {
  private readonly seen = new Map<WarningCode, Set<string>>();
  readonly problems: Problem[] = [];

  readonly add: Warn = (code, message, path) => {
    const messages = this.seen.get(code) ?? new Set();
    if (messages.has(message) || messages.size > MESSAGES_PER_CODE) return;
    this.seen.set(code, messages.add(message));
    if (messages.size > MESSAGES_PER_CODE) {
      this.problems.push({ code, message: 'Further warnings with this code are left out.' });
    } else {
      this.problems.push(path === '' ? { code, message } : { code, message, path });
    }
  };
}
