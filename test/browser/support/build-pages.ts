import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export default function buildPages(): void {
  const script = fileURLToPath(new URL('../../../web/build.mjs', import.meta.url));
  execFileSync(process.execPath, [script], { stdio: 'inherit' });
}
