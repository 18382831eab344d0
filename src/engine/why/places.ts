import { ANY_EVENT, type Problem, type Rule } from '../../model/index.js';

/** How a sentence names another rule. */
export function placeOf(rule: Rule): string {
  if (rule === ANY_EVENT) return 'what is permitted by default';
  return rule.uid ?? (rule.path || 'another rule');
}

/** A problem at a rule's path, whose message ends with the rule's uid. */
export function about({ path, uid }: Rule, code: string, message: string): Problem {
  const whole = uid === undefined ? message : `${message} Its uid is ${uid}.`;
  return path ? { code, message: whole, path } : { code, message: whole };
}
