import { OdrlError } from '../../model/index.js';

/** SQLSTATE classes and codes, socket errors and Prisma codes that a later attempt may not meet. */
const AWAY_CODE =
  /^(08...|53...|57P0[1-5]|25006|40001|40P01|ECONN\w+|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|P100[128]|P1017|P202[48]|P203[47])$/;
const AWAY_KIND = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;
/** The driver gives these no code. */
const AWAY_MESSAGE =
  /^(Connection terminated|timeout exceeded when trying to connect|timeout expired|Query read timeout|Client has encountered a connection error|Client was closed|Cannot use a pool after)/m;
const QUERY_CANCELLED = '57014';
const LOCK_TIMED_OUT = '55P03';
const DEADLOCK = '40P01';
const DUPLICATE_KEY = '23505';
const MISSING_KEY = '23503';
/** A missing right, a wrong password, a refused user and a missing database. */
const SHUT_OUT = /^(42501|28P01|28000|3D000)$/;

/** The refusal that a failure of the database amounts to; undefined for any other error. */
export function explainDatabaseError(error: unknown): OdrlError | undefined {
  if (error instanceof OdrlError) return undefined;
  for (const { code, originalCode, kind, message } of causesOf(error)) {
    if (code === QUERY_CANCELLED || originalCode === QUERY_CANCELLED) {
      return new OdrlError('LIMIT_EXCEEDED', 'A database statement passes the limit statementMs.');
    }
    if (matches(SHUT_OUT, code) || matches(SHUT_OUT, originalCode)) {
      const fix = "Check the database user's password and rights; the server's log has the cause.";
      return new OdrlError('UNAVAILABLE', `The database refuses the registry. ${fix}`);
    }
    if (
      matches(AWAY_CODE, code) ||
      matches(AWAY_CODE, originalCode) ||
      matches(AWAY_KIND, kind) ||
      matches(AWAY_MESSAGE, message)
    ) {
      return new OdrlError('UNAVAILABLE', 'The database is unavailable. Try again shortly.');
    }
  }
  return undefined;
}

export function busy(): OdrlError {
  return new OdrlError('UNAVAILABLE', 'The registry is busy with other writes. Try again shortly.');
}

/** For a statement that only waits for a lock. If its time runs out, the request is not to blame. */
export async function waiting<Result>(statement: Promise<Result>): Promise<Result> {
  try {
    return await statement;
  } catch (error) {
    throw hasState(error, QUERY_CANCELLED, LOCK_TIMED_OUT) ? busy() : error;
  }
}

/** Whether a statement gave up on a row that another transaction holds. */
export const isBlocked = (error: unknown) => hasState(error, LOCK_TIMED_OUT, DEADLOCK);

/** Whether a statement met a row that another transaction has added, deleted or locked. */
export const isClash = (error: unknown) =>
  isBlocked(error) || hasState(error, DUPLICATE_KEY, MISSING_KEY);

function hasState(error: unknown, ...states: unknown[]): boolean {
  return [...causesOf(error)].some(
    ({ code, originalCode }) => states.includes(code) || states.includes(originalCode),
  );
}

function matches(pattern: RegExp, value: unknown): boolean {
  return typeof value === 'string' && pattern.test(value);
}

/** An error and those it wraps, innermost first. Prisma keeps the driver's under `meta`. */
function* causesOf(error: unknown, depth = 0): Generator<Record<string, unknown>> {
  if (typeof error !== 'object' || error === null || depth > 6) return;
  const fields = error as Record<string, unknown>;
  for (const inner of [fields.cause, fields.meta, fields.driverAdapterError]) {
    yield* causesOf(inner, depth + 1);
  }
  yield fields;
}
