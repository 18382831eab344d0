import { z } from 'zod';
import { DIALECTS, FORMATS, limitExceeded, OdrlError, type Parent } from '../model/index.js';
import { checkJsonValue } from '../odrl/index.js';
import { isName, labelsOf, parseId } from './input.js';

// The lines of a backup. They hold submissions and nothing that is derived from them, so that every
// later version can restore them.

export const BACKUP_VERSION = 1;

const texts = z.array(z.string()).readonly();
const date = z.iso.datetime().refine((text) => !text.startsWith('0000'), 'There is no year 0');
const catalogueName = z.string().refine(isName, 'Not the name of a catalogue');
/** Passed on as it is, since a copy would lose a key called `__proto__`. */
const document = z.custom<string | object>(
  (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
  'Expected text or a JSON object or array',
);

const source = {
  format: z.enum(FORMATS).optional(),
  reading: z.strictObject({
    defaultEffect: z.enum(['PROHIBIT', 'PERMIT']),
    actions: z.enum(['HIERARCHY', 'LITERAL']),
    emptyPolicy: z.enum(['PERMITS_NOTHING', 'PERMITS_USE']),
    aliases: z.array(z.strictObject({ from: z.string(), to: z.string() })).readonly(),
    multiValued: texts,
    dialect: z.enum(DIALECTS).optional(),
    defaultDialect: z.enum(DIALECTS).optional(),
  }),
  uid: z.string().optional(),
  position: z.int().nonnegative().optional(),
  parents: z.lazy((): z.ZodType<readonly Parent[]> => z.array(parent)).optional(),
};

const parent: z.ZodType<Parent> = z.strictObject({
  uid: z.string(),
  chosenId: z
    .string()
    .refine((id) => parseId(id) !== undefined, 'Not an id')
    .optional(),
  submission: z.strictObject({ document, ...source, isOffer: z.boolean().optional() }),
});

const policy = z.strictObject({
  id: z.string().refine((id) => parseId(id) !== undefined, 'Not an id'),
  registeredAt: date,
  labels: texts,
  ...source,
  /** What an imported offer has from its catalogue. `key` finds it again at the next import. */
  offer: z
    .strictObject({
      catalogue: catalogueName,
      /** Tells one import of the catalogue from another. Release 0.1.0 did not write it. */
      importedAt: date.optional(),
      dataset: z.string().optional(),
      title: z.string().optional(),
      uid: z.string().optional(),
      assigners: texts,
      key: z.string().regex(/^[0-9a-f]{32}$/),
    })
    .optional(),
});

const version = z.literal(BACKUP_VERSION);
const record = z.discriminatedUnion('type', [
  z.strictObject({ version, type: z.literal('catalogue'), name: catalogueName, importedAt: date }),
  z.strictObject({
    version,
    type: z.literal('vocabulary'),
    name: z.string().refine(isName, 'Not the name of a vocabulary'),
    updatedAt: date,
    document: document.optional(),
    builtIn: z.literal('PLACES').optional(),
    operands: texts.optional(),
    inclusive: z.boolean().optional(),
  }),
  z.strictObject({ version, type: z.literal('document'), document, policies: z.array(policy) }),
]);

export type BackupRecord = z.infer<typeof record>;
export type BackupPolicy = z.infer<typeof policy>;

/** Refuses what is not a line of a backup, and what `registerPolicy` would find too large. */
export function readRecord(line: string, nesting: number): BackupRecord {
  const found = parseRecord(line);
  if (found.type !== 'document') return found;
  checkJsonValue(found.document, nesting);
  for (const { labels, parents } of found.policies) {
    labelsOf(labels);
    checkParents(parents, nesting, 0);
  }
  return found;
}

function checkParents(parents: readonly Parent[] | undefined, nesting: number, depth: number) {
  for (const { submission } of parents ?? []) {
    if (depth >= nesting) throw limitExceeded('nesting', nesting, 'The number of ancestors');
    checkJsonValue(submission.document, nesting);
    checkParents(submission.parents, nesting, depth + 1);
  }
}

function parseRecord(line: string): BackupRecord {
  let parsed;
  try {
    parsed = record.safeParse(JSON.parse(line));
  } catch {
    throw new OdrlError('BAD_USER_INPUT', 'This line of the backup is not JSON, or is too deep.');
  }
  if (parsed.success) return parsed.data;
  const { message, path } = parsed.error.issues[0]!;
  const where = z.core.toDotPath(path) || undefined;
  throw new OdrlError('BAD_USER_INPUT', `This is not a line of a backup: ${message}.`, where);
}
