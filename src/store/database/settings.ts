export interface DatabaseSettings {
  /** An external PostgreSQL. Without one, the embedded server runs in `dataDir`. */
  readonly url?: string;
  /** A streaming replica of `url`, for searches. */
  readonly readUrl?: string;
  readonly dataDir: string;
  /** Connections to each of the primary and the replica. */
  readonly poolSize: number;
  /** Time for one SQL statement. */
  readonly statementMs: number;
}

export const DEFAULT_POOL = { poolSize: 10, statementMs: 30_000 } as const;

/** The part of a pino logger that the database needs. */
export interface DatabaseLog {
  warn(details: object, message: string): void;
}
