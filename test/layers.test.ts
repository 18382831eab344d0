import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, it } from 'vitest';

// The files are made up, so they belong to no TypeScript project.
const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

async function objections(layer: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${layer}/made-up.ts` });
  return messages.map(({ message }) => message).join('\n');
}

it.each([
  ['engine', "import '../odrl/index.js';", 'point down the layers'],
  ['library', "await import('../store/index.js');", 'point down the layers'],
  ['registry', "import '../store/tables/policy.js';", 'through its index.ts'],
  ['core', "import 'node:crypto';", 'runs in browsers'],
  ['odrl', "await import('fs');", 'runs in browsers'],
  ['catalogue', "Buffer.from('');", 'Buffer'],
  ['registry', "import 'pg';", 'Ask the store'],
  ['server', "import '@prisma/client';", 'Ask the store'],
])('the linter stops %s at %s', async (layer, code, reason) => {
  expect(await objections(layer, code)).toContain(reason);
});

it('lets a layer enter a lower one by its index', async () => {
  expect(await objections('registry', "import '../store/index.js';")).toBe('');
});
