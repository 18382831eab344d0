import { fill } from './fill.js';
import type { Setting } from './measure.js';
import { findIds, queryFor } from './searches.js';
import { median, milliseconds, percentile } from './timing.js';
import { unusualPolicy } from './workloads.js';

const QUERIES = 300;

/** Markdown: the overlap search before and after `count` policies arrive that each have a shape. */
export async function besideShapes(setting: Setting, count: number): Promise<string> {
  const { server, workload, seed, size } = setting;
  const queries = Array.from({ length: QUERIES }, (_, turn) =>
    queryFor(workload, 'Overlapping', 'few', { seed, size, turn }),
  );
  /** Over a read by id that is asked between the searches, since the machine's speed varies. */
  async function relativeTimes() {
    const [floors, times] = [[] as number[], [] as number[]];
    for (const query of [...queries, ...queries]) {
      floors.push(await milliseconds(() => server.ask('{ policy(id: 1) { id } }')));
      times.push(await milliseconds(() => findIds(server, query)));
    }
    const warm = times.slice(QUERIES);
    return [median(warm), percentile(warm, 0.95)].map((ms) => ms / median(floors.slice(QUERIES)));
  }

  const before = await relativeTimes();
  const name = 'unusual';
  await fill(server, { ...workload, policy: unusualPolicy }, 0, count, [name]);
  const after = await relativeTimes();
  await removeLabelled(setting, name);
  const [p50, p95] = after.map((each, at) => (each / before[at]!).toFixed(2));
  return `Beside ${count} unrelated shapes, the overlap search takes ${p50}× as long at p50, and ${p95}× at p95. Target: ≤ 2×.\n`;
}

/** Leaves a kept registry as the next run expects it. */
async function removeLabelled({ database }: Setting, label: string): Promise<void> {
  const range = { filter: { labels: [label] }, after: 0, limit: 400 };
  for (let page; (page = await database.policies.list(range)).length > 0;) {
    await Promise.all(page.map(({ id }) => database.policies.remove(Number(id))));
  }
}
