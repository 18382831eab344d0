import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { OdrlError, type ErrorCode } from '../../model/index.js';
import { explainDatabaseError } from '../../store/index.js';

const STATUS: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  UNAVAILABLE: 503,
};

/** A refusal of the policy in one argument of a field. */
export class ArgumentError extends OdrlError {
  constructor(
    { code, message, path }: OdrlError,
    readonly argument: string,
  ) {
    super(code, message, path);
  }
}

/** The HTTP status of a request that is refused whole, before any field runs. */
export const statusOf = (refusal: OdrlError): number => STATUS[refusal.code] ?? 400;

export function formatRefusal(refusal: OdrlError): GraphQLFormattedError {
  const { message, ...extensions } = refusal.toProblem();
  const argument = refusal instanceof ArgumentError ? { argument: refusal.argument } : {};
  return { message, extensions: { ...extensions, ...argument } };
}

/** For throwing inside Apollo's pipeline, which reads the status from the extensions. */
export function asRequestError(refusal: OdrlError): GraphQLError {
  return new GraphQLError(refusal.message, {
    originalError: refusal,
    extensions: { http: { status: statusOf(refusal) } },
  });
}

/** A null in a variable that has a default passes validation, and fails only when its field runs. */
const BAD_ARGUMENT = /^Argument "\w+" (of non-null type|has invalid value)/;

/** The refusal behind an error, however GraphQL wrapped it. */
function refusalIn(error: unknown): OdrlError | undefined {
  if (error instanceof OdrlError) return error;
  if (!(error instanceof GraphQLError)) return explainDatabaseError(error);
  if (error.path && BAD_ARGUMENT.test(error.message))
    return new OdrlError('BAD_USER_INPUT', shorten(error.message));
  return error.originalError && refusalIn(error.originalError);
}

/** True for an error that is ours and not the caller's. GraphQL's own have no field path. */
export function isFault(error: unknown): boolean {
  if (refusalIn(error)) return false;
  if (!(error instanceof GraphQLError) || error.path !== undefined) return true;
  return error.originalError !== undefined && isFault(error.originalError);
}

/** GraphQL quotes a bad variable in full, and a variable may be a whole catalogue. */
function shorten(message: string): string {
  return message.length <= 1000 ? message : `${message.slice(0, 400)} … ${message.slice(-400)}`;
}

export function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  const refusal = refusalIn(error);
  if (refusal) return { ...formatted, ...formatRefusal(refusal) };
  if (isFault(error)) {
    const message = 'The registry failed. Its log has the cause.';
    return { ...formatted, message, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
  }
  // Apollo takes whatever GraphQL refuses without a code for a fault of the server.
  const uncoded = formatted.extensions?.code === 'INTERNAL_SERVER_ERROR';
  const extensions = uncoded ? { code: 'BAD_USER_INPUT' } : formatted.extensions;
  return { ...formatted, message: shorten(formatted.message), extensions };
}
