import { expect, test } from 'vitest';
import { catalogueOf, mayRead, where } from './support/documents.js';
import {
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

/** Two offers for each of 1,000 datasets, from 40 sets of terms; every fourth repeats one, reworded. */
const large = catalogueOf(
  Array.from({ length: 1000 }, (_, n) => ({
    id: `urn:example:dataset-${n}`,
    offers: [
      mayRead(where('purpose', 'eq', `study-${n % 20}`)),
      mayRead(where('region', 'eq', `region-${n % 20}`)),
      ...(n % 4 === 0 ? [mayRead(where('purpose', 'isAnyOf', [`study-${n % 20}`]))] : []),
    ],
  })),
);

test('reports on, cleans and imports a catalogue of 1,000 datasets', async () => {
  const page = await site.open('#catalogue');
  await drop(field(page, 'Catalogue'), 'market.json', large);
  const summary = region(page, 'Summary');
  await textOf(summary.locator('h2')).toBe('2,250 offers, 40 sets of terms, 250 duplicates');

  const groups = region(page, 'Sets of terms');
  await press(groups, 'Show 30 more');
  await textsOf(groups.locator('strong')).toEqual([
    ...Array(5).fill('100 offers'),
    ...Array(35).fill('50 offers'),
  ]);
  const first = groups.locator('.terms', { hasText: 'purpose is study-0' });
  await first.getByText('50 datasets').click();
  await textOf(first).toContain('urn:example:dataset-20');

  const cleaned = await downloadBy(page, 'Download the cleaned catalogue');
  expect(cleaned.name).toBe('market.cleaned.json');
  const offersLeft = JSON.parse(cleaned.text).dataset.map(({ hasPolicy }) => hasPolicy.length);
  expect(offersLeft).toEqual(Array(1000).fill(2));

  await press(page, 'Import');
  await textOf(summary).toContain('Imported as “market”: 2,000 added, 0 removed');
  expect(await site.request('{ catalogue(name: "market") { offerCount } }')).toEqual({
    catalogue: { offerCount: 2000 },
  });
});

test('lists the duplicate, subsumed and unreadable offers of the example', async () => {
  const page = await site.open('#catalogue');
  await press(page, 'Try an example');
  await textOf(region(page, 'Summary')).toContain('3 sets of terms, 2 duplicates');
  await textOf(region(page, 'Duplicates')).toContain(
    'traffic-counts:offer-2 repeats urn:example:traffic-counts:offer-1',
  );
  await textOf(region(page, 'Subsumed offers')).toContain(
    'air-quality:offer-2 is contained in urn:example:air-quality:offer-1',
  );
  await textOf(region(page, 'Unreadable offers')).toMatch(
    /parking-spaces:offer-2.*INVALID_POLICY/s,
  );
});

test('asks before it replaces a stored catalogue', async () => {
  const page = await site.open('#catalogue');
  const upload = async (...ids: string[]) => {
    await drop(
      field(page, 'Catalogue'),
      'small.json',
      catalogueOf(ids.map((id) => ({ id, offers: [mayRead()] }))),
    );
    await textOf(region(page, 'Summary')).toContain(`In ${ids.length} dataset`);
  };
  await upload('urn:example:a', 'urn:example:b');
  await press(page, 'Import');
  await textOf(region(page, 'Summary')).toContain('2 added');

  await upload('urn:example:a');
  const answer = (reply: 'accept' | 'dismiss') =>
    Promise.all([
      page.waitForEvent('dialog').then((dialog) => dialog[reply]()),
      press(page, 'Import'),
    ]);
  await answer('dismiss');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  await answer('accept');
  await textOf(region(page, 'Summary')).toContain('0 added, 1 removed, 1 unchanged');

  const questions: string[] = [];
  page.on('dialog', (dialog) => {
    questions.push(dialog.message());
    void (questions.length === 2 ? dialog.dismiss() : dialog.accept());
  });
  await upload();
  await press(page, 'Import');
  await expect.poll(() => questions[1]).toContain('empty');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  await press(page, 'Import');
  await textOf(region(page, 'Summary')).toContain('0 added, 1 removed, 0 unchanged');
});

test('shows why a catalogue cannot be read', async () => {
  const page = await site.open('#catalogue');
  await drop(field(page, 'Catalogue'), 'cut-short.json', '{ "dataset": [');
  await textOf(field(page, 'Catalogue').getByRole('alert')).toContain('SYNTAX_ERROR');
});
