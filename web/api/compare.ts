import { request } from './client.js';
import type { PolicyInput, Problem, Rules, Verdict } from './types.js';

const RULES_DRAWN = 100;

export interface Side {
  readonly warnings: readonly Problem[];
  readonly obligations: readonly { readonly text: string }[];
}

type ExampleEvent = { readonly text: string } | null;

export interface Comparison extends Verdict {
  readonly overlaps: boolean;
  readonly notes: readonly Problem[];
  readonly onlyLeft: ExampleEvent;
  readonly permittedByBoth: ExampleEvent;
  readonly onlyRight: ExampleEvent;
}

/** Where an event or value falls: with the left policy only, with both, or with the right only. */
export type Region = 'left' | 'both' | 'right';

export interface Pair {
  readonly left: PolicyInput;
  readonly right: PolicyInput;
}

/** Each side is read by a request of its own, so that an error is known to be that side's. */
export async function readSide(policy: PolicyInput, signal: AbortSignal): Promise<Side> {
  const query = `query ReadSide($policy: PolicyInput!) {
    side: normalisePolicy(policy: $policy) { warnings { code message path } obligations { text } }
  }`;
  return (await request<{ side: Side }>(query, { policy }, signal)).side;
}

export async function compare(pair: Pair, signal: AbortSignal): Promise<Comparison> {
  const query = `query Compare($left: PolicyInput!, $right: PolicyInput!) {
    comparison: comparePolicies(left: $left, right: $right) {
      relation exact sameTerms overlaps notes { code message path }
      onlyLeft { text } permittedByBoth { text } onlyRight { text }
    }
  }`;
  return (await request<{ comparison: Comparison }>(query, pair, signal)).comparison;
}

/** Apart from `compare`, as differences can be too complex to build where a verdict is not. */
export async function findRegions(pair: Pair, signal: AbortSignal) {
  const query = `query Regions($left: PolicyInput!, $right: PolicyInput!) {
    regions: comparePolicies(left: $left, right: $right) {
      left: leftMinusRight { ...rules }
      both: intersection { ...rules }
      right: rightMinusLeft { ...rules }
    }
  }
  fragment rules on NormalPolicy {
    ruleCount
    rules(first: ${RULES_DRAWN}) {
      conditions {
        dimension attribute label text kind names except
        intervals { low { text position inclusive } high { text position inclusive } }
      }
    }
  }`;
  return (await request<{ regions: Record<Region, Rules> }>(query, pair, signal)).regions;
}

export type ExportFormat = 'JSON_LD' | 'TURTLE';

interface Exported {
  readonly document: unknown;
  readonly warnings: readonly Problem[];
}

/** One side's normal form or, for `both`, the intersection. */
export async function exportRules(
  pair: Pair,
  which: Region,
  format: ExportFormat,
  signal: AbortSignal,
): Promise<Exported> {
  const fields = `{
    document: export(format: $format)
    warnings: exportWarnings(format: $format) { code message path }
  }`;
  if (which !== 'both') {
    const query = `query ExportNormalForm($policy: PolicyInput!, $format: Format!) {
      exported: normalisePolicy(policy: $policy) ${fields}
    }`;
    const variables = { policy: pair[which], format };
    return (await request<{ exported: Exported }>(query, variables, signal)).exported;
  }
  const query = `query ExportIntersection($left: PolicyInput!, $right: PolicyInput!, $format: Format!) {
    comparePolicies(left: $left, right: $right) { intersection ${fields} }
  }`;
  type Data = { comparePolicies: { intersection: Exported } };
  return (await request<Data>(query, { ...pair, format }, signal)).comparePolicies.intersection;
}
