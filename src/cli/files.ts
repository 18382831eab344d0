import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, fstatSync, statSync, type Stats } from 'node:fs';
import { readFile, realpath, rename, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import { CommandError, EXIT } from './exit.js';

export const STANDARD = '-';

export const nameOf = (file: string): string => (file === STANDARD ? 'standard input' : file);

let inputTaken = false;

export function openInput(file: string): Readable {
  if (file !== STANDARD) return createReadStream(file);
  if (inputTaken)
    throw new CommandError(EXIT.usage, 'Only one argument can be - (standard input).');
  inputTaken = true;
  return process.stdin;
}

export async function readInput(file: string): Promise<Uint8Array> {
  try {
    return await (file === STANDARD ? buffer(openInput(file)) : readFile(file));
  } catch (error) {
    throw fileError(`Cannot read ${nameOf(file)}`, error);
  }
}

/** Puts an error of the operating system into words, and leaves any other as it is. */
export function fileError(attempt: string, error: unknown): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return new CommandError(EXIT.refused, `${attempt}: it is a directory.`);
  if (code === 'ERR_FS_FILE_TOO_LARGE') {
    return new CommandError(EXIT.refused, `${attempt}: it is larger than 2 GiB.`);
  }
  const reason = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return reason ? new CommandError(EXIT.refused, `${attempt}: ${reason}.`) : error;
}

function statusOf(file: string): Stats | undefined {
  try {
    return file === STANDARD ? fstatSync(0) : statSync(file);
  } catch {
    // Whatever stands in the way is reported when the file is opened.
    return undefined;
  }
}

/** Compares files, not names, so that links and `< FILE` are caught too. */
export function refuseToOverwrite(input: string, out: string): void {
  if (out === STANDARD) return;
  const [source, target] = [statusOf(input), statusOf(out)];
  if (source?.isFile() && source.dev === target?.dev && source.ino === target.ino) {
    throw new CommandError(EXIT.usage, `--out ${out} is the input. Choose another file.`);
  }
}

type Chunks = Iterable<string> | AsyncIterable<string>;

/** Replaces `file` only once all of `chunks` is on disk, so that a failure leaves it as it was. */
export async function writeOutput(file: string, chunks: Chunks): Promise<void> {
  const existing = statusOf(file);
  try {
    // A device or a named pipe must be written to, not replaced.
    if (existing && !existing.isFile()) {
      await pipeline(Readable.from(chunks), createWriteStream(file));
    } else {
      await replace(existing ? await realpath(file) : file, chunks, existing?.mode);
    }
  } catch (error) {
    throw fileError(`Cannot write ${file}`, error);
  }
}

async function replace(file: string, chunks: Chunks, mode?: number): Promise<void> {
  const draft = `${file}.${randomUUID().slice(0, 8)}.partial`;
  try {
    await pipeline(Readable.from(chunks), createWriteStream(draft, { mode, flush: true }));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
