import type { Locator, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { catalogueOf, mayRead, policy, policyWith, where } from './support/documents.js';
import { compareTexts, drop, field, press, region, textOf, useSite } from './support/site.js';

const site = useSite();

describe('text from documents stays text', () => {
  const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
  const LINK = 'javascript:void(0)';
  const marked = { uid: LINK, target: LINK, ...mayRead(where(`operand ${MARKUP}`, 'eq', MARKUP)) };
  const expectInert = async (page: Page) =>
    expect(await page.locator('main').locator('img, b, script, a, [onerror]').count()).toBe(0);

  test('in Compare', async () => {
    const page = await site.open();
    await compareTexts(page, policyWith(marked), policy(where('__proto__', 'eq', 'constructor')));
    for (const name of ['Verdict', 'At a glance', 'Rule by rule']) {
      await textOf(region(page, name)).toContain(MARKUP);
      await textOf(region(page, name)).toContain(LINK);
    }
    await expectInert(page);
    await compareTexts(
      page,
      policy(where('age', 'lt', { '@value': '<b>1</b>', '@type': 'xsd:integer' })),
      policy(),
    );
    await textOf(page.getByRole('alert')).toContain('<b>1</b>');
    await expectInert(page);
  });

  test('in Registry', async () => {
    const page = await site.open('#registry');
    const stored = region(page, 'Stored policies');
    await page.getByRole('textbox', { name: 'Your policy' }).fill(policyWith(marked));
    await page.getByLabel('Labels').fill(MARKUP);
    await press(page, 'Register');
    const record = stored.locator('.record', { hasText: LINK });
    await textOf(record.locator('.chip')).toBe(MARKUP);
    await record.getByText('What it permits').click();
    await textOf(record.locator('details[open]')).toContain(MARKUP);
    await expectInert(page);
  });

  test('in Catalogue', async () => {
    const page = await site.open('#catalogue');
    const offer = mayRead(where('purpose', 'eq', MARKUP));
    await drop(
      field(page, 'Catalogue'),
      '<b>.json',
      catalogueOf([{ id: LINK, offers: [offer, offer] }]),
    );
    await textOf(region(page, 'Sets of terms')).toContain(MARKUP);
    await textOf(region(page, 'Duplicates')).toContain(LINK);
    await expectInert(page);
  });
});

test('works by keyboard alone', async () => {
  const page = await site.open();
  const tabTo = async (target: Locator, key = 'Tab') => {
    for (let presses = 0; presses < 50; presses++) {
      await page.keyboard.press(key);
      if (await target.evaluate((node) => node.matches(':focus-visible'))) return;
    }
    throw new Error(`${target} cannot be reached`);
  };
  for (const side of ['Left policy', 'Right policy']) {
    await tabTo(page.getByRole('textbox', { name: side }));
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText(policy());
  }
  await page.keyboard.press('ControlOrMeta+Enter');
  await textOf(page.locator(':focus')).toBe('The two policies mean the same.');
  await tabTo(page.getByRole('button', { name: 'Intersection' }));
  await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);

  await tabTo(page.getByRole('link', { name: 'Catalogue' }), 'Shift+Tab');
  await page.keyboard.press('Enter');
  await textOf(page.locator(':focus')).toBe('Tidy a catalogue');
  await tabTo(page.getByRole('button', { name: 'Try an example' }));
  await page.keyboard.press('Space');
  await textOf(page.locator(':focus')).toContain('2 duplicates');
});

test('fits a phone in every view, with long names too', async () => {
  const page = await site.open('', { viewport: { width: 320, height: 640 } });
  const expectFit = async (name: string) => {
    await region(page, name).waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  };
  await expectFit('Download');
  const long = `https://example.com/${'long'.repeat(40)}`;
  await compareTexts(
    page,
    policyWith({ target: long, ...mayRead(where(long, 'lt', '9'.repeat(80))) }),
    policy(),
  );
  await expectFit('Download');
  await page.getByRole('link', { name: 'Registry' }).click();
  await page
    .getByRole('textbox', { name: 'Your policy' })
    .fill(policyWith({ uid: long, ...mayRead() }));
  await press(page, 'Register');
  await textOf(region(page, 'Stored policies')).toContain(long);
  await expectFit('Stored policies');
  await page.getByRole('link', { name: 'Catalogue' }).click();
  await press(page, 'Try an example');
  await expectFit('Sets of terms');
});

test.each(['light', 'dark'] as const)(
  'is legible in %s, and not by colour alone',
  async (colorScheme) => {
    const page = await site.open('', { colorScheme });
    await region(page, 'At a glance').waitFor();
    const styles = (selector: string, property: string, pseudo?: string) =>
      page
        .locator(selector)
        .evaluateAll(
          (all, [property, pseudo]) =>
            all.map((one) => getComputedStyle(one, pseudo).getPropertyValue(property!)),
          [property, pseudo],
        );
    const luminance = (colour: string) => {
      const [r, g, b] = colour
        .match(/\d+/g)!
        .map((value) => ((Number(value) / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const background = luminance((await styles('body', 'background-color'))[0]);
    expect(background > 0.5).toBe(colorScheme === 'light');
    for (const text of (await styles('h1, .hint, .region-name, .tick, dt', 'color')).map(
      luminance,
    )) {
      expect(Math.max(text / background, background / text)).toBeGreaterThan(4.5);
    }
    expect(new Set(await styles('.overview .chip', 'clip-path', '::before')).size).toBe(3);
    const textures = await styles('.overview .segment', 'background-image');
    expect(new Set(textures.map((image) => /-?45deg|none/.exec(image)?.[0])).size).toBe(3);
  },
);

test('GraphiQL opens with examples that all work, and with the schema’s documentation', async () => {
  const page = await site.open('graphiql');
  const expected = {
    Compare: '"OVERLAPS"',
    Normalise: '"fingerprint": "v1:',
    Register: '"created": true',
    Search: '"CONTAINS"',
    Deduplicate: '"offerCount": 2',
  };
  await expect
    .poll(() => page.locator('.graphiql-tab-button').allTextContents())
    .toEqual(Object.keys(expected));
  for (const [name, text] of Object.entries(expected)) {
    // The first must work as it opens, without being selected.
    if (name !== 'Compare') await page.locator('.graphiql-tab-button', { hasText: name }).click();
    await textOf(page.locator('.graphiql-query-editor')).toContain(`${name} {`);
    await page.getByRole('button', { name: /Execute query/ }).click();
    await textOf(page.locator('.result-window')).toContain(text);
  }
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  await textOf(page.locator('.graphiql-doc-explorer')).toContain('Comparison');
});
