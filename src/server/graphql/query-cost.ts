import {
  Kind,
  getNamedType,
  isObjectType,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded } from '../../model/index.js';
import type { ApiLimits } from './limits.js';

interface Size {
  readonly depth: number;
  readonly aliases: number;
  readonly cost: number;
}

/** A valid operation, with its variables as they were sent. */
export interface Operation {
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables: Record<string, unknown>;
}

export function checkOperation(operation: Operation, limits: ApiLimits): void {
  const { depth, aliases, cost } = measure(operation, limits.pageSize);
  if (depth > limits.queryDepth) {
    throw limitExceeded('queryDepth', limits.queryDepth, `A query of depth ${depth}`);
  }
  if (aliases > limits.queryAliases) {
    throw limitExceeded('queryAliases', limits.queryAliases, `A query with ${aliases} aliases`);
  }
  if (cost > limits.queryCost) {
    throw limitExceeded('queryCost', limits.queryCost, `A query that may return ${cost} fields`);
  }
}

/** A field costs 1, plus its selection once for each item that its `first` or `inputs` asks for. */
function measure({ schema, document, operation, variables }: Operation, pageSize: number): Size {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const node of document.definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.set(node.name.value, node);
  }
  const values = Object.create(null) as Record<string, unknown>;
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    values[name] = Object.hasOwn(variables, name)
      ? variables[name]
      : defaultValue && valueFromASTUntyped(defaultValue);
  }
  // Fragments that spread one another twice over would otherwise take exponential time.
  const measured = new Map<SelectionSetNode, Size>();

  function ofSet(set: SelectionSetNode, type: GraphQLObjectType | undefined): Size {
    let size = measured.get(set);
    if (!size) {
      size = set.selections.map((selection) => ofSelection(selection, type)).reduce(beside);
      measured.set(set, size);
    }
    return size;
  }

  // The schema has no interfaces or unions, so a fragment has the type of the place it is in.
  function ofSelection(node: SelectionNode, type: GraphQLObjectType | undefined): Size {
    if (node.kind === Kind.FIELD) return ofField(node, type?.getFields()[node.name.value]);
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
    return fragment ? ofSet(fragment.selectionSet, type) : NOTHING;
  }

  function ofField(node: FieldNode, field: GraphQLField<unknown, unknown> | undefined): Size {
    const type = getNamedType(field?.type);
    const inner = node.selectionSet
      ? ofSet(node.selectionSet, isObjectType(type) ? type : undefined)
      : NOTHING;
    return {
      // Introspection nests deeply by design, and validation bounds it.
      depth: field ? inner.depth + 1 : 1,
      aliases: inner.aliases + (node.alias ? 1 : 0),
      cost: 1 + inner.cost * (field ? itemsOf(node, field) : 1),
    };
  }

  function itemsOf(node: FieldNode, field: GraphQLField<unknown, unknown>): number {
    const argument = field.args.find(({ name }) => name === 'first' || name === 'inputs');
    if (!argument) return 1;
    const given = node.arguments?.find(({ name }) => name.value === argument.name);
    const value = (given && valueFromASTUntyped(given.value, values)) ?? argument.defaultValue;
    if (Array.isArray(value)) return value.length;
    // A page that is too large is refused by its own limit.
    return typeof value === 'number' && value >= 1 && value <= pageSize ? value : 1;
  }

  return ofSet(operation.selectionSet, schema.getRootType(operation.operation) ?? undefined);
}

const NOTHING: Size = { depth: 0, aliases: 0, cost: 0 };

function beside(a: Size, b: Size): Size {
  return {
    depth: Math.max(a.depth, b.depth),
    aliases: a.aliases + b.aliases,
    cost: a.cost + b.cost,
  };
}
