import { ANY_EVENT, ODRL, type Problem, type Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { readActions } from './action.js';
import { readConstraints } from './constraint.js';
import { has, isBlank } from './description.js';
import { isGeneral } from './descriptive.js';
import { readEntity, readRoleName } from './entity.js';
import { ROLE_KEYS, SUBJECT_KEYS } from './keys.js';
import { localName, quote } from './messages.js';
import { isTerm } from './name.js';
import { invalid, itemsOf, type Item, type Part, type Session } from './session.js';
import { describingKeys, keepProperty, keepUnknown, shape } from './unknown.js';

export type RuleKind = 'permission' | 'prohibition' | 'duty';

const NAMING_KEYS = ['uid', 'type', 'edctype'];

const kind = (dutyKey: string, classes: string) => ({
  dutyKey,
  shape: shape(['action', 'constraint', 'refinement', dutyKey, ...SUBJECT_KEYS], `Rule ${classes}`),
});
const KINDS = {
  permission: kind('duty', 'Permission'),
  prohibition: kind('remedy', 'Prohibition'),
  duty: kind('consequence', 'Duty Obligation Remedy Consequence'),
};

export function readRule(
  session: Session,
  item: Item,
  ruleKind: RuleKind,
  isDutyOfRule = false,
): Rule {
  const part = session.describeOrFind(item);
  const { path } = part;
  const standIn = actionAsRule(session, item, part);
  if (standIn) return standIn;
  if (!has(part, 'action')) checkDescribed(session, part, ruleKind, item.path);
  session.reportKeys(part);
  if (has(part, 'refinement')) {
    const message = 'A "refinement" on a rule is read as a constraint of the rule.';
    session.warn('MISPLACED_PROPERTY', message, path);
  }
  const { dutyKey, shape } = KINDS[ruleKind];
  return session.within(part, ruleKind, () => {
    const { actions, targets, assignees, assigners, roles } = readSubject(session, part);
    const listed = readConstraints(session, part, 'constraint', 'refinement');
    return {
      path,
      uid: uidOf(session, part),
      actions,
      targets,
      assignees,
      assigners,
      roles,
      listed: ruleKind === 'prohibition' && listed.length > 1 ? listed.length : undefined,
      constraints: [
        ...listed,
        ...keepUnknown(session, part, shape),
        ...proseOnly(part, isDutyOfRule).map((key) => keepProperty(session, part, key)),
      ],
      duties: itemsOf(part, dutyKey).map((duty) => {
        const rule = readRule(session, duty, 'duty', true);
        reportGaps(session, rule);
        return rule;
      }),
    };
  });
}

/** An id such as `<#duty>` is local to its document; the `odrl:uid` is what others know it by. */
function uidOf(session: Session, part: Part): string | undefined {
  const [item] = itemsOf(part, 'uid');
  const text = item ? (item.term.type === 'literal' ? item.term.text : item.term.id) : part.id;
  if (text === undefined || isBlank(text)) return undefined;
  return session.names.resolve(text, 'thing', item?.prefixes).name;
}

/** The actions, assets and parties of a rule, or those that a policy gives all of its rules. */
export function readSubject(session: Session, part: Part): Omit<Rule, 'constraints' | 'duties'> {
  const { actions, lifted } = readActions(session, part);
  const items = (key: string) => lifted.get(key) ?? itemsOf(part, key);
  const entities = (key: string) => flatMap(items(key), (item) => readEntity(session, item));
  return {
    actions,
    targets: entities('target'),
    assignees: entities('assignee'),
    assigners: entities('assigner'),
    roles: ROLE_KEYS.filter((key) => lifted.has(key) || has(part, key)).map((key) => ({
      role: ODRL + key,
      names: [...new Set(flatMap(items(key), (item) => readRoleName(session, item)))],
    })),
  };
}

/** Warns about a finished rule that is wider than its author may think. */
export function reportGaps(session: Session, rule: Rule): void {
  const { path = '', actions, targets, assignees, roles, constraints, duties } = rule;
  if (actions.length > 0) return;
  if ([targets, assignees, roles, constraints, duties].every((list) => list.length === 0)) {
    session.warn('EMPTY_RULE', 'This rule says nothing, so it covers every event.', path);
  } else {
    session.warn('MISSING_ACTION', 'A rule without an action covers every action.', path);
  }
}

/** A rule with an IRI, a type and no more may have its text elsewhere. A bare reference lacks it. */
function checkDescribed(session: Session, part: Part, ruleKind: RuleKind, path: string): void {
  if ([...part.properties.keys()].some((key) => !NAMING_KEYS.includes(key) && has(part, key)))
    return;
  const { id, types, properties } = part;
  const isLabelled = id !== undefined && session.isJson && types.length === 0;
  if (isBlank(id) && !isLabelled && !has(part, 'uid')) return;
  const isTyped = types.some((type) =>
    KINDS[ruleKind].shape.classes.has(localName(type).toLowerCase()),
  );
  if (properties.size === 0 && !isTyped) {
    throw invalid(`The ${ruleKind} ${quote(id ?? '')} is named but not described.`, path);
  }
  session.isIncomplete = true;
  const message = `This rule has ${WITHOUT_TEXT}, so it covers every event. Its text may be elsewhere.`;
  session.warn('EMPTY_RULE', message, part.path);
}

/** A stored policy shows that it is incomplete only by these words in its warning. */
const WITHOUT_TEXT = 'only a name and a type';

export const isRuleWithoutText = ({ code, message }: Problem): boolean =>
  code === 'EMPTY_RULE' && message.includes(WITHOUT_TEXT);

/**
 * A rule that has nothing but a description is told from others by that description. So is the duty
 * of a rule when it has no action, since the policy cannot give it one.
 */
function proseOnly(part: Part, isDutyOfRule: boolean): string[] {
  if (has(part, 'action')) return [];
  const prose = describingKeys(part);
  const saysNoMore = (key: string) =>
    key === 'uid' || !has(part, key) || prose.includes(key) || isGeneral(key);
  return isDutyOfRule || [...part.properties.keys()].every(saysNoMore) ? prose : [];
}

/** `odrl:permission odrl:read` is a permission to read. */
function actionAsRule(session: Session, item: Item, part: Part): Rule | undefined {
  if (isBlank(part.id) || has(part, 'action')) return undefined;
  const { name } = session.names.resolve(part.id ?? '', 'action', item.prefixes);
  if (!isTerm(name, 'action') && !part.types.includes(`${ODRL}Action`)) return undefined;
  const message = `The action ${quote(name)} stands where a rule is due. It is read as a rule with that action.`;
  session.warn('ACTION_AS_RULE', message, item.path);
  const rule = { ...part, properties: new Map([['action', [item.term]]]), prefixes: item.prefixes };
  return { ...ANY_EVENT, path: item.path, ...readSubject(session, rule) };
}
