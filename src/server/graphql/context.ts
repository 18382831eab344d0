import DataLoader from 'dataloader';
import type { FastifyBaseLogger } from 'fastify';
import type { Vocabulary } from '../../model/index.js';
import type { Registry } from '../../registry/index.js';
import type { RequestWork } from '../work/request-work.js';
import { Answer } from './answer.js';
import type { Deletions } from './deletions.js';
import type { ApiLimits } from './limits.js';

export type AccessLevel = 'none' | 'read' | 'write';

interface Given {
  readonly access: AccessLevel;
  readonly log: FastifyBaseLogger;
  readonly limits: ApiLimits;
  readonly registry: Registry;
  readonly work: RequestWork;
  readonly deletions: Deletions;
  /** Set by `withVocabularies`: the question's own, with those of the registry. */
  readonly vocabulary?: Vocabulary;
}

/** What the resolvers of one request share. */
export type Context = ReturnType<typeof createContext>;

export function createContext(given: Given) {
  const { registry, limits } = given;
  return {
    ...given,
    answer: new Answer(limits),
    policies: new DataLoader(registry.getPolicies),
    /** As JSON, by the id of the policy. */
    documents: new DataLoader(registry.getDocumentJson),
    resolved: new DataLoader(registry.resolveStored),
    /** By fingerprint. */
    meanings: new DataLoader(registry.getMeanings),
    groupTexts: new DataLoader(registry.describeGroups),
  };
}
