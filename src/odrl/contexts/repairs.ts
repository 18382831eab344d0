import type { Problem } from '../../model/index.js';
import { excerpt } from '../syntax/decode.js';

const MOST_PER_CODE = 20;

/** The repairs made to the names of one document. Each is reported once, where it first occurs. */
export class Repairs {
  readonly warnings: Problem[] = [];
  /** Where the reading has got to. */
  path: string | undefined;
  private readonly subjects = new Map<string, Set<string>>();

  unknownContext(url: string): void {
    const message = `The context ${excerpt(url)} is not built in, and nothing is fetched. Names that it defines are read as written; supply it as an extra context to resolve them.`;
    this.note('UNKNOWN_CONTEXT', url, message);
  }

  undeclaredPrefix(prefix: string, namespace: string): void {
    const message = `The prefix "${prefix}" is not declared. It is read as ${namespace}.`;
    this.note('UNDECLARED_PREFIX', prefix, message);
  }

  mendedNamespace(written: string, meant: string): void {
    const message = `${excerpt(written)} is read as ${excerpt(meant)}.`;
    const namespace = meant.slice(0, Math.max(meant.lastIndexOf('/'), meant.lastIndexOf('#')));
    this.note('NAMESPACE_REPAIRED', namespace, message);
  }

  assumedOdrlTerm(word: string): void {
    const message = `The context does not define "${word}" as a term of ODRL. It is read as one, and so are other such words.`;
    this.note('ASSUMED_ODRL_TERM', '', message);
  }

  private note(code: string, subject: string, message: string): void {
    const seen = this.subjects.get(code) ?? new Set();
    if (seen.has(subject) || seen.size >= MOST_PER_CODE) return;
    this.subjects.set(code, seen.add(subject));
    this.warnings.push(this.path ? { code, message, path: this.path } : { code, message });
  }
}
