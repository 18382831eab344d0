import { MEANING_WARNING_CODES } from '../engine/index.js';
import type { Outcome, Problem } from '../model/index.js';
import { WARNING_CODES } from '../odrl/index.js';
import type { NewPolicy, StoredPolicy, Submitted } from '../store/index.js';
import type { Context } from './context.js';
import { rebuild } from './rebuild.js';

/** Stored policies as they would be written today. Nothing is written. */
export async function successorsOf(
  context: Context,
  stored: readonly Submitted[],
): Promise<Outcome<NewPolicy>[]> {
  const results = await rebuild(context, stored);

  // Today's reader may find other policies in a document, so that a place names another one.
  const displaced = stored.filter(({ policy: { uid, catalogue } }, at) => {
    const result = results[at]!;
    if (uid === undefined || catalogue !== undefined) return false;
    return 'problem' in result || result.value.details.uid !== uid;
  });
  const named = displaced.length > 0 ? await rebuild(context, displaced.map(pickedByUid)) : [];
  const byUid = new Map(displaced.map((each, at) => [each, named[at]!]));

  return stored.map((each, at) => {
    const second = byUid.get(each);
    const result = second && 'value' in second ? second : results[at]!;
    return 'problem' in result ? result : { value: successorOf(each, result.value) };
  });
}

function pickedByUid(stored: Submitted): Submitted {
  const submission = { ...stored.submission, uid: stored.policy.uid, position: undefined };
  return { ...stored, submission };
}

function successorOf({ policy, key }: Submitted, rebuilt: NewPolicy): NewPolicy {
  const labelled = { ...rebuilt, details: { ...rebuilt.details, labels: policy.labels } };
  return policy.catalogue === undefined ? labelled : asOffer(labelled, { ...policy, key });
}

type Offer = Pick<StoredPolicy, 'catalogue' | 'dataset' | 'title' | 'uid' | 'assigners'> & {
  readonly key: string;
  readonly warnings?: readonly Problem[];
};

const OF_THE_POLICY = new Set([
  ...WARNING_CODES,
  ...MEANING_WARNING_CODES,
  'VOCABULARY_NOT_APPLIED',
]);

/** An offer is stored as a document of its own. This adds what only its catalogue could tell. */
export function asOffer(policy: NewPolicy, offer: Offer): NewPolicy {
  const { key, catalogue, dataset, title, uid } = offer;
  const own = policy.details;
  const assigners = own.assigners.length > 0 ? own.assigners : offer.assigners;
  const arisesAgain = ({ code }: Problem) =>
    OF_THE_POLICY.has(code) || own.warnings.some((warning) => warning.code === code);
  const ofCatalogue = offer.warnings?.filter((warning) => !arisesAgain(warning)) ?? [];
  const warnings = [...ofCatalogue, ...own.warnings];
  return {
    ...policy,
    key,
    details: { ...own, catalogue, dataset, title, uid, assigners, warnings },
  };
}
