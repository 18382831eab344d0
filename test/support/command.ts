import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildCommand, createFolder } from './process.js';

/** A file of the compiled package. */
export const built = (path: string) => join(buildCommand(), '../..', path);

interface RunOptions {
  readonly input?: string | Uint8Array;
  readonly env?: Record<string, string>;
  /** Closes the reading end of standard output at once, as `| head -0` does. */
  readonly closeOutput?: boolean;
}

/** A scratch folder with these files, and a way to run Node or the built command in it. */
export function workspace(files: Record<string, string | Uint8Array | object> = {}) {
  const folder = createFolder();
  const path = (name: string) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(path(name), isRaw ? content : JSON.stringify(content, null, 2));
  }

  async function node(args: string[], { input, env, closeOutput }: RunOptions = {}) {
    const child = spawn(process.execPath, args, {
      cwd: folder,
      env: { PATH: process.env.PATH, ...env },
    });
    child.stdin.on('error', () => undefined).end(input);
    if (closeOutput) child.stdout.destroy();
    const [stdout, stderr, code] = await Promise.all([
      closeOutput ? '' : text(child.stdout),
      text(child.stderr),
      new Promise((resolve) => child.on('close', resolve)),
    ]);
    return { stdout, stderr, code };
  }

  /** `line` is split at spaces. */
  const run = (line: string, options?: RunOptions) =>
    node([buildCommand(), ...line.split(' ').filter(Boolean)], options);
  return { path, node, run };
}
