import { beforeAll, expect, test } from 'vitest';
import { mayRead, policy, policyWith, where } from './support/documents.js';
import { field, press, region, textOf, textsOf, useSite } from './support/site.js';

const site = useSite();
const uid = (age: number) => `urn:example:from-${age}`;
const upTo = (count: number, from = 1) => Array.from({ length: count }, (_, n) => from + n);

beforeAll(async () => {
  const inputs = upTo(45).map((age) => ({
    document: policyWith({ uid: uid(age), ...mayRead(where('age', 'gteq', age)) }),
    labels: ['ages'],
  }));
  await site.request(
    'mutation ($inputs: [RegisterPolicyInput!]!) { registerPolicies(inputs: $inputs) { failed { index } } }',
    { inputs },
  );
});

test('browses a page at a time, and says what a policy permits', async () => {
  const page = await site.open('#registry');
  const stored = region(page, 'Stored policies');
  await stored.getByLabel('Only with the label').fill('ages');
  await press(stored, 'Filter');
  for (const count of [20, 40]) {
    await textOf(stored).toContain(`Showing the first ${count}`);
    await press(stored, 'Load more');
  }
  await textsOf(stored.locator('h3')).toEqual(upTo(45).map(uid));
  expect(await stored.getByRole('button', { name: 'Load more' }).count()).toBe(0);
  await stored.getByText('What it permits').nth(6).click();
  await textOf(stored).toContain('read · age ≥ 7');
});

test('registers a policy once, with its labels', async () => {
  const page = await site.open('#registry');
  await press(page, 'Register');
  await textOf(field(page, 'Your policy').getByRole('alert')).toContain('Paste a document');
  await page
    .getByRole('textbox', { name: 'Your policy' })
    .fill(policyWith({ uid: 'urn:example:sale', permission: [{ action: 'sell' }] }));
  await page.getByLabel('Labels').fill('approved, 2027');
  await press(page, 'Register');
  await textOf(region(page, 'Register')).toContain('Registered as policy');
  await press(page, 'Register');
  await textOf(region(page, 'Register')).toContain('Already registered');
  const { policies } = await site.request(
    '{ policies(filter: { uid: "urn:example:sale" }) { nodes { labels } } }',
  );
  expect(policies.nodes.map(({ labels }) => labels.sort())).toEqual([['2027', 'approved']]);
});

test.each([
  ['Mean the same as yours', [22]],
  ['Contain yours', upTo(22)],
  ['Are contained in yours', upTo(24, 22)],
  ['Overlap yours', upTo(45)],
])('finds, over all pages, the policies that: %s', async (search, ages) => {
  const page = await site.open('#registry');
  const panel = region(page, 'Search');
  await page.getByRole('textbox', { name: 'Your policy' }).fill(policy(where('age', 'gteq', 22)));
  await panel.getByLabel('Find policies that').selectOption(search);
  await press(panel, 'Search');
  for (let shown = 20; shown < ages.length; shown += 20) {
    await textOf(panel).toContain(`${shown} matches so far`);
    await press(panel, 'Load more');
  }
  await textOf(panel).toMatch(new RegExp(`\\b${ages.length} match(es)?\\.`));
  expect((await panel.locator('h3').allTextContents()).sort()).toEqual(ages.map(uid).sort());
});

test('opens a match in Compare, and keeps the search for the way back', async () => {
  const page = await site.open('#registry');
  const panel = region(page, 'Search');
  await page.getByRole('textbox', { name: 'Your policy' }).fill(policy(where('age', 'gteq', 1.5)));
  await panel.getByLabel('Find policies that').selectOption('Contain yours');
  await press(panel, 'Search');
  await textOf(panel.locator('.badge')).toBe('Contains yours');
  await press(panel, 'Open in Compare');
  await textOf(region(page, 'Verdict')).toContain('The left policy contains the right one.');
  await textOf(field(page, 'Left policy')).toContain(`Stored: ${uid(1)}`);
  await textOf(region(page, 'At a glance')).toContain('≥ 1 and < 1.5');
  await page.goBack();
  await textOf(panel).toContain('1 match.');
});

test('searches with a stored policy, whose numbers keep every digit', async () => {
  await site.request(`mutation {
    registerPolicy(input: { labels: ["long"], document: { uid: "urn:example:long", permission: {
      action: "print", constraint: { leftOperand: "size", operator: "eq", rightOperand: 9007199254740993 }
    } } }) { created }
  }`);
  const page = await site.open('#registry');
  const stored = region(page, 'Stored policies');
  await stored.getByLabel('Only with the label').fill('long');
  await press(stored, 'Filter');
  await textOf(stored).toContain('Showing all 1');
  await press(stored, 'Search with this');
  await textsOf(region(page, 'Search').locator('h3')).toEqual(['urn:example:long']);
  expect(await page.getByRole('textbox', { name: 'Your policy' }).inputValue()).toContain(
    '9007199254740993',
  );
});

test('stores a vocabulary, shows that it is in force, and deletes it', async () => {
  const page = await site.open('#registry');
  const panel = region(page, 'Vocabularies');
  await textOf(panel).toContain('None: different names are unrelated.');
  await panel.getByText('Add a vocabulary').click();
  await panel.getByLabel('Vocabulary', { exact: true }).selectOption('Countries and regions');
  await panel.getByLabel('Its name').fill('<b>places</b>');
  await press(page, 'Store');
  await textOf(panel).toMatch(/<b>places<\/b>: \d+ names for spatial; in force/);
  page.once('dialog', (dialog) => void dialog.accept());
  await panel.getByRole('button', { name: 'Delete' }).click();
  await textOf(panel).toContain('None: different names are unrelated.');
});
