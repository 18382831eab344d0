const QUIET_START_MS = 300;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

let lastDrawn = QUIET_START_MS;
let visible = false;

/** One line on standard error that overwrites itself: only on a terminal, and only for long work. */
export function showProgress(label: string, done: number, total?: number): void {
  const now = performance.now();
  if (!process.stderr.isTTY || process.env.TERM === 'dumb' || now - lastDrawn < REDRAW_MS) return;
  lastDrawn = now;
  visible = true;
  const amount = total
    ? `${done.toLocaleString('en')} of ${total.toLocaleString('en')} (${Math.floor((100 * done) / total)}%)`
    : done.toLocaleString('en');
  process.stderr.write(`${ERASE_LINE}${label} ${amount}`);
}

/** For a long step that cannot say how far it is. */
export function showStep(label: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  visible = true;
  process.stderr.write(`${ERASE_LINE}${label}…`);
}

export function clearProgress(): void {
  if (visible) process.stderr.write(ERASE_LINE);
  visible = false;
}
