import DataLoader from 'dataloader';
import type { FastifyBaseLogger } from 'fastify';
import type { ResolvedPolicy } from '../../core/index.js';
import type { Meaning } from '../../engine/index.js';
import type { Outcome } from '../../model/index.js';
import type { Registry } from '../../registry/index.js';
import type { DuplicateGroup, StoredPolicy } from '../../store/index.js';
import type { RequestWork } from '../work/request-work.js';
import { Answer } from './answer.js';
import type { ApiLimits } from './limits.js';

export type AccessLevel = 'none' | 'read' | 'write';

interface Given {
  readonly access: AccessLevel;
  readonly log: FastifyBaseLogger;
  readonly limits: ApiLimits;
  readonly registry: Registry;
  readonly work: RequestWork;
}

/** What the resolvers of one request share. */
export interface Context extends Given {
  readonly answer: Answer;
  readonly policies: DataLoader<string, StoredPolicy | undefined>;
  /** As JSON, by the id of the policy. */
  readonly documents: DataLoader<string, string | undefined>;
  readonly resolved: DataLoader<string, Outcome<ResolvedPolicy>>;
  /** By fingerprint. */
  readonly meanings: DataLoader<string, Meaning | undefined>;
  readonly groupTexts: DataLoader<DuplicateGroup, string>;
}

export function createContext(given: Given): Context {
  const { registry, limits } = given;
  return {
    ...given,
    answer: new Answer(limits),
    policies: new DataLoader((ids) => registry.getPolicies(ids)),
    documents: new DataLoader((ids) => registry.getDocumentJson(ids)),
    resolved: new DataLoader((ids) => registry.resolveStored(ids)),
    meanings: new DataLoader((fingerprints) => registry.getMeanings(fingerprints)),
    groupTexts: new DataLoader((groups) => registry.describeGroups(groups)),
  };
}
