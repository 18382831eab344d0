import { expect, onTestFinished, test } from 'vitest';
import { workspace } from '../support/command.js';
import { startProcess } from '../support/process.js';
import { catalogue, offer } from '../support/registry.js';

test('a backup whose offers have no date is not merged, however it is cut into batches', async () => {
  const server = await startProcess({ LIMIT_BATCH_SIZE: '1' });
  onTestFinished(() => server.stop());
  const load = (count: number) =>
    server.request(
      'mutation ($document: Document!) { importCatalogue(name: "c", input: {document: $document}) { added } }',
      { document: catalogue({ d: [offer('a', count)] }) },
    );
  await load(1);
  const { data } = await server.request('{ exportRecords { nodes } }');
  const [first, second] = data.exportRecords.nodes;
  const undated = second.replace(/"importedAt":"[^"]*",/, '');
  expect(undated).not.toBe(second);
  await load(2);

  const input = [first, undated, '{"catalogue"'].join('\n');
  const { stdout, stderr } = await workspace().run(`restore - --url ${server.url}`, { input });
  expect(stdout).toContain('0 records restored, 0 there already, 3 refused.');
  expect(stderr).toMatch(/line 2.*CATALOGUE_DIFFERS.*\n.*line 3.*not JSON/);
});
