import { hash } from 'node:crypto';
import type { PolicyFilter, StoredPolicy } from '../records.js';

/** A filter as hashes. Lists start from a `lead` tag and check the `rest`. */
export interface TagFilter {
  /** A policy has one of these. */
  readonly lead: readonly string[];
  /** Whether few policies are likely to have them. */
  readonly narrow: boolean;
  /** A policy has all of `all` and, if given, one of `any`. */
  readonly rest?: { readonly all: readonly string[]; readonly any?: readonly string[] };
}

type Field = 'uid' | 'dataset' | 'label' | 'assigner' | 'catalogue';
type Tagged = Pick<StoredPolicy, 'uid' | 'dataset' | 'labels' | 'assigners' | 'catalogue'>;

/** A signed 64-bit hash, so that text of any length and content can be indexed. */
export function tagOf(field: Field, value: string): string {
  return String(hash('sha256', JSON.stringify([field, value]), 'buffer').readBigInt64BE());
}

function tags(field: Field, values: string | readonly string[] | null | undefined): string[] {
  if (typeof values === 'string') return [tagOf(field, values)];
  return values?.length ? [...new Set(values)].map((value) => tagOf(field, value)) : [];
}

export function tagsOf(policy: Tagged): string[] {
  return [
    ...tags('uid', policy.uid),
    ...tags('dataset', policy.dataset),
    ...tags('label', policy.labels),
    ...tags('assigner', policy.assigners),
    ...tags('catalogue', policy.catalogue),
  ];
}

/** Undefined when every policy passes. */
export function tagFilter(filter: PolicyFilter | null | undefined): TagFilter | undefined {
  if (!filter) return undefined;
  const narrowing = [...tags('uid', filter.uid), ...tags('dataset', filter.dataset)];
  const [lead, ...all] = [
    ...narrowing,
    ...tags('label', filter.labels),
    ...tags('assigner', filter.assigner),
  ];
  const any = filter.catalogues ? tags('catalogue', filter.catalogues) : undefined;
  if (lead === undefined) return any && { lead: any, narrow: false };
  const rest = all.length > 0 || any ? { all, any } : undefined;
  return { lead: [lead], narrow: narrowing.length > 0, rest };
}
