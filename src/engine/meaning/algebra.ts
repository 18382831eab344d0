import { ASSIGNEE, TARGET } from '../../model/index.js';
import { Budget } from '../budget.js';
import { Builder } from '../diagram/builder.js';
import { fingerprintOf } from '../diagram/hash.js';
import { edgesOf } from '../diagram/paths.js';
import { namesFor } from '../hierarchy/regions.js';
import type { Diagram, Duty, Meaning, NormalPolicy } from '../types.js';
import { strongestObligations } from './obligations.js';
import { hashTerms } from './terms.js';

/** What both permit, under the obligations of both: the greatest policy that both contain. */
export function intersection(a: Meaning, b: Meaning, budget = new Budget()): NormalPolicy {
  const builder = new Builder(budget);
  return derivedPolicy(
    builder.and(builder.adopt(a.permitted), builder.adopt(b.permitted)),
    strongestObligations([...a.obligations, ...b.obligations], budget),
    'no event is permitted by both policies',
  );
}

/** What `a` permits and `b` does not, under the obligations of `a`. */
export function difference(a: Meaning, b: Meaning, budget = new Budget()): NormalPolicy {
  const builder = new Builder(budget);
  return derivedPolicy(
    builder.minus(builder.adopt(a.permitted), builder.adopt(b.permitted)),
    a.obligations,
    'the other policy permits all that this one does',
  );
}

function derivedPolicy(
  permitted: Diagram,
  obligations: readonly Duty[],
  whyEmpty: string,
): NormalPolicy {
  // Obligations may name another subject, so with them the cautious choice is to keep it.
  const terms = obligations.length === 0 ? below(below(permitted, TARGET), ASSIGNEE) : permitted;
  return {
    meaning: { fingerprint: fingerprintOf(permitted, obligations), permitted, obligations },
    termsFingerprint: hashTerms(terms, obligations, []),
    warnings:
      permitted === false
        ? [{ code: 'PERMITS_NOTHING', message: `The policy permits nothing: ${whyEmpty}.` }]
        : [],
  };
}

function below(diagram: Diagram, role: string): Diagram {
  if (typeof diagram === 'boolean') return diagram;
  const [only, ...others] = edgesOf(diagram).filter(({ child }) => child !== false);
  const { dimension } = diagram;
  if (others.length > 0 || dimension.type !== 'role' || dimension.role !== role) return diagram;
  return only?.values.type === 'names' && namesFor(only.values, dimension.hierarchy)?.length === 1
    ? only.child
    : diagram;
}
