/** What an object or list weighs, in characters. */
const NODE_SIZE = 16;

/** Whether plain data has at most `limit` characters. Stops as soon as it does not. */
export function isSmall(data: unknown, limit: number): boolean {
  const seen = new Set<object>();
  const pending = [data];
  let size = 0;
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === 'string') size += value.length;
    // The arrays of a vocabulary are only looked up in.
    else if (ArrayBuffer.isView(value)) continue;
    else if (typeof value === 'object' && value !== null && !seen.has(value)) {
      seen.add(value);
      const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
      size += NODE_SIZE + members.length;
      if (size <= limit) pending.push(...members);
    }
    if (size > limit) return false;
  }
  return true;
}
