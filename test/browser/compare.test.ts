import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { mayRead, policy, policyWith, where } from './support/documents.js';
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
const ages = (from: number, to: number) =>
  policy(where('age', 'gteq', from), where('age', 'lt', to));
const line = (page: Page, label: string) =>
  region(page, 'At a glance').locator('.row', { has: page.locator('dt', { hasText: label }) });

test('opens on an example, with its verdict, events and picture', async () => {
  const page = await site.open();
  await textOf(region(page, 'Verdict')).toContain('The two policies overlap.');
  await textsOf(page.locator('.event p')).toEqual(
    ['education', 'research', 'marketing'].map((purpose) => expect.stringContaining(purpose)),
  );
  await textsOf(line(page, 'purpose').locator('.chip')).toEqual([
    'Left only: education',
    'Both: research',
    'Right only: marketing',
  ]);
  await textsOf(line(page, 'dateTime').locator('.tick')).toEqual([
    '2027-01-01',
    '2027-07-01',
    '2028-01-01',
    '2028-07-01',
  ]);
});

test('the other examples each show the kind of answer that they promise', async () => {
  const page = await site.open();
  const verdict = region(page, 'Verdict');
  await press(page, 'One within the other');
  await textOf(verdict).toContain('The left policy contains the right one.');
  await press(page, 'Swap sides');
  await textOf(verdict).toContain('The left policy is contained in the right one.');
  await press(page, 'Same meaning, other words');
  await textOf(verdict).toContain('The two policies mean the same.');
  await textOf(verdict).not.toMatch(/terms differ|not exact/);
  await press(page, 'Same meaning, other terms');
  await textOf(verdict).toMatch(/mean the same.*Their terms differ/s);
  await press(page, 'Euros and dollars');
  await textOf(verdict).toMatch(/This verdict is not exact.*payAmount/s);
  await field(page, 'Right policy').getByLabel('Example').selectOption('Reading, with attribution');
  await textOf(verdict).toContain('The two policies have nothing in common.');
});

test('draws ranges as bars on one axis', async () => {
  const page = await site.open();
  await compareTexts(page, ages(18, 65), ages(21, 70));
  const row = line(page, 'age');
  await textsOf(row.locator('.captions > span')).toEqual([
    'Left only ≥ 18 and < 21',
    'Both ≥ 21 and < 65',
    'Right only ≥ 65 and < 70',
  ]);
  const boxes = (selector: string) =>
    row.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect()));
  const [at18, at21, at65, at70] = (await boxes('.tick')).map(({ x, width }) => x + width / 2);
  const spans = async (selector: string) =>
    (await boxes(selector)).map((box) => [box.left, box.right]);
  const near = (...xs: number[]) => xs.map((x) => expect.closeTo(x, 0));
  expect(await spans('.segment.left')).toEqual([near(at18, at21)]);
  expect(await spans('.segment.both')).toEqual([near(at21, at65), near(at21, at65)]);
  expect(await spans('.segment.right')).toEqual([near(at65, at70)]);
  expect(await row.locator('.end.open').count()).toBe(2);
});

test('shows a difference of one point, and of one excluded name', async () => {
  const page = await site.open();
  await compareTexts(
    page,
    policy(where('age', 'gteq', 18)),
    policy(where('age', 'gt', 18), where('city', 'neq', 'Oslo')),
  );
  await textsOf(line(page, 'age').locator('.captions > span')).toEqual([
    'Left only exactly 18',
    'Both > 18',
  ]);
  await textsOf(line(page, 'city').locator('.chip')).toEqual([
    'Left only: Oslo',
    'Both: any other',
  ]);
});

test('does not show midnight as a date where that would read as the whole day', async () => {
  const page = await site.open();
  const until = (operator: string) => policy(where('dateTime', operator, '2027-01-01T00:00:00Z'));
  await compareTexts(page, until('lteq'), until('lt'));
  await textOf(line(page, 'dateTime')).toContain('exactly 2027-01-01 00:00 UTC');
});

test('draws a duty as fulfilled or not, and says once what all rules share', async () => {
  const page = await site.open();
  const duty = [{ action: 'attribute' }];
  await compareTexts(page, policy(), policyWith({ permission: [{ action: 'read', duty }] }));
  await textsOf(line(page, 'attribute').locator('.chip')).toEqual([
    'Left only: not fulfilled',
    'Both: fulfilled',
  ]);
  await page.getByText('1 condition in every rule below').click();
  await textOf(region(page, 'Rule by rule')).toMatch(/in every rule below\s+read/);
});

test('does not draw two numbers as one when a float cannot tell them apart', async () => {
  const page = await site.open();
  const upTo = (digits: string) => policy(where('size', 'lteq', digits));
  await compareTexts(page, upTo('9007199254740993'), upTo('9007199254740992'));
  await textOf(line(page, 'size')).toContain('Too close to draw');
  await textOf(region(page, 'Rule by rule')).toMatch(/> 9007199254740992 and ≤ 9007199254740993/);
});

test('says when there are too many rules to draw, and gives no overview of a part', async () => {
  const page = await site.open();
  const permission = Array.from({ length: 120 }, (_, n) => ({
    action: 'read',
    target: `urn:example:${n}`,
    constraint: [where('age', 'gt', n)],
  }));
  await compareTexts(
    page,
    JSON.stringify({ permission }),
    policyWith({ permission: [{ action: 'sell' }] }),
  );
  await textOf(region(page, 'Rule by rule')).toMatch(
    /over 100 rules\s+Only the first 100 are drawn/,
  );
  expect(await region(page, 'At a glance').count()).toBe(0);
});

test('shows obligations, and a warning under its side', async () => {
  const page = await site.open();
  await compareTexts(page, policyWith({ obligation: [{ action: 'compensate' }] }), policy());
  await page.getByText('What each obliges').click();
  await textOf(region(page, 'Verdict')).toMatch(/The left policy obliges\s+compensate/);
  await textOf(field(page, 'Left policy')).toContain('PERMITS_NOTHING');
  await textOf(field(page, 'Right policy')).not.toContain('Warning');
});

test('reads a side as its options say', async () => {
  const page = await site.open();
  const left = field(page, 'Left policy');
  await left.getByText('How to read it').click();
  await left.getByLabel('A policy without rules').selectOption('PERMITS_USE');
  await compareTexts(page, policyWith({}), policyWith({ permission: [{ action: 'use' }] }));
  await textOf(region(page, 'Verdict')).toContain('mean the same');
});

test('shows an error under its side, and leads to its line', async () => {
  const page = await site.open();
  const incomplete = policy(
    where('age', 'gt', 1),
    where('dateTime', 'lt', { '@value': '2026-13-45', '@type': 'xsd:date' }),
  );
  await compareTexts(page, '{\n  "permission": [\n  ?? ]\n}', incomplete);
  const selectedBy = async (side: string) => {
    await field(page, side)
      .getByRole('button', { name: /Go to line/ })
      .click();
    return page.evaluate(() => {
      const area = document.activeElement as HTMLTextAreaElement;
      return area.value.slice(area.selectionStart, area.selectionEnd);
    });
  };
  await textOf(field(page, 'Left policy').getByRole('alert')).toContain('SYNTAX_ERROR');
  expect(await selectedBy('Left policy')).toBe('  ?? ]');
  await textOf(field(page, 'Right policy').getByRole('alert')).toContain(
    'permission[0].constraint[1]',
  );
  expect(await selectedBy('Right policy')).toBe('"rightOperand": {');
  expect(await region(page, 'Verdict').count()).toBe(0);
});

test('leads to the line of a fault in YAML inside Markdown', async () => {
  const page = await site.open();
  const yaml = 'permission:\n- action: use\n  constraint:\n  - leftOperand: count';
  await compareTexts(page, `# Terms\n\n~~~yaml\n${yaml}\n~~~`, ages(18, 65));
  await press(field(page, 'Left policy'), 'Go to line 7');
  const selected = await page.evaluate(() => {
    const area = document.activeElement as HTMLTextAreaElement;
    return area.value.slice(area.selectionStart, area.selectionEnd);
  });
  expect(selected).toBe('  - leftOperand: count');
});

test('takes dropped and opened files, in UTF-16 too', async () => {
  const page = await site.open();
  const text = policy(where('city', 'eq', 'Zürich'));
  await drop(field(page, 'Left policy'), 'left.json', Buffer.from(`\ufeff${text}`, 'utf16le'));
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    press(field(page, 'Right policy'), 'Open file'),
  ]);
  await chooser.setFiles({
    name: 'right.json',
    mimeType: 'application/json',
    buffer: Buffer.from(text),
  });
  await textOf(region(page, 'Verdict')).toContain('mean the same');
});

test('downloads documents that mean what they are called', async () => {
  const page = await site.open();
  const relate = async (left: string, right: string) => {
    const query = `query ($left: Document, $right: Document) {
      comparePolicies(left: { document: $left }, right: { document: $right }) { relation }
    }`;
    return (await site.request(query, { left, right })).comparePolicies.relation;
  };
  await compareTexts(page, ages(18, 65), ages(21, 70));
  const intersection = await downloadBy(page, 'Intersection');
  expect(intersection.name).toBe('intersection.jsonld');
  expect(await relate(intersection.text, ages(21, 65))).toBe('EQUIVALENT');
  await page.getByLabel('Format').selectOption('TURTLE');
  const normalForm = await downloadBy(page, 'Right normal form');
  expect(normalForm.name).toBe('right-normal-form.ttl');
  expect(await relate(normalForm.text, ages(21, 70))).toBe('EQUIVALENT');
});

test('withdraws the verdict when a policy is edited', async () => {
  const page = await site.open();
  await region(page, 'Verdict').waitFor();
  await page.getByRole('textbox', { name: 'Left policy' }).fill(policyWith(mayRead()));
  expect(await region(page, 'Verdict').count()).toBe(0);
});

test('shows progress while it waits, can be cancelled, and reports a lost connection', async () => {
  const page = await site.open();
  await region(page, 'Download').waitFor();
  await page.route('**/graphql', () => {});
  await press(page, 'Compare');
  await page.getByRole('progressbar', { name: 'Comparing' }).waitFor();
  await press(page, 'Cancel');
  expect(await page.getByRole('progressbar').count()).toBe(0);
  await page.route('**/graphql', (route) => route.abort());
  await press(page, 'Compare');
  await textOf(page.getByRole('alert')).toContain('The registry cannot be reached');
});

test('compares under the built-in places, or a vocabulary that is pasted', async () => {
  const page = await site.open();
  const verdict = region(page, 'Verdict');
  await compareTexts(
    page,
    policy(where('spatial', 'isPartOf', 'EU')),
    policy(where('spatial', 'eq', 'DE')),
  );
  await textOf(verdict).toMatch(/overlap.*A vocabulary that knows EU/s);
  await page.getByText('Which names lie within which').first().click();
  const source = page.getByLabel('Vocabulary', { exact: true }).first();
  await source.selectOption('Countries and regions');
  await textOf(verdict).toContain('The left policy contains the right one.');
  await textOf(region(page, 'Rule by rule')).toContain('spatial is within EU (except DE)');

  await source.selectOption('My own');
  await page.getByRole('textbox', { name: 'Vocabulary document' }).fill('name,broader\nEU,EU');
  await press(page, 'Compare');
  await textOf(page.locator('main')).toMatch(/line 2.*cycle|cycle.*line 2/s);
});
