import { OdrlError } from '../../model/index.js';

/** By an error's code, or by its message where the driver gives none. `URL` is the setting's name. */
const FIXES: readonly (readonly [RegExp, string])[] = [
  [/^28P01 |SASL:/, 'Check the user and password in URL, where @ : / ? # % need percent-encoding'],
  [/^28000 /, 'Check the user and sslmode in URL against the roles and pg_hba.conf of the server'],
  [/^3D000 /, 'Correct its name in URL, or run CREATE DATABASE'],
  [/^42501 /, 'Make the user in URL the owner of the database, or grant it the missing right'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID /, 'Use a host name that the certificate has in URL'],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID) /, "Renew the server's certificate, or set the clock"],
  [
    /^\w*(SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER))/,
    'Add sslrootcert=FILE to URL to trust its issuer, or use sslmode=no-verify to encrypt unchecked',
  ],
  [/does not support SSL/, 'Turn on TLS in PostgreSQL, or use sslmode=disable in URL'],
  [/^E\w+ .*, (open|read)\b/, 'Check the files that sslrootcert, sslcert and sslkey name in URL'],
  [/^ERR_INVALID_URL |URI malformed/, 'In URL, percent-encode any @ : / ? # % of the password'],
  [
    /^(ECONN\w+|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|ETIMEDOUT|ENOENT) |timeout expired/,
    'Check the host and port in URL, and that PostgreSQL is running',
  ],
];

/** Why the database that `setting` names cannot be opened, in one line and with the fix. */
export function explainStartFailure(error: unknown, setting: string): OdrlError {
  if (error instanceof OdrlError) return error;
  const { message, code } = error as NodeJS.ErrnoException;
  const fault = (message || String(code)).replace(/\s+/g, ' ').replace(/[.: ]+$/, '');
  const fix = FIXES.find(([pattern]) => pattern.test(`${code} ${fault}`))?.[1];
  const advice = fix ? ` ${fix.replace('URL', setting)}.` : '';
  return new OdrlError('UNAVAILABLE', `Cannot use the database: ${fault}.${advice}`);
}
