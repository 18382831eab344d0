// Bundled under `npm run dev` alone: reloads the page once it has been built again.

const POLL_MS = 500;
let loaded: string | undefined;

async function check(): Promise<void> {
  // The server is away while it restarts, and the file while it is being built.
  const response = await fetch('assets/built.txt', { cache: 'no-store' }).catch(() => undefined);
  if (!response?.ok) return;
  const built = await response.text();
  loaded ??= built;
  if (built !== loaded) location.reload();
}

void check();
setInterval(() => void check(), POLL_MS);

export {};
