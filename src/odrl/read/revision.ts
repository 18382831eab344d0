/**
 * Goes up in each release that reads some document differently. A registry then reads its stored
 * policies again.
 */
export const READER_REVISION = 2;
