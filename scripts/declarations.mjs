// Gathers the library's public types into dist/library.d.ts. The declarations that tsc writes lead
// through each layer's index to the types of our dependencies, which our users do not have.
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const bundle = await rollup({
  input: 'dist/index.d.ts',
  plugins: [dts()],
  treeshake: { moduleSideEffects: false },
});
const { output } = await bundle.write({ file: 'dist/library.d.ts' });
const { imports } = output[0];
if (imports.length > 0) throw new Error(`A public type depends on ${imports.join(', ')}.`);
