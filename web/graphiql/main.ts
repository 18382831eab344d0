import { GraphiQL, type GraphiQLProps } from 'graphiql';
import { getOperationAST, parse, type ExecutionResult } from 'graphql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { send } from '../api/client.js';
import { EXAMPLE_QUERIES } from './examples.js';

/** For a moment after a change of tab, GraphiQL still sends the name from the tab before. */
function nameIn(query: string, name?: string | null): string | undefined {
  try {
    return getOperationAST(parse(query), name)?.name?.value;
  } catch {
    // The server reports the syntax error.
    return undefined;
  }
}

const fetcher: GraphiQLProps['fetcher'] = (operation, options) => {
  const operationName = nameIn(operation.query, operation.operationName);
  const answer = send({ ...operation, operationName }, { headers: options?.headers });
  // GraphiQL types errors as GraphQLError objects, but takes them as they come in JSON.
  return answer as Promise<ExecutionResult>;
};

const home = createElement('a', { href: './', className: 'graphiql-logo-link' }, 'ODRL registry');

createRoot(document.querySelector('main') ?? document.body).render(
  createElement(
    GraphiQL,
    {
      fetcher,
      defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
      // Documents are confidential, so tabs and history go when the browser's tab does.
      storage: sessionStorage,
    },
    createElement(GraphiQL.Logo, null, home),
  ),
);
