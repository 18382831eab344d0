import { CommandError, EXIT } from './exit.js';

export const spoken = (answer: string): string => answer.toLowerCase().replaceAll('_', '-');

/** Fails unless one of the answers that hold was expected. `answers[0]` is the one to quote. */
export function checkExpected(
  expected: readonly string[] | undefined,
  answers: readonly [string, ...string[]],
): void {
  if (!expected || answers.some((answer) => expected.includes(answer))) return;
  throw new CommandError(
    EXIT.unexpected,
    `Expected ${expected.map(spoken).join(' or ')}, but the answer is ${spoken(answers[0])}.`,
  );
}

/** Fails unless each of the answers was expected. */
export function checkEvery(expected: readonly string[] | undefined, answers: readonly string[]) {
  const others = expected ? answers.filter((answer) => !expected.includes(answer)) : [];
  if (!expected || others.length === 0) return;
  const tally = [...new Set(others)].map(
    (kind) => `${others.filter((answer) => answer === kind).length} ${spoken(kind)}`,
  );
  const message = `Expected only ${expected.map(spoken).join(' or ')}, but found ${tally.join(' and ')}.`;
  throw new CommandError(EXIT.unexpected, message);
}
