import { randomUUID } from 'node:crypto';
import {
  createReadStream,
  createWriteStream,
  fstatSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { mkdir, readFile, realpath, rename } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap, TextDecoder } from 'node:util';
import { CommandError, EXIT, Refusal } from './exit.js';

export const STANDARD = '-';

export const nameOf = (file: string): string => (file === STANDARD ? 'standard input' : file);

let inputTaken = false;

function openInput(file: string): Readable {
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
    throw fileError('read', file, error);
  }
}

/** Streams the lines of a file in UTF-8, or in UTF-16 as PowerShell's `>` writes it. */
export async function* readLines(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = '';
  try {
    for await (const bytes of openInput(file) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true });
      const lines = decoder.decode(bytes, { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      yield* lines;
    }
    yield rest + (decoder?.decode() ?? '');
  } catch (error) {
    throw fileError('read', file, error);
  }
}

const REASONS = new Map([
  ['EISDIR', 'it is a directory'],
  ['ERR_FS_FILE_TOO_LARGE', 'it is larger than 2 GiB'],
  ['ERR_ENCODING_INVALID_ENCODED_DATA', 'it is not text in UTF-8'],
]);

/** Puts an error of the file system into words, and leaves any other as it is. */
function fileError(verb: 'read' | 'write', file: string, error: unknown): unknown {
  const { errno = 0, code = '' } = error as NodeJS.ErrnoException;
  const reason = REASONS.get(code) ?? getSystemErrorMap().get(errno)?.[1];
  if (!reason) return error;
  return new Refusal({ code: 'FILE_ERROR', message: `Cannot ${verb}: ${reason}.` }, nameOf(file));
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

export async function createFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

type Step = () => Promise<void>;

/**
 * Replaces `file` only once all of `chunks` is on disk and `lastStep` has passed, so that a failure
 * leaves it as it was.
 */
export async function writeOutput(file: string, chunks: Chunks, lastStep?: Step): Promise<void> {
  const existing = statusOf(file);
  try {
    // A device or a named pipe must be written to, not replaced.
    if (existing && !existing.isFile()) {
      await pipeline(Readable.from(chunks), createWriteStream(file));
      await lastStep?.();
    } else {
      await replace(existing ? await realpath(file) : file, chunks, existing?.mode, lastStep);
    }
  } catch (error) {
    throw fileError('write', file, error);
  }
}

async function replace(
  file: string,
  chunks: Chunks,
  mode?: number,
  lastStep?: Step,
): Promise<void> {
  const draft = `${file}.${randomUUID().slice(0, 8)}.partial`;
  const abandon = (signal: NodeJS.Signals) => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', abandon).once('SIGTERM', abandon);
  try {
    await pipeline(Readable.from(chunks), createWriteStream(draft, { mode, flush: true }));
    await lastStep?.();
    await rename(draft, file);
  } finally {
    rmSync(draft, { force: true });
    process.off('SIGINT', abandon).off('SIGTERM', abandon);
  }
}
