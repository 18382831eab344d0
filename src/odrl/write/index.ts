import { Budget, type Meaning } from '../../engine/index.js';
import {
  completeLimits,
  type Format,
  type Limits,
  type Policy,
  type Problem,
  type Reading,
} from '../../model/index.js';
import type { RuleSet } from '../../paper/index.js';
import type { Writing } from './constraints.js';
import { writeJsonLd } from './json-ld.js';
import { writeNTriples } from './n-triples.js';
import { policyTree } from './policy-tree.js';
import { writeRdfXml } from './rdf-xml.js';
import { rewriteMeaning, rewriteRuleSet, type RuleKind } from './rewrite.js';
import type { Resource } from './tree.js';
import { writeTrig, writeTurtle } from './turtle.js';
import { warningsFor } from './warnings.js';

export type { RuleKind } from './rewrite.js';

export interface ExportOptions {
  readonly format: Format;
  readonly limits?: Partial<Limits>;
}

export interface Export {
  /** An object for JSON-LD, and text for the other formats. */
  readonly document: string | object;
  /** Where the document goes beyond plain ODRL. It repeats them in `rdfs:comment`. */
  readonly warnings: readonly Problem[];
}

const WRITERS: Record<Format, (root: Resource) => string | object> = {
  JSON_LD: writeJsonLd,
  TURTLE: writeTurtle,
  TRIG: writeTrig,
  N_TRIPLES: writeNTriples,
  N_QUADS: writeNTriples,
  RDF_XML: writeRdfXml,
};

/** The canonical rules as ODRL. Under `reading`, the document has the fingerprint of `meaning`. */
export function exportMeaning(
  meaning: Meaning,
  reading: Reading,
  options: ExportOptions & { readonly keep: RuleKind },
): Export {
  return write(reading, options, (limit, writing) =>
    rewriteMeaning(meaning, options.keep, limit, writing),
  );
}

/** Under `reading`, the document has the fingerprint of the policy that the rules came from. */
export function exportRuleSet(ruleSet: RuleSet, reading: Reading, options: ExportOptions): Export {
  return write(reading, options, (limit, writing) => rewriteRuleSet(ruleSet, limit, writing));
}

function write(
  reading: Reading,
  options: ExportOptions,
  rewrite: (limit: number, writing: Writing) => Policy,
): Export {
  const limits = completeLimits(options.limits);
  const budget = new Budget(limits.engineWork);
  const writing: Writing = { reading, limits, budget, fallbacks: new Set() };
  const policy = rewrite(limits.exportedRules, writing);
  const warnings = warningsFor(writing.fallbacks);
  return {
    document: WRITERS[options.format](policyTree(policy, warnings, reading, limits)),
    warnings,
  };
}
