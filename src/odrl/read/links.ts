import { liesBelow, namesWithin } from '../../engine/index.js';
import {
  ACTION,
  ASSIGNEE,
  coveredActions,
  currentAction,
  namesUsedBy,
  shortName,
  TARGET,
  type Link,
  type Policy,
  type Reading,
} from '../../model/index.js';
import { append } from '../../values/index.js';
import type { Term } from '../graph/graph.js';
import { isBlank, type Description } from './description.js';
import type { Session } from './session.js';

export const LINK_KEYS = ['includedIn', 'implies', 'partOf'] as const;

/** What a document says about how names relate, by each name concerned. */
export class DocumentLinks {
  #byName: Map<string, Link[]> | undefined;

  constructor(private readonly holders: readonly Description[]) {}

  /** The links that can be reached from the names that a policy uses, also through a vocabulary. */
  about(policy: Policy, session: Session, reading?: Reading): Link[] {
    if (this.holders.length === 0) return [];
    const byName = (this.#byName ??= this.#index(session));
    const names = namesUsedBy(policy);
    const found = new Set<Link>();
    const follow = (fresh: Set<string>) => {
      for (const name of fresh) {
        names.add(name);
        for (const link of byName.get(name) ?? []) {
          session.spend(1, '');
          found.add(link);
          fresh.add(link.from).add(link.to);
        }
      }
    };
    follow(names);
    const near = found.size;
    const operands = [ACTION, ASSIGNEE, TARGET, ...(reading?.vocabulary?.byOperand.keys() ?? [])];
    for (let known = 0; reading && known < names.size;) {
      known = names.size;
      const others = [...byName.keys()].filter((name) => !names.has(name));
      follow(new Set(operands.flatMap((operand) => namesWithin(operand, others, names, reading))));
    }
    return [...found].map((link, at) => (at < near ? link : { ...link, isRemote: true }));
  }

  #index({ names }: Session): Map<string, Link[]> {
    const byName = new Map<string, Link[]>();
    for (const { id, properties, prefixes } of this.holders) {
      const naming = ['value', 'uid', 'type'].map((key) => properties.get(key)?.[0]);
      const subject = isBlank(id) ? textOf(naming.find(Boolean)) : id;
      for (const relation of LINK_KEYS) {
        const position = relation === 'partOf' ? 'thing' : 'action';
        for (const object of (properties.get(relation) ?? []).map(textOf)) {
          if (subject === undefined || object === undefined) continue;
          const resolve = (text: string) => names.resolve(text, position, prefixes).name;
          const link = { from: resolve(subject), relation, to: resolve(object) };
          if (isKnown(link)) continue;
          append(byName, link.from, link);
          append(byName, link.to, link);
        }
      }
    }
    return byName;
  }
}

function textOf(term: Term | undefined): string | undefined {
  if (term?.type !== 'node') return term?.text;
  return isBlank(term.id) ? textOf(term.properties.get('uid')?.[0]) : term.id;
}

/** A document may repeat a part of the ODRL vocabulary. */
const isKnown = ({ from, relation, to }: Link): boolean =>
  from === to || (relation === 'includedIn' && coveredActions(to).includes(currentAction(from)));

/** A link does not say which operand it is about, so a vocabulary must have it for assets and parties. */
function isInVocabulary({ from, relation, to }: Link, reading: Reading): boolean {
  if (relation === 'implies') return false;
  const roles = relation === 'includedIn' ? [ACTION] : [TARGET, ASSIGNEE];
  return roles.every((role) => liesBelow(role, from, to, reading));
}

export function reportLinks(session: Session, links: readonly Link[], reading?: Reading): void {
  const [first, ...others] = links.filter(
    (link) => !link.isRemote && !(reading && isInVocabulary(link, reading)),
  );
  if (!first) return;
  const said = `${shortName(first.from)} ${first.relation} ${shortName(first.to)}`;
  const more = others.length > 0 ? `, and ${others.length} more like it` : '';
  const message = `The document says ${JSON.stringify(said)}${more}. Evaluation follows that, but comparison takes the names as unrelated. A vocabulary that says it would settle this.`;
  session.warn('VOCABULARY_IN_DOCUMENT', message, '');
}
