import { OdrlError } from '../model/problem.js';
import { completeReading } from '../model/reading.js';
import type { Submission } from '../store/records.js';
import type { RegisterInput } from './registry.js';

/** Undefined for text that is no id of ours, and so the id of no policy. */
export function parseId(id: string): number | undefined {
  return /^[1-9]\d{0,14}$/.test(id) ? Number(id) : undefined;
}

export function submissionOf({ document, format, reading, uid }: RegisterInput): Submission {
  return {
    document,
    format: format ?? undefined,
    reading: completeReading(reading),
    uid: uid ?? undefined,
  };
}

const LONGEST_NAME = 200;

export function isCatalogueName(name: string): boolean {
  return name.trim() !== '' && name.length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}]/u.test(name);
}

export function checkCatalogueName(name: string): void {
  if (isCatalogueName(name)) return;
  const message = `A catalogue's name has 1 to ${LONGEST_NAME} characters, and no control characters.`;
  throw new OdrlError('BAD_USER_INPUT', message, 'name');
}
