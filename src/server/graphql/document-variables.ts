import { Kind, visit, type ASTNode, type DocumentNode, type TypeNode } from 'graphql';
import { OdrlError } from '../../model/index.js';
import { parseLosslessly } from '../../odrl/index.js';

/** The variables of one operation whose values end up in a document, and so must not be rounded. */
export interface DocumentVariables {
  /** Of type Document or JSON, which take the text that was sent. */
  readonly asText: ReadonlySet<string>;
  /** Of any other type, and used inside an inline document. */
  readonly embedded: ReadonlySet<string>;
}

export const NO_VARIABLES: DocumentVariables = { asText: new Set(), embedded: new Set() };

/** Every input of type Document has this name. */
export const DOCUMENT_FIELD = 'document';

/** By the name of the operation. The first is also found under no name. */
export function findDocumentVariables(query: DocumentNode): Map<unknown, DocumentVariables> {
  const inDocuments = variablesInDocuments(query);
  const operations = new Map<unknown, DocumentVariables>();
  for (const definition of query.definitions) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
    const variables = { asText: new Set<string>(), embedded: new Set<string>() };
    for (const { variable, type, defaultValue } of definition.variableDefinitions ?? []) {
      const name = variable.name.value;
      if (takesText(type)) variables.asText.add(name);
      else if (inDocuments.has(name)) {
        if (defaultValue) checkNumbers(defaultValue, name);
        variables.embedded.add(name);
      }
    }
    if (operations.size === 0) operations.set(undefined, variables);
    if (definition.name) operations.set(definition.name.value, variables);
  }
  return operations;
}

/** The value of an embedded variable. */
export function embeddedValue(json: string, name: string): unknown {
  const parsed = parseLosslessly(json);
  if (parsed) return parsed.value;
  throw new OdrlError(
    'BAD_USER_INPUT',
    `The variable $${name} goes into a document, and its type would not keep it as written. Declare it as JSON.`,
  );
}

function variablesInDocuments(query: DocumentNode): Set<string> {
  const names = new Set<string>();
  let depth = 0;
  visit(query, {
    ObjectField: {
      enter: ({ name }) => void (depth += Number(name.value === DOCUMENT_FIELD)),
      leave: ({ name }) => void (depth -= Number(name.value === DOCUMENT_FIELD)),
    },
    Variable({ name }) {
      if (depth > 0) names.add(name.value);
    },
  });
  return names;
}

function takesText(type: TypeNode): boolean {
  if (type.kind === Kind.NON_NULL_TYPE) return takesText(type.type);
  return type.kind === Kind.NAMED_TYPE && ['Document', 'JSON'].includes(type.name.value);
}

function checkNumbers(literal: ASTNode, name: string): void {
  const check = ({ value }: { value: string }) => void embeddedValue(value, name);
  visit(literal, { IntValue: check, FloatValue: check });
}
