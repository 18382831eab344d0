import { parseTree, type Node } from 'jsonc-parser';

/** A value inside a JSON text. Its `text` is exactly what was sent, digits and spacing included. */
export class Json {
  private constructor(
    private readonly source: string,
    private readonly node: Node,
  ) {}

  /** Nothing for text that is not strict JSON, or is nested too deep to follow. */
  static parse(source: string): Json | undefined {
    try {
      JSON.parse(source);
      const node = parseTree(source);
      return node && new Json(source, node);
    } catch {
      return undefined;
    }
  }

  get type(): Node['type'] {
    return this.node.type;
  }

  get text(): string {
    return this.source.slice(this.node.offset, this.node.offset + this.node.length);
  }

  get string(): string | undefined {
    return this.type === 'string' ? (this.node.value as string) : undefined;
  }

  /** JSON-LD writes a list of one without brackets, and may write an empty one as null. */
  get items(): Json[] {
    if (this.type !== 'array') return this.type === 'null' ? [] : [this];
    return (this.node.children ?? []).map((child) => new Json(this.source, child));
  }

  get members(): [key: string, value: Json][] {
    if (this.type !== 'object') return [];
    return (this.node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
      key && value ? [[key.value as string, new Json(this.source, value)]] : [],
    );
  }

  /** The values under `word`, in whichever namespace the version of the protocol puts it. */
  all(word: string): Json[] {
    return this.members.flatMap(([key, value]) => (wordOf(key) === word ? value.items : []));
  }

  /** The first of them as text, also where it is wrapped as a reference or a literal. */
  name(word: string): string | undefined {
    const [value] = this.all(word);
    return value && (value.string ?? value.name('@id') ?? value.name('@value'));
  }
}

export const wordOf = (name: string): string => name.replace(/^.*[#/:]/s, '');

export const writeList = (items: readonly string[]): string => `[\n${items.join(',\n')}\n]`;

export const writeObject = (members: readonly (readonly [key: string, text: string])[]): string =>
  `{${members.map(([key, text]) => `${JSON.stringify(key)}: ${text}`).join(', ')}}`;
