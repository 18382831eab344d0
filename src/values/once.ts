/** Computes on the first call and remembers the answer. A call that throws is not remembered. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}
