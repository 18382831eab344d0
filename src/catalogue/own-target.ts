import { normalise, withImpliedPermission, type Budget, type Side } from '../engine/index.js';
import type { Rule } from '../model/index.js';

// An offer is read without a target that only repeats its dataset, so that datasets can share it.
// Beside an offer that names a target, that would pass for "any target".

const hasTarget = ({ targets }: Rule): boolean => targets.length > 0;

export const namesTarget = ({ policy }: Side): boolean =>
  policy.permissions.some(hasTarget) || policy.prohibitions.some(hasTarget);

/** The offer with its dataset as the target where it names none. */
export function withOwnTarget(side: Side, dataset: string, budget: Budget): Side {
  const written = withImpliedPermission(side.policy, side.reading);
  const targets = [{ name: dataset, refinements: [] }];
  const aimed = (rules: readonly Rule[]) =>
    rules.map((rule) => (hasTarget(rule) ? rule : { ...rule, targets }));
  const policy = {
    ...written,
    permissions: aimed(written.permissions),
    // In an offer with other targets, these hold for them too.
    ...(!namesTarget(side) && {
      prohibitions: aimed(written.prohibitions),
      obligations: aimed(written.obligations),
    }),
  };
  const { meaning, termsFingerprint } = normalise(policy, side.reading, budget);
  return { ...side, policy, normal: { ...side.normal, meaning, termsFingerprint } };
}
