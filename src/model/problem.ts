/** A warning, note or error. `path` says where in the document, or on which line. */
export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly path?: string;
}

/** One input, policy or offer that was refused while the others went on. */
export interface Failure {
  /** Its position among them, from 0. */
  readonly index: number;
  readonly uid?: string;
  readonly problem: Problem;
}

export type ErrorCode =
  | 'SYNTAX_ERROR'
  | 'NO_POLICY'
  | 'MULTIPLE_POLICIES'
  | 'INVALID_POLICY'
  | 'INVALID_VOCABULARY'
  | 'UNRESOLVED_PARENT'
  | 'LIMIT_EXCEEDED'
  | 'POLICY_TOO_COMPLEX'
  | 'NOT_EXPRESSIBLE'
  | 'IMPORT_WOULD_EMPTY'
  | 'CATALOGUE_DIFFERS'
  | 'EXPORT_EXPIRED'
  | 'NOT_FOUND'
  | 'BAD_USER_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'UNAVAILABLE';

/** A refusal whose message is fit to show to the caller. Any other error is a fault of ours. */
export class OdrlError extends Error {
  override readonly name = 'OdrlError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly path?: string,
  ) {
    super(message);
  }

  toProblem(): Problem & { readonly code: ErrorCode } {
    const { code, message, path } = this;
    return path === undefined ? { code, message } : { code, message, path };
  }
}
