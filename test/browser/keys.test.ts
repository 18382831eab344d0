import { randomUUID } from 'node:crypto';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { field, press, region, textOf, useSite } from './support/site.js';

const [readKey, writeKey] = [randomUUID(), randomUUID()];
const site = useSite({ API_KEYS: `read:${readKey},write:${writeKey}` });

async function giveKey(page: Page, reason: string, key: string) {
  await page.getByRole('dialog').getByText(reason).waitFor();
  await page.keyboard.type(key);
  await page.keyboard.press('Enter');
}

test('asks for a key, again for a wrong one, and for a write key to register', async () => {
  const page = await site.open();
  await giveKey(page, 'needs a key', 'not-the-key');
  await giveKey(page, 'did not accept', readKey);
  await textOf(region(page, 'Verdict')).toContain('overlap');

  await page.getByRole('link', { name: 'Registry' }).click();
  await field(page, 'Your policy').getByLabel('Example').selectOption('Any use');
  await press(page, 'Register');
  await giveKey(page, 'needs a write key', writeKey);
  await textOf(region(page, 'Stored policies')).toContain('1 policy');
  expect(
    await page.evaluate(() => JSON.stringify(localStorage) + document.cookie + location.href),
  ).not.toContain(writeKey);

  await press(page, 'Forget key');
  await textOf(page.getByRole('dialog')).toContain('needs a key');
});

test('shows the refusal when no key is given', async () => {
  const page = await site.open('#registry');
  await page.getByRole('dialog').waitFor();
  await page.keyboard.press('Escape');
  await textOf(page.getByRole('alert').first()).toContain('UNAUTHENTICATED');
});

test('GraphiQL asks for the key, and shares it with the page', async () => {
  const page = await site.open('graphiql');
  await giveKey(page, 'needs a key', readKey);
  await page.getByRole('button', { name: /Execute query/ }).click();
  await textOf(page.locator('.result-window')).toContain('OVERLAPS');
  await page.getByRole('link', { name: 'ODRL registry' }).click();
  await textOf(region(page, 'Verdict')).toContain('overlap');
});
