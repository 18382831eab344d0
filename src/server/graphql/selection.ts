import { Kind, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

/** Whether the query may ask for this field of the value being resolved. */
export const selects = (info: GraphQLResolveInfo, field: string): boolean =>
  selectsAny(info, (name) => name === field);

export function selectsAny(
  { fieldNodes, fragments }: GraphQLResolveInfo,
  isWanted: (field: string) => boolean,
): boolean {
  const sets = new Set<SelectionSetNode | undefined>(fieldNodes.map((node) => node.selectionSet));
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.INLINE_FRAGMENT) sets.add(node.selectionSet);
      else if (node.kind === Kind.FRAGMENT_SPREAD)
        sets.add(fragments[node.name.value]?.selectionSet);
      else if (isWanted(node.name.value)) return true;
    }
  }
  return false;
}
