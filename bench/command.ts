import { fileURLToPath } from 'node:url';

const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Node's arguments to run the built command so that it ends by reporting what it used. */
export const COMMAND = [
  '--import',
  REPORT_USAGE,
  fileURLToPath(new URL('../dist/cli/main.js', import.meta.url)),
];

/** Seconds of processor time, and peak memory. */
export function usageIn(stderr: string) {
  const usage = JSON.parse(stderr.trim().split('\n').at(-1) ?? '');
  return {
    processor: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}
