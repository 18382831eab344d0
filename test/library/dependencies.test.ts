import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, it } from 'vitest';

const read = (name: string) =>
  JSON.parse(readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8'));
const oldestNode = semver.minVersion(read('package.json').engines.node);
const locked = Object.entries(read('package-lock.json').packages);

// package.json holds back @fastify/static, light-my-request (Fastify's) and @graphql-tools/* (Apollo's)
// as direct dependencies, since `overrides` do not bind those who install our tarball.
it('locks no package that asks for a newer Node than we do', () => {
  const demands = locked.filter(([, { engines }]) => engines?.node);
  expect(demands.length).toBeGreaterThan(100);
  const unmet = demands.filter(([, { engines }]) => !semver.satisfies(oldestNode, engines.node));
  expect(unmet.map(([path, { engines }]) => `${path} wants ${engines.node}`)).toEqual([]);
});

it('locks no package to a host, so that any registry can serve it', () => {
  expect(locked.filter(([, { resolved }]) => resolved).map(([path]) => path)).toEqual([]);
});
