// Brings a clone up to date: installs, generates and compiles, skipping each step that is fresh.
// Needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const stamps = join(root, 'node_modules', '.cache', 'odrl-registry');
const exists = (path) => fs.existsSync(join(root, path));

const STEPS = [
  {
    name: 'prisma',
    doing: 'Generating the database client',
    inputs: ['prisma/schema.prisma', 'package-lock.json'],
    outputs: ['src/store/generated/client.ts'],
    // Generating never runs the schema engine, but downloads it unless told where one is.
    run: () =>
      node(['node_modules/prisma/build/index.js', 'generate'], {
        PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
        CHECKPOINT_DISABLE: '1',
      }),
  },
  {
    name: 'graphql',
    doing: 'Generating the GraphQL types',
    inputs: ['schema.graphql', 'web/api/operations', 'scripts/codegen.mjs', 'package-lock.json'],
    outputs: ['src/server/graphql/generated/types.ts', 'web/api/generated/operations.ts'],
    run: () => node(['scripts/codegen.mjs']),
  },
  {
    name: 'server',
    doing: 'Compiling',
    inputs: ['src', 'tsconfig.json', 'package-lock.json'],
    outputs: ['dist/cli/main.js'],
    // `npm run typecheck` checks the types.
    run() {
      node(['node_modules/typescript/bin/tsc', '--noCheck']);
      fs.chmodSync(join(root, this.outputs[0]), 0o755);
      removeOrphans();
    },
  },
  {
    name: 'web',
    doing: 'Building the web page',
    inputs: ['web', 'examples', 'src/model', 'src/core/reports.ts', 'package-lock.json'],
    variant: process.env.RELOAD_PAGES,
    outputs: ['dist/web/index.html'],
    run: () => node(['web/build.mjs']),
  },
  {
    name: 'types',
    doing: 'Gathering the public types',
    inputs: ['src', 'tsconfig.json', 'scripts/declarations.mjs', 'package-lock.json'],
    outputs: ['dist/library.d.ts'],
    run: () => node(['scripts/declarations.mjs']),
  },
];

/** The steps that each goal needs, in order. */
const GOALS = {
  generate: ['prisma', 'graphql'],
  serve: ['prisma', 'graphql', 'server', 'web'],
  core: ['prisma', 'graphql', 'server', 'types'],
  all: STEPS.map(({ name }) => name),
};

function run(command, args, options) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...options,
  });
  if (status === 0) return stdout;
  console.error(error?.message ?? stdout + stderr);
  process.exit(1);
}

function node(args, env) {
  return run(process.execPath, args, { env: { ...process.env, ...env } });
}

/** Runs npm in the root of the clone, and returns what it printed. */
export function npm(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? node([script, ...args])
    : run('npm', args, { shell: process.platform === 'win32' });
}

/** Whether every package that the lockfile requires is there, in its version. */
function isInstalled() {
  const read = (path) => JSON.parse(fs.readFileSync(join(root, path), 'utf8'));
  return Object.entries(read('package-lock.json').packages).every(
    ([path, { version, optional }]) =>
      exists(`${path}/package.json`)
        ? path === '' || read(`${path}/package.json`).version.replace(/^v/, '') === version
        : optional,
  );
}

function install() {
  console.error('Installing packages');
  // No package needs its install script, and Prisma's would download an engine.
  const args = [
    'install',
    '--no-save',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ];
  npm([...args, '--global=false', '--prefix', root]);
}

/** tsc leaves behind the output of a source file that has been deleted. */
function removeOrphans() {
  for (const path of fs.readdirSync(join(root, 'dist'), { recursive: true })) {
    const source = /^(?!web[\\/])(.+?)\.(js|d\.ts)$/.exec(path)?.[1];
    if (source && !exists(`src/${source}.ts`)) fs.rmSync(join(root, 'dist', path));
  }
}

function digest(paths, hash = createHash('sha256')) {
  for (const path of paths.filter(exists)) {
    const full = join(root, path);
    hash.update(`${path}\0`);
    if (fs.statSync(full).isFile()) hash.update(fs.readFileSync(full));
    else
      digest(
        fs
          .readdirSync(full)
          .sort()
          .map((name) => join(path, name)),
        hash,
      );
  }
  return hash;
}

function refresh(step) {
  const stamp = join(stamps, step.name);
  const current = digest(step.inputs).digest('hex') + (step.variant ?? '');
  if (
    step.outputs.every(exists) &&
    fs.existsSync(stamp) &&
    fs.readFileSync(stamp, 'utf8') === current
  ) {
    return;
  }
  console.error(step.doing);
  fs.rmSync(stamp, { force: true });
  step.run();
  fs.mkdirSync(stamps, { recursive: true });
  fs.writeFileSync(stamp, current);
}

export function buildFor(goal) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`odrl-registry needs Node 20.19 or later, and this is ${process.version}.`);
    process.exit(1);
  }
  if (!Object.hasOwn(GOALS, goal)) {
    console.error(`The goal must be one of ${Object.keys(GOALS).join(', ')}, not ${goal}.`);
    process.exit(1);
  }
  if (!isInstalled()) install();
  STEPS.filter(({ name }) => GOALS[goal].includes(name)).forEach(refresh);
}
