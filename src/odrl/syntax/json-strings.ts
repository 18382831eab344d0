import type { Problem } from '../../model/index.js';
import { parseJson, type ParsedJson } from './json-text.js';
import { childPath, isArray, isObject } from './json-value.js';

const JSON_START = /^\s*(\/\/|\/\*|[[{]\s*(["'[{/]|[\w@]+\s*:))/;
const TEXT_OR_PLACEHOLDER =
  /"[^"\\]*(?:\\[^][^"\\]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|(\{\{[^{}"\\\n]{1,100}\}\}|\$\{[^{}"\\\n]{1,100}\})/g;

/** The strings of a value that start as JSON does, each once, with the path of its first place. */
export function jsonInStrings(root: unknown): Map<string, string> {
  const found = new Map<string, string>();
  const visit = (value: unknown, path: string): void => {
    if (isArray(value)) value.forEach((member, index) => visit(member, `${path}[${index}]`));
    else if (isObject(value)) {
      for (const [key, member] of Object.entries(value)) visit(member, childPath(path, key));
    } else if (typeof value === 'string' && JSON_START.test(value) && !found.has(value)) {
      found.set(value, path);
    }
  };
  visit(root, '');
  return found;
}

/** JSON in which a placeholder may stand for a value, as in the body of a Postman request. */
export function parseJsonTemplate(text: string, nesting: number): ParsedJson {
  const quoted = text.replace(TEXT_OR_PLACEHOLDER, (token, placeholder?: string) =>
    placeholder ? JSON.stringify(placeholder) : token,
  );
  const json = parseJson(quoted, nesting);
  if (quoted === text) return json;
  const message = 'JSON does not allow placeholders without quotes. They are read as text.';
  const warning: Problem = { code: 'LENIENT_JSON', message };
  return { ...json, warnings: [warning, ...json.warnings] };
}
