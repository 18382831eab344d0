import {
  ODRL,
  OdrlError,
  type DocumentSource,
  type VocabularyInput,
  type VocabularyStatements,
} from '../../model/index.js';
import { edcOperand } from '../dialect/edc-operands.js';
import { parseDocument, type ParseOptions } from '../graph/parse.js';
import { quote } from '../read/messages.js';
import { Names } from '../read/names.js';
import { checkCharacters, decodeText, lineAt } from '../syntax/decode.js';
import { startsAsData } from '../syntax/detect.js';
import { invalid, type Said } from './collector.js';
import { saidInGraph } from './from-graph.js';
import { findHeader } from './header.js';

const MOST_OPERANDS = 100;
const TABLE = 'A table needs a header with the columns "name" and "broader" or "sameAs".';

/** What one vocabulary says. Cycles show only when it is merged with the others. */
export async function readVocabulary(
  { document, builtIn, operands, inclusive = false }: VocabularyInput,
  options: ParseOptions,
): Promise<VocabularyStatements> {
  if ((document === undefined) === (builtIn === undefined)) {
    throw new OdrlError('BAD_USER_INPUT', 'A vocabulary has exactly one of document and builtIn.');
  }
  const about = operands ? resolveOperands(operands) : builtIn && [`${ODRL}spatial`];
  const said =
    document === undefined
      ? (await import('./places.js')).saidOfPlaces()
      : await saidIn(document, options).catch(asInvalid);
  return { ...said, ...(about && { operands: about }), inclusive };
}

/** Under the name that each dialect gives them. */
function resolveOperands(written: readonly string[]): string[] {
  const names = new Names([]);
  const operands = written.map((text) => names.resolve(text, 'leftOperand').name);
  if (operands.length === 0 || operands.length > MOST_OPERANDS || operands.includes('')) {
    const message = `operands takes 1 to ${MOST_OPERANDS} names. Leave it out to mean all.`;
    throw new OdrlError('BAD_USER_INPUT', message, 'operands');
  }
  return [...new Set([...operands, ...operands.map(edcOperand)])].sort();
}

async function saidIn(source: DocumentSource, options: ParseOptions): Promise<Said> {
  const document = source instanceof Uint8Array ? decodeVocabulary(source) : source;
  const text = typeof document === 'string' ? document.replace(/^\uFEFF+/, '') : undefined;
  const lines = text?.split(/\r\n?|\n/) ?? [];
  const header = findHeader(lines);
  if (text !== undefined && header) {
    checkCharacters(text, (offset) => lineAt(text, offset));
    const { saidInTable } = await import('./from-table.js');
    const said = saidInTable(lines.slice(header.line - 1), header);
    if (said.names.length > 0) return said;
    throw invalid('The table has a header, but no names.', `line ${header.line}`);
  }

  const graph = await parseDocument(document, options).catch((error: unknown) => {
    const isSyntax = error instanceof OdrlError && error.code === 'SYNTAX_ERROR';
    if (!isSyntax || text === undefined || startsAsData(text)) throw error;
    const first = quote(lines.find((line) => line.trim() !== '') ?? '');
    throw invalid(`${TABLE} This starts with ${first}. ${error.message}`, error.path);
  });
  const said = saidInGraph(graph);
  if (said.names.length > 0) return said;
  throw invalid(
    `The vocabulary has no names. RDF needs concepts, classes or statements such as skos:broader. ${TABLE}`,
  );
}

const WORKBOOKS = ['PK\x03\x04', '\xd0\xcf\x11\xe0'];

/** The text of a vocabulary's file. */
export function decodeVocabulary(bytes: Uint8Array): string {
  if (WORKBOOKS.includes(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw invalid('This is a workbook or an archive. Save the sheet as CSV.');
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    return asInvalid(error);
  }
}

function asInvalid(error: unknown): never {
  if (!(error instanceof OdrlError) || error.code === 'LIMIT_EXCEEDED') throw error;
  throw invalid(error.message, error.path);
}
