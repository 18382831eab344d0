import { ASSIGNEE, TARGET } from '../../model/index.js';
import { Budget } from '../budget.js';
import { Builder } from '../diagram/builder.js';
import { fingerprintOf } from '../diagram/hash.js';
import { edgesOf } from '../diagram/paths.js';
import { FormulaBuilder } from '../formula/builder.js';
import { isDiagram } from '../formula/events.js';
import { namesFor } from '../hierarchy/regions.js';
import { DIAGRAM_STEPS } from '../normalise.js';
import type { Diagram, Duty, Meaning, NormalPolicy, Sense } from '../types.js';
import { strongestObligations } from './obligations.js';
import { hashTerms } from './terms.js';
import { writtenMeaning } from './written-meaning.js';

/** What both permit, under the obligations of both: the greatest policy that both contain. */
export function intersection(a: Sense, b: Sense, budget = new Budget()): NormalPolicy {
  const obligations = strongestObligations([...a.obligations, ...b.obligations], budget);
  return combine('and', a, b, obligations, budget);
}

/** What `a` permits and `b` does not, under the obligations of `a`. */
export function difference(a: Sense, b: Sense, budget = new Budget()): NormalPolicy {
  return combine('minus', a, b, a.obligations, budget);
}

const WHY_EMPTY = {
  and: 'no event is permitted by both policies',
  minus: 'the other policy permits all that this one does',
};

function combine(
  operation: keyof typeof WHY_EMPTY,
  { permitted: a }: Sense,
  { permitted: b }: Sense,
  obligations: readonly Duty[],
  budget: Budget,
): NormalPolicy {
  function derived(meaning: Meaning, termsFingerprint: string): NormalPolicy {
    const message = `The policy permits nothing: ${WHY_EMPTY[operation]}.`;
    const warnings = meaning.permitted === false ? [{ code: 'PERMITS_NOTHING', message }] : [];
    return { meaning, termsFingerprint, warnings };
  }
  function asDiagram(permitted: Diagram, builder: Builder): NormalPolicy {
    // Obligations may name another subject, so with them the cautious choice is to keep it.
    const terms = obligations.length === 0 ? below(below(permitted, TARGET), ASSIGNEE) : permitted;
    const fingerprint = fingerprintOf(permitted, obligations, builder);
    const meaning = { fingerprint, permitted, obligations };
    return derived(meaning, hashTerms(terms, obligations, [], builder));
  }

  const canonical =
    isDiagram(a) &&
    isDiagram(b) &&
    budget.attempt(Math.max(DIAGRAM_STEPS, budget.limit), (own) => {
      const builder = new Builder(own);
      return asDiagram(builder[operation](builder.adopt(a), builder.adopt(b)), builder);
    });
  if (canonical) return canonical;
  const builder = new FormulaBuilder(budget);
  const meaning = writtenMeaning(builder[operation](a, b), obligations, builder);
  return typeof meaning.permitted === 'boolean'
    ? asDiagram(meaning.permitted, new Builder(budget))
    : derived(meaning, hashTerms(meaning.permitted, obligations, [], builder));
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
