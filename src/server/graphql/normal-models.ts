import { prefersRules } from '../../core/index.js';
import type { NormalPolicy } from '../../engine/index.js';
import { OdrlError, unwrap } from '../../model/index.js';
import type { PolicyUnderReading } from '../../paper/index.js';
import type { PolicyInput as RegistryInput } from '../../registry/index.js';
import type { StoredPolicy } from '../../store/index.js';
import { once } from '../../values/index.js';
import type { Context } from './context.js';
import { isNotFound } from './deletions.js';
import { ArgumentError } from './errors.js';
import type { PolicyInput } from './generated/types.js';
import { openDocument } from './inputs.js';
import type { ComparisonModel, NormalModel, ReadModel } from './models.js';

type Input = Omit<PolicyInput, 'reading'> & Pick<RegistryInput, 'reading'>;

/** `argument` tells a caller who sent several policies which one was refused. */
async function answerAbout<Answer>(
  input: Input,
  context: Context,
  argument: string,
  answer: (opened: RegistryInput) => Promise<Answer>,
): Promise<Answer> {
  try {
    const document = input.document && (await openDocument(input.document, context.work));
    return await answer({ ...input, document });
  } catch (error) {
    throw error instanceof OdrlError ? new ArgumentError(error, argument) : error;
  }
}

export function modelOfInput(input: Input, context: Context, argument: string): Promise<ReadModel> {
  return answerAbout(input, context, argument, async (opened) =>
    modelOf(await context.registry.normalForm(opened), opened, context),
  );
}

export function resolveInput(input: Input, context: Context, argument: string) {
  return answerAbout(input, context, argument, context.registry.resolve);
}

export async function modelOfStored(policy: StoredPolicy, context: Context): Promise<NormalModel> {
  const { id, fingerprint, termsFingerprint, warnings, clauses } = policy;
  const meaning =
    (await context.meanings.load(fingerprint)) ?? context.deletions.miss('meaning', id);
  return modelOf({ meaning, termsFingerprint, warnings, clauses }, { id }, context);
}

export function modelOf(normal: NormalPolicy, input: RegistryInput, context: Context): ReadModel {
  const resolved = once(async () => {
    if (input.id == null) return context.registry.resolve(input);
    const outcome = await context.resolved.load(input.id);
    return isNotFound(outcome) ? context.deletions.miss('rules', input.id) : unwrap(outcome);
  });
  return {
    normal,
    reading: async () => (await resolved()).reading,
    policy: async () => (await resolved()).policy,
    assigners: async () =>
      ((input.id != null && (await context.policies.load(input.id))) || (await resolved()).policy)
        .assigners,
    resolved,
  };
}

/** An intersection or difference, which takes the reading of its first operand. */
export async function modelOfResult(
  operation: 'intersection' | 'difference',
  a: NormalModel,
  b: NormalModel,
  { work }: Context,
): Promise<NormalModel> {
  const normal = await work.run(operation, [a.normal, b.normal]);
  const { reading } = a;
  const policy = once(async () =>
    work.run('writeRules', { meaning: normal.meaning, reading: await reading() }),
  );
  return { normal, reading, policy, assigners: a.assigners, isDerived: true };
}

export async function writtenOf({ policy, reading }: NormalModel): Promise<PolicyUnderReading> {
  return { policy: await policy(), reading: await reading() };
}

export function comparisonOf(
  left: NormalModel,
  right: NormalModel,
  context: Context,
): ComparisonModel {
  const operands = async () => {
    const [a, b] = [left.normal.meaning, right.normal.meaning];
    const [leftRules, rightRules] = prefersRules([a, b]);
    return [
      leftRules ? await writtenOf(left) : a,
      rightRules ? await writtenOf(right) : b,
    ] as const;
  };
  return comparisonFrom(() => Promise.resolve([left, right]), once(operands), context);
}

/** With `asWritten`, two documents are only read, and normalised no sooner than a field needs it. */
export async function comparisonOfInputs(
  { left, right }: Record<'left' | 'right', PolicyInput>,
  asWritten: boolean,
  context: Context,
): Promise<ComparisonModel> {
  const sides = async () =>
    [
      await modelOfInput(left, context, 'left'),
      await modelOfInput(right, context, 'right'),
    ] as const;
  if (!asWritten || left.id != null || right.id != null) {
    return comparisonOf(...(await sides()), context);
  }
  const { resolve } = context.registry;
  const operands = [
    await answerAbout(left, context, 'left', resolve),
    await answerAbout(right, context, 'right', resolve),
  ] as const;
  return comparisonFrom(once(sides), () => Promise.resolve(operands), context);
}

function comparisonFrom(
  sides: ComparisonModel['sides'],
  operands: ComparisonModel['operands'],
  { work }: Context,
): ComparisonModel {
  const related = once(async () => work.run('relate', await operands()));
  const explained = once(async () => {
    const { relation } = await related();
    const [left, right] = await sides();
    return work.run('explain', { sides: [left.normal, right.normal], relation });
  });
  return { sides, operands, related, explained };
}
