import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { is, may, set, use } from '../support/offers.js';
import {
  compareTexts,
  downloadBy,
  drop,
  field,
  press,
  region,
  textOf,
  textsOf,
  useSite,
} from './support/site.js';

const site = useSite();
const example = (name: string) =>
  readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const LAPTOP = { viewport: { width: 1280, height: 720 } };

test('shows the one difference of two Catena-X offers on the first screen', async () => {
  const { dataset, '@context': context } = JSON.parse(example('acme.json'));
  const [left, right] = [0, 1].map((at) =>
    JSON.stringify({ '@context': context, ...dataset[at].hasPolicy[0] }),
  );
  const page = await site.open('', LAPTOP);
  await compareTexts(page, left!, right!);
  const line = page.getByText('cx-2025:UsagePurpose: removed cx.core.industrycore:1');
  const { y, height } = (await line.boundingBox())!;
  expect(height).toBeLessThan(40);
  await expect.poll(async () => (await line.boundingBox())!.y + height).toBeLessThan(720);
  expect(y).toBeGreaterThan(0);
});

test('goes from a dropped catalogue to what may be used, without ODRL', async () => {
  const page = await site.open('#check', LAPTOP);
  await drop(field(page, 'Offered datasets'), 'acme.json', example('acme.json'));
  const answer = region(page, 'Answer');
  await textOf(answer.locator('h2')).toBe('You may use none of 5 datasets');
  await page.getByRole('checkbox', { name: 'active' }).check();
  await page.getByRole('checkbox', { name: 'cx.quality.base:1' }).check();
  await textOf(answer.locator('h2')).toBe('You may use 2 of 5 datasets');
  await textOf(answer).toMatch(/Field failure reports[^]*payAmount = 500 EUR/);
  await page.getByRole('checkbox', { name: /500 EUR/ }).check();
  await textOf(answer.locator('h2')).toBe('You may use 3 of 5 datasets');
  const { text } = await downloadBy(page, 'Download as CSV');
  expect(text).toContain('"Warranty claims","claims","ALL"');
});

test('says what changed, and why', async () => {
  const page = await site.open('#changes');
  await drop(field(page, 'Earlier version'), 'old.json', example('acme.json'));
  await drop(field(page, 'Later version'), 'new.json', example('acme-later.json'));
  await textOf(region(page, 'Changes')).toMatch(/3 datasets differ[^]*500 EUR → 750 EUR/);

  await page.getByRole('link', { name: 'Why' }).click();
  const policies = [
    set([use()]),
    set([use(is('purpose', 'eq', 'a')), may('read', is('purpose', 'eq', 'a'))]),
  ];
  await page.getByRole('textbox', { name: 'The policy' }).fill(JSON.stringify(policies));
  await page.getByLabel('An event').fill('action=print; purpose=b');
  await press(page, 'Explain');
  await field(page, 'The policy').getByLabel('Which of its policies').selectOption('1');
  await textOf(region(page, 'Decision')).toMatch(/not permitted[^]*purpose must be a/);
  await textOf(region(page, 'Findings')).toContain('permission[1]');
});

test('labels and deletes what is stored', async () => {
  await site.request(
    'mutation ($d: Document!) { importCatalogue(name: "acme", input: {document: $d}) { added } }',
    { d: example('acme.json') },
  );
  const page = await site.open('#registry');
  page.on('dialog', (dialog) => void dialog.accept());
  const stored = region(page, 'Stored policies');
  const row = stored.locator('.record', { hasText: 'Warranty claims' });
  await row.getByText('Label or delete').click();
  await row.getByLabel('Its labels').fill('ours, checked');
  await press(row, 'Save labels');
  await expect
    .poll(() => site.request('{ policies(filter: {labels: ["ours"]}) { nodes { title } } }'))
    .toEqual({ policies: { nodes: [{ title: 'Warranty claims' }] } });

  await press(region(page, 'Stored catalogues'), 'Delete');
  await textsOf(stored.getByText('Warranty claims')).toEqual([]);
});
