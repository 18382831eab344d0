import { OdrlError } from '../../model/index.js';
import { parseLosslessly } from '../../odrl/index.js';
import type { QueryScreen } from './query-text.js';

/** Apollo parses a GET request itself, so one that its parsing would change is refused first. */
export function screenUrl(url: string, screen: QueryScreen): void {
  const search = url.slice(url.indexOf('?') + 1);
  try {
    decodeURIComponent(search);
  } catch {
    // Replacing bad bytes could make two different names one.
    throw new OdrlError('BAD_USER_INPUT', 'The URL is not percent-encoded UTF-8.');
  }
  const parameters = new URLSearchParams(search.split('#', 1)[0]);
  for (const query of parameters.getAll('query')) screen(query);
  const variables = parameters.get('variables');
  if (variables && !parseLosslessly(variables)) {
    throw new OdrlError(
      'BAD_USER_INPUT',
      'Variables in a URL must be valid JSON, with no repeated key and no number that parsing would respell. Use POST.',
    );
  }
}
