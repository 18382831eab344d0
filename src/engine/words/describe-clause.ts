import { shortName, type Clause } from '../../model/index.js';

const SHOWN = 100;

export function describeClause({ property, content }: Clause): string {
  const text = content.length > SHOWN ? `${content.slice(0, SHOWN).toWellFormed()}…` : content;
  return `${shortName(property)} ${text}`;
}
