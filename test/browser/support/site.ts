import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import {
  chromium,
  type Browser,
  type BrowserContextOptions,
  type Locator,
  type Page,
} from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { startProcess } from '../../support/process.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const FLAGS = [
  '--disable-background-networking',
  '--disable-quic',
  '--no-first-run',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM_PATH ?? candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Install Chromium, or set CHROMIUM_PATH to it.');
  return path;
}

export const launchChromium = () =>
  chromium.launch({ executablePath: findChromium(), args: FLAGS });

/** A server with an empty database, and a browser, for the tests of one file. */
export function useSite(env: Record<string, string> = {}) {
  let server: Awaited<ReturnType<typeof startProcess>>;
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
    server = await startProcess(env);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  return {
    async request(query: string, variables?: object) {
      const { data, errors } = await server.request(query, variables);
      expect(errors).toBeUndefined();
      return data;
    },

    /** The test fails if the page throws, breaks its security policy or asks another origin. */
    async open(path = '', options: BrowserContextOptions = {}): Promise<Page> {
      const context = await browser.newContext(options);
      const page = await context.newPage();
      const faults: string[] = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => {
        if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
      });
      context.on('request', (request) => {
        const url = request.url().replace(/^blob:/, '');
        if (!url.startsWith(server.url)) faults.push(`Foreign request: ${url}`);
      });
      onTestFinished(async () => {
        await context.close();
        expect(faults).toEqual([]);
      });
      const response = await page.goto(server.url + path);
      expect(response?.headers()['content-security-policy']).toContain("default-src 'none'");
      return page;
    },
  };
}

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const field = (page: Page, name: string) => page.getByRole('group', { name, exact: true });
export const press = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true }).click();

/** Waits for what the user sees in `locator`. */
export const textOf = (locator: Locator) => expect.poll(() => locator.innerText());
export const textsOf = (locator: Locator) => expect.poll(() => locator.allTextContents());

export async function drop(target: Locator, name: string, content: string | Buffer) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(content).toString('base64')],
  );
  await target.dispatchEvent('drop', { dataTransfer });
}

export async function downloadBy(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return {
    name: download.suggestedFilename(),
    text: await readFile(await download.path(), 'utf8'),
  };
}

export async function compareTexts(page: Page, left: string, right: string) {
  await page.getByRole('textbox', { name: 'Left policy' }).fill(left);
  await page.getByRole('textbox', { name: 'Right policy' }).fill(right);
  await press(page, 'Compare');
}
