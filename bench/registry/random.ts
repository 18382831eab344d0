/** The same numbers for the same seed and index, so that any document can be made again. */
export function randomFor(seed: number, index: number) {
  let state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  // The mixing step is that of MurmurHash3.
  const fraction = () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  return {
    fraction,
    below: (bound: number) => Math.floor(fraction() * bound),
    chance: (probability: number) => fraction() < probability,
  };
}

export type Random = ReturnType<typeof randomFor>;
