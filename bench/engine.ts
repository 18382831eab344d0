// The engine against Z3 and against the paper's split-and-match, and its growth with the number of
// rules. Needs no database. Every answer that is timed is also checked.
// It is bundled rather than run by tsx, whose naming of closures would be timed as the engine.
import assert from 'node:assert/strict';
import { cpus } from 'node:os';
import { init, killThreads } from 'z3-solver';
import { allowanceOf, QUESTIONS, type Operand } from '../src/core/index.js';
import { Budget } from '../src/engine/budget.js';
import { relate } from '../src/engine/decide/compare.js';
import { normalise } from '../src/engine/normalise.js';
import type { Relation } from '../src/engine/types.js';
import { DEFAULT_LIMITS } from '../src/model/limits.js';
import type { AtomicConstraint, Constraint, Policy, Rule } from '../src/model/policy.js';
import { DEFAULT_READING as reading } from '../src/model/reading.js';
import { ODRL } from '../src/model/vocabulary.js';
import { splitAndMatch } from '../src/paper/split-and-match.js';
import { threeQuestions } from './smt.js';

type Pair = readonly [Policy, Policy];

let state = 20_260_101;
/** A whole number below `bound`, from a seeded Lehmer generator. */
const below = (bound: number) => (state = (state * 48_271) % 2_147_483_647) % bound;
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

const compared = (operand: string, operator: string, value: number | string): Constraint => ({
  type: 'atomic',
  operand: `http://example.org/${operand}`,
  operator: ODRL + operator,
  values: [
    typeof value === 'number'
      ? { kind: 'number', at: String(value) }
      : { kind: 'name', text: value },
  ],
});
const range = (attribute: number, low: number, high: number) => [
  compared(`a${attribute}`, 'gteq', low),
  compared(`a${attribute}`, 'lteq', high),
];
const rule = (action: string, target: number, constraints: Constraint[]): Rule => ({
  actions: [{ name: ODRL + action, refinements: [] }],
  targets: [{ name: `http://example.org/asset/${target}`, refinements: [] }],
  assignees: [],
  assigners: [],
  roles: [],
  constraints,
  duties: [],
});
const policy = (permissions: Rule[], prohibitions: Rule[] = []): Policy => ({
  assigners: [],
  permissions,
  prohibitions,
  obligations: [],
});

/** One to three constraints among three numbers and a purpose. */
function ordinaryRule(target: number): Rule {
  const constraints = times(1 + below(3), () =>
    below(4) === 0
      ? compared('purpose', below(3) === 0 ? 'neq' : 'eq', `purpose${below(3)}`)
      : compared(`a${below(3)}`, ['lt', 'lteq', 'gt', 'gteq'][below(4)]!, below(100)),
  );
  return rule(['read', 'print'][below(2)]!, target, constraints);
}

/** One to five rules a side. Half of the pairs share rules, so that containment occurs. */
function smallPair(): Pair {
  const small = () => {
    const rules = times(1 + below(5), () => ordinaryRule(below(2)));
    return rules.length > 1 && below(4) === 0
      ? policy(rules.slice(1), rules.slice(0, 1))
      : policy(rules);
  };
  const left = small();
  return [left, below(2) === 0 ? small() : policy(left.permissions.slice(below(2)))];
}

/** One rule a side, with the right's range inside the left's on each of six attributes. */
function nestedPair(): Pair {
  const side = (low: number, high: number) =>
    policy([rule('read', 0, times(6, (a) => range(a, low + below(20), high + below(20))).flat())]);
  return [side(0, 80), side(20, 60)];
}

/** All rules have one action and target, and wide ranges on four of eight attributes. */
function densePair(size: number): Pair {
  const dense = () => {
    const attributes = times(8, (a) => a);
    const chosen = times(4, () => attributes.splice(below(attributes.length), 1)[0]!);
    return rule(
      'read',
      0,
      chosen.flatMap((a) => range(a, below(50), 50 + below(50))),
    );
  };
  return [policy(times(size, dense)), policy(times(size, dense))];
}

/** The same events in other words: each rule is cut in two across one of its ranges, and shuffled. */
function rewordedPair(size: number): Pair {
  const [left] = densePair(size);
  const halves = left.permissions.flatMap((whole) => {
    const { operand } = whole.constraints[2 * below(4)] as AtomicConstraint;
    const cut = 40 + below(20);
    return ['lt', 'gteq'].map((operator) => {
      const half = compared(operand.slice(operand.lastIndexOf('/') + 1), operator, cut);
      return { ...whole, constraints: [...whole.constraints, half] };
    });
  });
  return [left, policy(times(halves.length, () => halves.splice(below(halves.length), 1)[0]!))];
}

/** One permission for each territory, with a price of its own; the right has one territory fewer. */
function priceLists(size: number): Pair {
  const prices = times(size, (at) => ({
    ...rule('distribute', 0, [compared('spatial', 'isPartOf', `territory${at}`)]),
    duties: [{ ...rule('compensate', 0, [compared('payAmount', 'eq', 100 + at)]), targets: [] }],
  }));
  return [policy(prices), policy(prices.toSpliced(below(size), 1).reverse())];
}

/** Whether only the left permits some event, only the right does, and both do. */
function answer([left, right]: readonly Operand[]): boolean[] {
  const allowance = allowanceOf({ limits: DEFAULT_LIMITS });
  const { relation, overlaps } = QUESTIONS.relate([left!, right!], allowance);
  const lacks = (within: Relation) => relation !== 'EQUIVALENT' && relation !== within;
  return [lacks('CONTAINED_IN'), lacks('CONTAINS'), overlaps];
}

/** From the parsed policies, as `comparePolicies { relation overlaps }` does. Nothing is kept. */
const askEngine = (pair: Pair) => answer(pair.map((side) => ({ policy: side, reading })));
const meaningOf = (side: Policy) => normalise(side, reading).meaning;

const { Z3, em } = await init();
const context = Z3.mk_context(Z3.mk_config());

/**
 * One warm context, and one call for all three questions. The call is made on this thread: the
 * package's asynchronous wrapper adds a wait, and at times its worker reads a damaged script.
 */
function askZ3([left, right]: Pair): boolean[] {
  const script = [context, threeQuestions(left, right)];
  const output: string = em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], script);
  assert.match(output, /^((un)?sat\n){3}$/);
  return output
    .trim()
    .split('\n')
    .map((line) => line === 'sat');
}

/**
 * The median over `rounds` passes of the mean milliseconds per input, after a pass to warm up. It is
 * processor time on all threads, which other work on the machine disturbs least.
 */
function measure<Input, Answer>(
  inputs: readonly Input[],
  ask: (input: Input) => Answer,
  rounds: number,
) {
  const pass = () => {
    const start = process.cpuUsage();
    const answers = inputs.map(ask);
    const { user, system } = process.cpuUsage(start);
    return { answers, ms: (user + system) / 1000 / inputs.length };
  };
  const { answers } = pass();
  const means: number[] = [];
  while (means.length < rounds) means.push(pass().ms);
  return { answers, ms: means.sort((a, b) => a - b)[rounds >> 1]! };
}

const figure = (value: number) => Number(value.toPrecision(3)).toLocaleString('en');
const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);
const header = (...cells: string[]) => {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
};
const verdict = (met: boolean) => (met ? 'met' : 'MISSED');

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, ${Z3.get_full_version()}`,
);
header('Measure', 'Engine', 'Against', 'Ratio', 'Target');

{
  const pairs = times(500, smallPair);
  const race = () => {
    const engine = measure(pairs, askEngine, 15);
    const z3 = measure(pairs, askZ3, 3);
    assert.deepEqual(engine.answers, z3.answers);
    const ratio = z3.ms / engine.ms;
    const cells = [`${figure(engine.ms)} ms`, `Z3 ${figure(z3.ms)} ms`, `${figure(ratio)}× faster`];
    return { z3, ratio, cells };
  };
  const { z3, ratio, cells } = race();
  row('Comparing policies of up to 5 rules', ...cells, `≥ 60×: ${verdict(ratio >= 60)}`);
  // The first race still pays for the compiler's threads.
  row('The same, both timed a second time', ...race().cells, 'none');

  const stored = measure(
    pairs.map((pair) => pair.map(meaningOf)),
    answer,
    101,
  );
  const gain = `${figure(z3.ms / stored.ms)}× faster`;
  row(
    'The same, already normalised as in a search',
    `${figure(stored.ms)} ms`,
    cells[1]!,
    gain,
    'none',
  );
}

{
  const pairs = times(500, nestedPair);
  const engine = measure(pairs, ([a, b]) => relate(meaningOf(a), meaningOf(b)), 15);
  const paper = measure(
    pairs.slice(0, 3),
    ([a, b]) => splitAndMatch({ policy: a, reading }, { policy: b, reading }, new Budget(Infinity)),
    3,
  );
  assert.deepEqual(engine.answers.slice(0, 3), paper.answers);
  const ratio = paper.ms / engine.ms;
  const cells = [`${figure(engine.ms)} ms`, `split-and-match ${figure(paper.ms)} ms`];
  const target = `≥ 1,000×: ${verdict(ratio >= 1000)}`;
  row('Comparing nested ranges on 6 attributes', ...cells, `${figure(ratio)}× faster`, target);
}

{
  const normalising = (rules: number, policies: number) =>
    measure(
      times(policies, () => policy(times(rules, ordinaryRule))),
      (large) => normalise(large, reading).meaning.fingerprint,
      7,
    );
  const [small, large] = [normalising(1000, 10), normalising(10_000, 1)];
  const ratio = large.ms / small.ms;
  const cells = [`${figure(large.ms)} ms`, `1,000 rules ${figure(small.ms)} ms`];
  const target = `≤ 15×: ${verdict(ratio <= 15)}`;
  row(
    'Normalising 10,000 rules over distinct targets',
    ...cells,
    `${figure(ratio)}× the time`,
    target,
  );
}

/** Returns the engine's milliseconds for one pair. */
function race(name: string, size: number, pairs: readonly Pair[], target?: number): number {
  // Short passes are repeated, so that the clock's grain and the compiler count for little.
  const repeated = times(Math.ceil(200 / size), () => pairs).flat();
  const engine = measure(repeated, askEngine, 5);
  const z3 = measure(pairs, askZ3, 3);
  assert.deepEqual(engine.answers.slice(0, pairs.length), z3.answers);
  const ratio = z3.ms / engine.ms;
  const goal = target ? `≥ ${target}×: ${verdict(ratio >= target)}` : 'none';
  row(name, size, `${figure(engine.ms)} ms`, `${figure(z3.ms)} ms`, `${figure(ratio)}×`, goal);
  return engine.ms;
}

header('Pairs', 'Rules a side', 'Engine', 'Z3', 'Ratio', 'Target');
for (const [name, make, target] of [
  ['Dense, random', densePair, 10],
  ['Dense, reworded', rewordedPair, 5],
] as const) {
  for (const size of [10, 20, 50, 100]) {
    race(
      name,
      size,
      times(5, () => make(size)),
      target,
    );
  }
}
const [short, , long] = [20, 27, 200].map((size) =>
  race(
    'Price lists',
    size,
    times(3, () => priceLists(size)),
    1,
  ),
);
const growth = long! / short!;
console.log(
  `\n200 territories take ${figure(growth)}× the time of 20. ≤ 100×: ${verdict(growth <= 100)}`,
);

header('Normalising', 'Rules', 'Time', 'Form');
for (const [name, make, sizes] of [
  ['Price list', priceLists, [10, 20, 27, 200]],
  ['Dense', densePair, [10, 20, 50]],
] as const) {
  for (const size of sizes) {
    const { ms, answers } = measure(make(size).slice(0, 1), meaningOf, 1);
    row(name, size, `${figure(ms)} ms`, answers[0]!.fingerprint.slice(0, 2));
  }
}

await killThreads(em);
