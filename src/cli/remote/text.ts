import { decodeText } from '../../odrl/index.js';
import { about } from '../exit.js';
import { nameOf, readInput } from '../files.js';

/** Documents travel as text, even JSON ones, so that their numbers keep every digit. */
export async function readText(file: string): Promise<string> {
  const bytes = await readInput(file);
  return about(nameOf(file), () => decodeText(bytes));
}
