import type { Resolvers } from '../generated/types.js';
import { DateTime, Document, Json } from '../scalars.js';
import { backups } from './backups.js';
import { catalogues } from './catalogues.js';
import { comparisons } from './comparisons.js';
import { normalForms } from './normal-forms.js';
import { policies } from './policies.js';
import { searches } from './searches.js';

export const resolvers: Resolvers[] = [
  { Document, DateTime, JSON: Json },
  policies,
  searches,
  comparisons,
  normalForms,
  catalogues,
  backups,
];
