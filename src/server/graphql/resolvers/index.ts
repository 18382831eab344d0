import type { Resolvers } from '../generated/types.js';
import { behaviourOf, DateTime, Document, Json } from '../scalars.js';
import { backups } from './backups.js';
import { catalogues } from './catalogues.js';
import { checks } from './checks.js';
import { comparisons } from './comparisons.js';
import { normalForms } from './normal-forms.js';
import { policies } from './policies.js';
import { searches } from './searches.js';
import { vocabularies } from './vocabularies.js';

export const resolvers: Resolvers[] = [
  { Document: behaviourOf(Document), DateTime: behaviourOf(DateTime), JSON: behaviourOf(Json) },
  policies,
  searches,
  comparisons,
  checks,
  normalForms,
  catalogues,
  vocabularies,
  backups,
];
