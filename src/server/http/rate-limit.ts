/**
 * A token bucket that holds a minute's requests and refills evenly. The returned function takes
 * one and answers 0, or answers the seconds to wait for one.
 */
export function createRateLimit(perMinute: number, now = () => performance.now()): () => number {
  const msPerToken = 60_000 / perMinute;
  let tokens = perMinute;
  let countedAt = now();
  return () => {
    const time = now();
    tokens = Math.min(perMinute, tokens + (time - countedAt) / msPerToken);
    countedAt = time;
    if (tokens < 1) return Math.ceil(((1 - tokens) * msPerToken) / 1000);
    tokens -= 1;
    return 0;
  };
}
