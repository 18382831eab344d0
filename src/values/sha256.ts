import { sha256 as digest } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

// Node's own is several times as fast. It is asked for, not imported, so that bundlers pass it by.
const native = globalThis.process?.getBuiltinModule?.('node:crypto');

export const portableSha256 = (text: string): string =>
  bytesToHex(digest(new TextEncoder().encode(text)));

/** In hex, of the text as UTF-8. */
export const sha256: (text: string) => string = native
  ? (text) => native.hash('sha256', text)
  : portableSha256;
