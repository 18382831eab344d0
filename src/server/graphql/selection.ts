import { Kind, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

/** Whether the query may ask for this field of the value being resolved. */
export function selects({ fieldNodes, fragments }: GraphQLResolveInfo, field: string): boolean {
  const sets = new Set<SelectionSetNode | undefined>(fieldNodes.map((node) => node.selectionSet));
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.INLINE_FRAGMENT) sets.add(node.selectionSet);
      else if (node.kind === Kind.FRAGMENT_SPREAD)
        sets.add(fragments[node.name.value]?.selectionSet);
      else if (node.name.value === field) return true;
    }
  }
  return false;
}
