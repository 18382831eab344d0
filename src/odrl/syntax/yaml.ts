import {
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  parseAllDocuments,
  type Alias,
  type ParsedNode,
  type Scalar,
  type YAMLError,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { limitExceeded, OdrlError, type Limits, type Problem } from '../../model/index.js';
import { checkCharacters, excerpt } from './decode.js';
import { asArray, ExactNumber, isArray, isObject, setMember } from './json-value.js';
import { spacedYaml } from './no-break.js';
import { wholeLines, type Span, type Translation } from './translation.js';

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const WORDS = new Map<string, boolean | null>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const tags = (names: string) => names.split(' ').map((name) => `tag:yaml.org,2002:${name}`);
const VALUE_TAGS = tags('int float bool null');
const KNOWN_TAGS = new Set(['!', ...VALUE_TAGS, ...tags('str timestamp map seq merge')]);

/** The JSON that a YAML text stands for. Several documents are a list. */
export function parseYaml(text: string, limits: Limits): Translation {
  // The parser does not take a lone carriage return for a line end. Offsets stay as they are.
  return new YamlWalk(spacedYaml(text.replace(/\r(?!\n)/g, '\n')), limits).read();
}

interface Anchor {
  readonly span: Span;
  /** Absent while the node is being read. */
  read?: { readonly value: unknown };
}

class YamlWalk {
  private readonly counter = new LineCounter();
  private readonly lines = new Map<object, number>();
  private readonly spans = new Map<object, Map<string | number, Span | undefined>>();
  private readonly anchors = new Map<string, Anchor>();
  private readonly aliased = new Set<Span>();
  private readonly warnings: Problem[] = [];
  private copiedNodes = 0;

  constructor(
    private readonly text: string,
    private readonly limits: Limits,
  ) {}

  read(): Translation {
    const values = this.documents().map(({ errors, contents }) => {
      for (const error of errors) this.tolerateOrRefuse(error);
      this.anchors.clear();
      return this.value(contents, 0);
    });
    const said = values.filter((value) => value !== null);
    const aliased = [...this.aliased];
    return {
      json: { value: said.length === 1 ? said[0] : said, warnings: this.warnings },
      origin: {
        lines: this.lines,
        spanOf: (container, member) => {
          const span = this.spans.get(container)?.get(member);
          // Cutting into an anchor, or cutting one out, would change its aliases too.
          const isShared = aliased.some(
            ({ start, end }) => span && start < span.end && span.start < end,
          );
          return isShared ? undefined : span;
        },
      },
    };
  }

  private documents() {
    try {
      // Under the failsafe schema every scalar stays as written.
      return parseAllDocuments(this.text, {
        schema: 'failsafe',
        merge: false,
        resolveKnownTags: false,
        uniqueKeys: false,
        prettyErrors: false,
        keepSourceTokens: true,
        lineCounter: this.counter,
      });
    } catch (error) {
      throw error instanceof RangeError ? this.tooDeep(0) : error;
    }
  }

  private tolerateOrRefuse({ code, message, pos: [offset] }: YAMLError): void {
    if (code === 'RESOURCE_EXHAUSTION') throw this.tooDeep(offset);
    if (code !== 'BAD_SCALAR_START' || this.text[offset] !== '@') throw this.fault(message, offset);
    this.warnings[0] ??= {
      code: 'LENIENT_YAML',
      message: 'YAML wants quotes around text that starts with "@". It is read as if it had them.',
      path: this.place(offset),
    };
  }

  private value(node: ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.alias(node, depth);
    const [start, end] = node.range;
    if (node.tag !== undefined && !KNOWN_TAGS.has(node.tag)) {
      throw this.fault(`The tag ${node.tag} has no meaning in JSON. Remove it`, start);
    }
    const anchor: Anchor = { span: { start, end } };
    if (node.anchor !== undefined) this.anchors.set(node.anchor, anchor);
    if (isScalar(node)) return (anchor.read = { value: this.scalar(node) }).value;
    if (depth >= this.limits.nesting) throw this.tooDeep(start);
    const value = isMap(node) ? this.mapping(node, depth) : this.sequence(node, depth);
    this.lines.set(value, this.counter.linePos(start).line);
    anchor.read = { value };
    return value;
  }

  /** Only what JSON would take for a number is one, so `NO`, `007` and `12:30` stay text. */
  private scalar({ source, type, tag, range }: Scalar.Parsed): unknown {
    checkCharacters(source, () => this.place(range[0]));
    if (tag === undefined ? type !== 'PLAIN' : !VALUE_TAGS.includes(tag)) return source;
    if (WORDS.has(source)) return WORDS.get(source);
    if (!JSON_NUMBER.test(source)) return source;
    return String(Number(source)) === source ? Number(source) : new ExactNumber(source);
  }

  private mapping(node: YAMLMap.Parsed, depth: number): object {
    const object: Record<string, unknown> = {};
    const spans = new Map<string, Span | undefined>();
    let merged: readonly unknown[] | undefined;
    for (const { key, value } of node.items) {
      const [start] = key.range;
      const read = this.value(key, depth + 1);
      const name = isScalar(key) ? key.source : read;
      if (typeof name !== 'string') {
        throw this.fault('A key must be text. Put a {{placeholder}} in quotes', start);
      }
      const isMerge = name === '<<' && isScalar(key) && key.type === 'PLAIN';
      if (isMerge ? merged : Object.hasOwn(object, name)) {
        const message = `The key "${excerpt(name)}" occurs twice in one mapping. Put its values in one list`;
        throw this.fault(message, start);
      }
      if (isMerge) {
        merged = asArray(this.value(value, depth + 1));
        if (!merged.every(isObject)) throw this.fault('Only mappings can be merged', start);
        continue;
      }
      setMember(object, name, this.value(value, depth + 1));
      if (value && !node.flow && !isScalar(value)) spans.set(name, this.linesOf(start, value));
    }
    for (const [name, value] of (merged ?? []).filter(isObject).flatMap(Object.entries<unknown>)) {
      if (!Object.hasOwn(object, name)) setMember(object, name, value);
    }
    // Cutting a key out would uncover the merged one that it overrides.
    if (!merged && spans.size > 0) this.spans.set(object, spans);
    return object;
  }

  private sequence(node: YAMLSeq.Parsed, depth: number): object {
    const list = node.items.map((item) => this.value(item, depth + 1));
    const token = node.srcToken;
    const dashes = (token?.type === 'block-seq' ? token.items : [])
      .flatMap(({ start }) => start)
      .filter(({ type }) => type === 'seq-item-ind');
    const spanOf = (item: ParsedNode, index: number): Span | undefined => {
      const dash = dashes[index];
      if (dash) return this.linesOf(dash.offset, item);
      // In brackets an item goes with the comma after it. YAML allows a trailing one.
      const comma = /\s*(,\s*|(?=\]))/y;
      comma.lastIndex = item.range[1];
      const isBare = isAlias(item) || (item.anchor === undefined && item.tag === undefined);
      return isBare && comma.test(this.text)
        ? { start: item.range[0], end: comma.lastIndex }
        : undefined;
    };
    this.spans.set(list, new Map(node.items.map((item, index) => [index, spanOf(item, index)])));
    return list;
  }

  private linesOf(start: number, { range: [, end, endOfComment] }: ParsedNode): Span | undefined {
    return (
      wholeLines(this.text, { start, end }) ?? wholeLines(this.text, { start, end: endOfComment })
    );
  }

  private alias({ source, range: [offset] }: Alias.Parsed, depth: number): unknown {
    const anchor = this.anchors.get(source);
    if (!anchor?.read) {
      const cause = anchor ? 'stands inside its own anchor' : 'has no anchor before it';
      throw this.fault(`The alias *${source} ${cause}`, offset);
    }
    this.aliased.add(anchor.span);
    const { expandedNodes, nesting } = this.limits;
    const copy = (value: unknown, level: number): unknown => {
      const text = value instanceof ExactNumber ? value.text : value;
      this.copiedNodes += 1 + (typeof text === 'string' ? text.length >> 8 : 0);
      if (this.copiedNodes > expandedNodes) {
        throw limitExceeded(
          'expandedNodes',
          expandedNodes,
          'What aliases stand for',
          this.place(offset),
        );
      }
      if (!isArray(value) && !isObject(value)) return value;
      if (level >= nesting) throw this.tooDeep(offset);
      if (isArray(value)) return value.map((member) => copy(member, level + 1));
      return Object.fromEntries(
        Object.entries(value).map(([key, member]) => {
          this.copiedNodes += key.length >> 8;
          return [key, copy(member, level + 1)];
        }),
      );
    };
    return copy(anchor.read.value, depth);
  }

  private place(offset: number): string {
    return `line ${Math.max(1, this.counter.linePos(offset).line)}`;
  }

  private tooDeep(offset: number): OdrlError {
    return limitExceeded('nesting', this.limits.nesting, 'The document', this.place(offset));
  }

  private fault(cause: string, offset: number): OdrlError {
    const place = this.place(offset);
    const message = `The document is not valid YAML at ${place}: ${excerpt(cause, 300)}.`;
    return new OdrlError('SYNTAX_ERROR', message, place);
  }
}
