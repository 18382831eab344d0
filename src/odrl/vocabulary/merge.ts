import { buildHierarchy, type Source } from '../../engine/index.js';
import {
  ACTION,
  BROAD_ACTIONS,
  currentAction,
  isOutsideAction,
  limitExceeded,
  type Hierarchy,
  type Vocabulary,
  type VocabularyStatements,
} from '../../model/index.js';
import { sha256 } from '../../values/index.js';
import { Names } from '../read/names.js';
import { Collector, MOST_NAMES } from './collector.js';

/** A vocabulary counts once for each different hierarchy that it is part of. */
const MOST_MERGED = 5 * MOST_NAMES;

/** One hierarchy for each operand, of all the vocabularies that are about it. */
export function mergeVocabularies(all: readonly VocabularyStatements[]): Vocabulary | undefined {
  if (all.length === 0) return undefined;
  const built = new Map<string, Hierarchy>();
  let size = 0;
  const build = (sources: readonly Source[]): Hierarchy => {
    for (const { names } of sources) size += names.length;
    if (size <= MOST_MERGED) return buildHierarchy(sources);
    throw limitExceeded('on merged names', MOST_MERGED, 'The size of the vocabularies together');
  };
  const about = (operand?: string) =>
    all.filter(({ operands }) => !operands || operands.some((each) => each === operand));
  const merge = (sources: readonly Source[]): Hierarchy => {
    const key = sources.map((source) => all.indexOf(source)).join();
    if (!built.has(key)) built.set(key, build(sources));
    return built.get(key)!;
  };

  const byOperand = new Map<string, Hierarchy>();
  const actions = about(ACTION).map(asActions);
  if (actions.some(({ names }) => !names.every(isOutsideAction))) {
    byOperand.set(ACTION, build([...actions, odrlActions()]));
  }
  for (const operand of all.flatMap(({ operands }) => operands ?? [])) {
    if (!byOperand.has(operand)) byOperand.set(operand, merge(about(operand)));
  }
  const general = about();
  return {
    key: sha256([...new Set(all.map(keyOf))].sort().join()),
    byOperand,
    ...(general.length > 0 && { general: merge(general) }),
  };
}

export const keyOf = ({
  names,
  broader,
  same,
  operands,
  inclusive,
}: VocabularyStatements): string =>
  sha256(JSON.stringify([names, broader, same, operands, inclusive]));

/** As an action, `use` is ODRL's, and a deprecated action is its replacement. */
function asActions(statements: VocabularyStatements): VocabularyStatements {
  const resolver = new Names([]);
  const names = statements.names.map((name) =>
    currentAction(resolver.resolve(name, 'action').name),
  );
  const broader: number[] = [];
  for (let at = 0; at < statements.broader.length; at += 2) {
    const [narrow, broad] = [statements.broader[at]!, statements.broader[at + 1]!];
    if (narrow === broad || names[narrow] !== names[broad]) broader.push(narrow, broad);
  }
  return { ...statements, names, broader };
}

function odrlActions(): Source {
  const collector = new Collector();
  for (const [head, members] of BROAD_ACTIONS) {
    for (const member of members) if (member !== head) collector.relate(member, 'broader', head);
  }
  return { ...collector.said(), inclusive: false, isBuiltIn: true };
}
