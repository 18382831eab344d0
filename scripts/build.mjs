// `node scripts/build.mjs [goal]` does whichever steps of a goal in steps.mjs are stale.
import { buildFor } from './steps.mjs';

buildFor(process.argv[2] ?? 'all');
