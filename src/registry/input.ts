import {
  completeReading,
  OdrlError,
  type PartialReading,
  type Reading,
  type Submission,
} from '../model/index.js';
import { MAX_LABELS } from '../store/index.js';
import type { Context } from './context.js';
import type { RegisterInput } from './registry.js';

/** Undefined for text that is no id of ours, and so the id of no policy. */
export function parseId(id: string): number | undefined {
  return /^[1-9]\d{0,14}$/.test(id) ? Number(id) : undefined;
}

/** A reading that is kept with a policy, so it records the default dialect of its day. */
export function readingOf({ defaultDialect }: Context, given?: PartialReading | null): Reading {
  return completeReading({ defaultDialect, ...given });
}

export function submissionOf(context: Context, input: RegisterInput): Submission {
  const { document, format, reading, uid, index } = input;
  return {
    document,
    format: format ?? undefined,
    reading: readingOf(context, reading),
    uid: uid ?? undefined,
    position: index ?? undefined,
  };
}

const LONGEST_LABEL = 1000;

/** Without repeats. */
export function labelsOf(given: readonly string[] | null | undefined): string[] {
  const labels = [...new Set(given)];
  if (labels.length <= MAX_LABELS && labels.every(({ length }) => length <= LONGEST_LABEL))
    return labels;
  throw tooManyLabels();
}

export function tooManyLabels(): OdrlError {
  const message = `A policy has at most ${MAX_LABELS} labels, of at most ${LONGEST_LABEL} characters.`;
  return new OdrlError('BAD_USER_INPUT', message, 'labels');
}

const LONGEST_NAME = 200;

/** Of a catalogue or a vocabulary. */
export function isName(name: string): boolean {
  return name.trim() !== '' && name.length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}]/u.test(name);
}

export function checkName(name: string, of: 'catalogue' | 'vocabulary'): void {
  if (isName(name)) return;
  const message = `A ${of}'s name has 1 to ${LONGEST_NAME} characters, and no control characters.`;
  throw new OdrlError('BAD_USER_INPUT', message, 'name');
}
