import { checkLines } from '../../core/index.js';
import { writeRequest, type Check, type Problem } from '../../library/index.js';
import { CommandError, EXIT } from '../exit.js';
import { readingOf } from '../flags.js';
import { connect } from '../remote/client.js';
import { filterOf } from '../remote/filter.js';
import type { Page } from '../remote/pages.js';
import { LISTED, policyName, reportSearch, type Listed } from '../remote/policies.js';
import { readText } from '../remote/text.js';
import { wantsOf, type RequestFlags } from '../request.js';
import type { FindFlags } from './find.js';

export interface UsableFlags extends FindFlags, RequestFlags {
  readonly atLeast?: string;
}

const USABLE = `query Usable($request: PolicyInput!, $atLeast: Usability, $at: DateTime,
    $filter: PolicyFilter, $first: Int, $after: String) {
  matches: findUsablePolicies(request: $request, atLeast: $atLeast, at: $at,
      filter: $filter, first: $first, after: $after) {
    nodes { policy { ${LISTED} } check { usability unmet duties notes { code message path } } }
    pageInfo { hasNextPage endCursor }
    warnings { code message path }
  }
}`;

interface Answer {
  readonly matches: Page<{ policy: Listed; check: Check }> & { warnings: readonly Problem[] };
}

export async function findUsable(file: string | undefined, flags: UsableFlags): Promise<void> {
  if (flags.by || flags.includeEmpty) {
    throw new CommandError(EXIT.usage, '--by and --include-empty do not go with `find usable`.');
  }
  const wants = wantsOf(flags, file);
  const document = file === undefined ? wants && writeRequest(wants) : await readText(file);
  if (document === undefined) throw new CommandError(EXIT.usage, 'Give a request file, or --want.');
  const request = connect(flags.url);
  const variables = {
    request: { ...readingOf(flags), uid: flags.uid, index: flags.index, document },
    atLeast: flags.atLeast,
    // One moment for all pages.
    at: flags.at ?? new Date(),
    filter: await filterOf(request, flags),
  };
  await reportSearch(
    flags,
    async (range) => (await request<Answer>(USABLE, { ...variables, ...range })).matches,
    ({ policy, check }) => [
      `${policy.id}  ${check.usability.padEnd('CONDITIONAL'.length)}  ${policyName(policy)}`.trimEnd(),
      ...checkLines(check).map((line) => `      ${line}`),
    ],
  );
}
