import { GraphQLError, Kind, Lexer, Source, TokenKind, parse, visit } from 'graphql';
import { limitExceeded } from '../../model/limits.js';
import type { ApiLimits } from './limits.js';

/** Screens the text of a query, and names its variables of type Document. */
export type QueryScreen = (query: string) => ReadonlySet<string>;

const REMEMBERED_QUERIES = 200;
const REMEMBERED_LENGTH = 20_000;

/** Validation takes time quadratic in the fields of a query, so this comes before Apollo. */
export function createQueryScreen(limits: ApiLimits): QueryScreen {
  const known = new Map<string, ReadonlySet<string>>();
  return (query) => {
    if (query.length > REMEMBERED_LENGTH) return screen(query, limits);
    let variables = known.get(query);
    if (!variables) {
      variables = screen(query, limits);
      if (known.size >= REMEMBERED_QUERIES) known.clear();
      known.set(query, variables);
    }
    return variables;
  };
}

function screen(query: string, limits: ApiLimits): ReadonlySet<string> {
  const documentVariables = new Set<string>();
  let fields = 0;
  function countField(): void {
    if (++fields > limits.queryFields) {
      throw limitExceeded('queryFields', limits.queryFields, 'The number of fields in the query');
    }
  }
  try {
    checkTokens(query, limits);
    visit(parse(query, { noLocation: true }), {
      Field: countField,
      FragmentSpread: countField,
      InlineFragment: countField,
      VariableDefinition({ variable, type }) {
        const named = type.kind === Kind.NON_NULL_TYPE ? type.type : type;
        if (named.kind === Kind.NAMED_TYPE && named.name.value === 'Document') {
          documentVariables.add(variable.name.value);
        }
      },
    });
  } catch (error) {
    // Apollo reports a syntax error, with its place.
    if (!(error instanceof GraphQLError)) throw error;
  }
  return documentVariables;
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
