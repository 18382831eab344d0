import { CommandError, EXIT } from '../exit.js';

export interface Credentials {
  readonly headers: Readonly<Record<string, string>>;
  /** What to check when the connector refuses them. */
  readonly hint: string;
  /** `text` without the secrets, also where JSON, a URL or HTML has escaped them. */
  readonly hide: (text: string) => string;
  /** Whether `text` holds a secret that is too long to be there by chance. */
  readonly areIn: (text: string) => boolean;
}

/** Test connectors have keys such as "password", which a catalogue may well mention. */
const SHORTEST_UNMISTAKABLE = 12;

const SOURCES = [
  { variable: 'EDC_API_KEY', header: 'x-api-key', scheme: '' },
  { variable: 'EDC_TOKEN', header: 'authorization', scheme: 'Bearer ' },
] as const;

/** A secret is never a flag, which other users could read in the list of processes. */
export function credentialsIn(env: NodeJS.ProcessEnv): Credentials {
  const given = SOURCES.flatMap((source) => {
    const written = env[source.variable]?.trim() ?? '';
    const secret = source.scheme ? written.replace(/^Bearer +/i, '') : written;
    if (/[^ -~]/.test(secret)) {
      throw new CommandError(EXIT.usage, `${source.variable} has a character that no key has.`);
    }
    return secret ? [{ ...source, secret }] : [];
  }).sort((a, b) => b.secret.length - a.secret.length);

  const variables = given.map(({ variable }) => variable).join(' and ');
  return {
    headers: Object.fromEntries(
      given.map(({ header, scheme, secret }) => [header, scheme + secret]),
    ),
    hint: variables
      ? `Check ${variables}.`
      : 'Put its key in EDC_API_KEY, or a token in EDC_TOKEN.',
    hide: (text) =>
      given.reduce(
        (rest, { variable, secret }) => rest.replace(spellingsOf(secret), `<${variable}>`),
        text,
      ),
    areIn: (text) =>
      given.some(
        ({ secret }) => secret.length >= SHORTEST_UNMISTAKABLE && spellingsOf(secret).test(text),
      ),
  };
}

function spellingsOf(secret: string): RegExp {
  const pattern = secret.replace(/[^a-z\d]/gi, (character) => {
    const code = character.charCodeAt(0);
    const hex = code.toString(16);
    return `(?:\\\\{0,7}\\x${hex}|\\\\{1,4}u00${hex}|%${hex}|&#x${hex};|&#${code};)`;
  });
  return new RegExp(pattern, 'gi');
}
