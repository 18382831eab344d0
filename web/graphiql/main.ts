import { GraphiQL, type GraphiQLProps } from 'graphiql';
import type { ExecutionResult } from 'graphql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { send } from '../api/client.js';
import { EXAMPLE_QUERIES } from './examples.js';

// GraphiQL types errors as GraphQLError objects, but takes them as they come in JSON.
const fetcher: GraphiQLProps['fetcher'] = (operation, options) =>
  send(operation, { headers: options?.headers }) as Promise<ExecutionResult>;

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
