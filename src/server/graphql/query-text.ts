import { GraphQLError, Lexer, Source, TokenKind, parse, visit } from 'graphql';
import { limitExceeded } from '../../model/index.js';
import {
  findDocumentVariables,
  NO_VARIABLES,
  type DocumentVariables,
} from './document-variables.js';
import type { ApiLimits } from './limits.js';

/** Screens the text of a query, and names the variables that one operation puts in documents. */
export type QueryScreen = (query: string, operationName?: unknown) => DocumentVariables;

type Operations = ReadonlyMap<unknown, DocumentVariables>;

const REMEMBERED_QUERIES = 200;
const REMEMBERED_LENGTH = 20_000;

/** Validation takes time quadratic in the fields of a query, so this comes before Apollo. */
export function createQueryScreen(limits: ApiLimits): QueryScreen {
  const known = new Map<string, Operations>();
  function operationsOf(query: string): Operations {
    if (query.length > REMEMBERED_LENGTH) return screen(query, limits);
    let operations = known.get(query);
    if (!operations) {
      operations = screen(query, limits);
      if (known.size >= REMEMBERED_QUERIES) known.clear();
      known.set(query, operations);
    }
    return operations;
  }
  return (query, operationName) => {
    const operations = operationsOf(query);
    return operations.get(operationName) ?? operations.get(undefined) ?? NO_VARIABLES;
  };
}

function screen(query: string, limits: ApiLimits): Operations {
  let fields = 0;
  function countField(): void {
    if (++fields > limits.queryFields) {
      throw limitExceeded('queryFields', limits.queryFields, 'The number of fields in the query');
    }
  }
  try {
    checkTokens(query, limits);
    const parsed = parse(query, { noLocation: true });
    visit(parsed, { Field: countField, FragmentSpread: countField, InlineFragment: countField });
    return findDocumentVariables(parsed);
  } catch (error) {
    // Apollo reports a syntax error, with its place.
    if (!(error instanceof GraphQLError)) throw error;
    return new Map();
  }
}

/** An inline document is lexed on the main thread, so long text counts as many tokens. */
const CHARACTERS_PER_TOKEN = 50;

/** The parser is recursive. This is far above any useful nesting, and far below its stack. */
const DEEPEST_BRACKETS = 500;

function checkTokens(query: string, { queryTokens }: ApiLimits): void {
  const tooLong = () =>
    limitExceeded('queryTokens', queryTokens, 'The query, whose documents could go in variables,');
  if (query.length > queryTokens * CHARACTERS_PER_TOKEN) throw tooLong();
  const lexer = new Lexer(new Source(query));
  let depth = 0;
  for (let tokens = 1; lexer.advance().kind !== TokenKind.EOF; tokens++) {
    const { kind } = lexer.token;
    if (tokens > queryTokens) throw tooLong();
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) depth++;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) depth--;
    if (depth > DEEPEST_BRACKETS) {
      throw limitExceeded('brackets', DEEPEST_BRACKETS, 'The nesting of the query text');
    }
  }
}
