import { readFileSync } from 'node:fs';
import { ApolloServer, type ApolloServerPlugin, type GraphQLRequestListener } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FastifyBaseLogger } from 'fastify';
import { OperationTypeNode } from 'graphql';
import { OdrlError } from '../../model/index.js';
import { explainDatabaseError } from '../../store/index.js';
import type { Context } from './context.js';
import { asRequestError, formatError, isFault } from './errors.js';
import { checkOperation } from './query-cost.js';
import { resolvers } from './resolvers/index.js';
import { printResult } from './response-body.js';

const SCHEMA = new URL('../../../schema.graphql', import.meta.url);

/** Every default that NODE_ENV or an APOLLO_ variable could change is set here. */
export function createApollo(logger: FastifyBaseLogger): ApolloServer<Context> {
  return new ApolloServer<Context>({
    typeDefs: readFileSync(SCHEMA, 'utf8'),
    resolvers,
    logger,
    formatError,
    stringifyResult: printResult,
    introspection: true,
    csrfPrevention: true,
    allowBatchedHttpRequests: false,
    // A query sent as a hash would not be screened.
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      guard,
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}

const listener: GraphQLRequestListener<Context> = {
  didResolveOperation({ schema, document, operation, request, contextValue }) {
    if (!operation) return Promise.resolve();
    const { access, limits, work } = contextValue;
    try {
      if (operation.operation === OperationTypeNode.MUTATION) {
        if (access !== 'write') throw new OdrlError('FORBIDDEN', 'A mutation needs a write key.');
        work.outliveClient();
      }
      checkOperation({ schema, document, operation, variables: request.variables ?? {} }, limits);
      return Promise.resolve();
    } catch (error) {
      throw error instanceof OdrlError ? asRequestError(error) : error;
    }
  },

  didEncounterErrors({ errors, contextValue: { log } }) {
    for (const error of errors.filter(isFault)) {
      log.error({ err: unwrapResolverError(error), field: error.path }, 'A field failed');
    }
    // The caller is told only that the database is away or slow. One failure may fail many fields.
    const err = errors.map(unwrapResolverError).find(explainDatabaseError);
    if (err) log.warn({ err }, 'The database failed a request');
    return Promise.resolve();
  },
};

const guard: ApolloServerPlugin<Context> = { requestDidStart: () => Promise.resolve(listener) };
