import { CC, COMMERCIAL_USE, ODRL } from './vocabulary.js';

const terms = (namespace: string, list: string): string[] =>
  list.split(/\s+/).map((term) => namespace + term);

// These tables are part of the fingerprint format: a change needs a new version prefix.
const INCLUDES: ReadonlyMap<string, readonly string[]> = new Map([
  [
    `${ODRL}use`,
    [
      ...terms(
        ODRL,
        `acceptTracking aggregate annotate anonymize archive attribute compensate concurrentUse
        delete derive digitize distribute ensureExclusivity execute grantUse include index inform
        install modify move nextPolicy obtainConsent play present print read reproduce reviewPolicy
        stream synchronize textToSpeech transform translate uninstall watermark`,
      ),
      ...terms(
        CC,
        `Attribution CommercialUse DerivativeWorks Distribution Notice Reproduction ShareAlike
        Sharing SourceCode`,
      ),
    ],
  ],
  [`${ODRL}transfer`, terms(ODRL, 'give sell')],
  [`${ODRL}play`, terms(ODRL, 'display')],
  [`${ODRL}reproduce`, terms(ODRL, 'extract')],
]);

const REPLACEMENTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    append: `${ODRL}modify`,
    appendTo: `${ODRL}modify`,
    write: `${ODRL}modify`,
    writeTo: `${ODRL}modify`,
    copy: `${ODRL}reproduce`,
    export: `${ODRL}transform`,
    license: `${ODRL}grantUse`,
    pay: `${ODRL}compensate`,
    attachPolicy: `${CC}Notice`,
    attachSource: `${CC}SourceCode`,
    shareAlike: `${CC}ShareAlike`,
    commercialize: `${CC}CommercialUse`,
    share: `${CC}Sharing`,
  }).map(([term, replacement]) => [ODRL + term, replacement]),
);

const UNREPLACED = terms(
  ODRL,
  'adHocShare extractChar extractPage extractWord lease lend preview secondaryUse',
);

const descendants = (action: string): string[] => [
  action,
  ...(INCLUDES.get(action) ?? []).flatMap(descendants),
];

/** Each action that includes others, widest first, with all that it covers in sorted order. */
export const BROAD_ACTIONS: ReadonlyMap<string, readonly string[]> = new Map(
  [...INCLUDES.keys()].map((action) => [action, descendants(action).sort()]),
);

/** Every action of the ODRL 2.2 vocabulary, deprecated ones too. */
export const KNOWN_ACTIONS: readonly string[] = [
  ...new Set([...[...BROAD_ACTIONS.values()].flat(), ...REPLACEMENTS.keys(), ...UNREPLACED]),
];

/** The ODRL vocabulary has published this spelling, and licences have copied it. */
const MISSPELT_COMMERCIAL_USE = `${CC}CommericalUse`;

/** The action that replaces a deprecated or misspelt one; any other action itself. */
export function currentAction(action: string): string {
  return action === MISSPELT_COMMERCIAL_USE ? COMMERCIAL_USE : (REPLACEMENTS.get(action) ?? action);
}

const PLACED_ACTIONS = new Set(KNOWN_ACTIONS);

/** True for an action whose place among ODRL's own is not known, such as a profile's. */
export function isOutsideAction(action: string): boolean {
  return !PLACED_ACTIONS.has(currentAction(action));
}

/** The sorted actions that `action` covers under the hierarchy, itself included. */
export function coveredActions(action: string): readonly string[] {
  const current = currentAction(action);
  return BROAD_ACTIONS.get(current) ?? [current];
}

/** Splits a set of actions into whole families, each named by its head, and the rest. */
export function foldActions(
  actions: readonly string[],
  broad = BROAD_ACTIONS,
): { families: string[]; rest: string[] } {
  const rest = new Set(actions);
  const families: string[] = [];
  for (const [head, members] of broad) {
    if (!members.every((member) => rest.has(member))) continue;
    families.push(head);
    for (const member of members) rest.delete(member);
  }
  return { families, rest: [...rest] };
}
