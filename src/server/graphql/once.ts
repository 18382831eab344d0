/** Computes one value for each owner and key, for as long as the owner lives. */
export function oncePerKey<Value>() {
  const owners = new WeakMap<object, Map<string, Value>>();
  return (owner: object, key: string, compute: () => Value): Value => {
    const values = owners.get(owner) ?? new Map<string, Value>();
    const value = values.get(key) ?? compute();
    owners.set(owner, values.set(key, value));
    return value;
  };
}
