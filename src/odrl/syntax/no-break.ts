// Text copied from a web page or a PDF is often indented with no-break spaces. Each becomes one
// space, so offsets into the original hold. Strings, IRIs and comments stay as they are.

const NO_BREAK = /[\xa0\u2007\u202f]/g;
const JSON_TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|([\xa0\u2007\u202f]+)/g;
const TURTLE_TOKEN =
  /\\.|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|<[^<>\n]*>?|#.*|([\xa0\u2007\u202f]+)/g;
/** What stands before the value of a line: its indentation, dashes and key. */
const YAML_LEAD =
  /^[- \t\xa0\u2007\u202f]*(?:(?:"[^"\n]*"|'[^'\n]*'|[^\s"']+):[ \xa0\u2007\u202f]+)?/gm;

export const plainSpaces = (text: string): string => text.replace(NO_BREAK, ' ');

const hasNoBreak = (text: string): boolean => text.search(NO_BREAK) >= 0;

function betweenTokens(tokens: RegExp): (text: string) => string {
  return (text) =>
    hasNoBreak(text)
      ? text.replace(tokens, (token, gap?: string) => (gap ? plainSpaces(gap) : token))
      : text;
}

export const spacedJson = betweenTokens(JSON_TOKEN);
export const spacedTurtle = betweenTokens(TURTLE_TOKEN);
export const spacedYaml = (text: string): string =>
  hasNoBreak(text) ? text.replace(YAML_LEAD, plainSpaces) : text;
