import type { Meaning, NormalPolicy } from '../../engine/index.js';
import { OdrlError, unwrap } from '../../model/index.js';
import type { PolicyInput as RegistryInput } from '../../registry/index.js';
import type { StoredPolicy } from '../../store/index.js';
import { once } from '../../values/index.js';
import type { Context } from './context.js';
import { ArgumentError } from './errors.js';
import type { PolicyInput } from './generated/types.js';
import { openDocument } from './inputs.js';
import type { ComparisonModel, NormalModel } from './models.js';

/** `argument` tells a caller who sent several policies which one was refused. */
export async function modelOfInput(
  input: Omit<PolicyInput, 'reading'> & Pick<RegistryInput, 'reading'>,
  context: Context,
  argument: string,
): Promise<NormalModel> {
  try {
    const document = input.document && (await openDocument(input.document, context.work));
    const opened = { ...input, document };
    return modelOf(await context.registry.normalForm(opened), opened, context);
  } catch (error) {
    throw error instanceof OdrlError ? new ArgumentError(error, argument) : error;
  }
}

export async function modelOfStored(policy: StoredPolicy, context: Context): Promise<NormalModel> {
  const { id, fingerprint, termsFingerprint, warnings, clauses } = policy;
  const meaning = stillThere(await context.meanings.load(fingerprint), policy);
  return modelOf({ meaning, termsFingerprint, warnings, clauses }, { id }, context);
}

export function stillThere<Part>(part: Part | undefined, { id }: StoredPolicy): Part {
  if (part !== undefined) return part;
  throw new OdrlError('NOT_FOUND', `Policy ${id} was deleted during this request.`);
}

export function modelOf(normal: NormalPolicy, input: RegistryInput, context: Context): NormalModel {
  const resolved = once(async () =>
    input.id == null
      ? context.registry.resolve(input)
      : unwrap(await context.resolved.load(input.id)),
  );
  return {
    normal,
    reading: async () => (await resolved()).reading,
    policy: async () => (await resolved()).policy,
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
  return { normal, reading, policy };
}

export function comparisonOf(
  left: NormalModel,
  right: NormalModel,
  { work }: Context,
): ComparisonModel {
  const related = once(() => work.run('relate', meanings(left, right)));
  const explained = once(async () => {
    const { relation } = await related();
    return work.run('explain', { sides: [left.normal, right.normal], relation });
  });
  return { left, right, related, explained };
}

export function meanings(a: NormalModel, b: NormalModel): [Meaning, Meaning] {
  return [a.normal.meaning, b.normal.meaning];
}
