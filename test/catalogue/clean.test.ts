import { expect, it } from 'vitest';
import { deduplicate } from '../../src/library/index.js';

const yaml = (...offers: string[]) =>
  `# Ours\n"@type": dcat:Dataset\n"@id": d\nhasPolicy:\n${offers.join('')}dct:title: Data\n`;
const item = (uid: string, action = 'use') =>
  `  - uid: ${uid}\n    permission:\n      - action: ${action} # why\n`;
const flow = (...uids: string[]) =>
  `hasPolicy: [${uids.map((uid) => `{uid: ${uid}, permission: {action: use}}, `).join('')}]`;
const xml = (...offers: string[]) =>
  `<dcat:Catalog xmlns:dcat="http://www.w3.org/ns/dcat#" xmlns:o="http://www.w3.org/ns/odrl/2/">
<dcat:dataset><dcat:Dataset uid="d">\n${offers.join('')}</dcat:Dataset></dcat:dataset></dcat:Catalog>`;
const element = (uid: string, action = 'name="o:use"') =>
  `  <o:hasPolicy><o:Policy uid="${uid}" type="o:Offer"><o:permission><o:action ${action}/></o:permission></o:Policy></o:hasPolicy>\n`;
const bare = '<o:hasPolicy><o:permission><o:action name="o:use"/></o:permission></o:hasPolicy>\n';
const markdown = (text: string) =>
  `# Ours\n\n> \`\`\`yaml\n${text.replace(/^(?=.)/gm, '> ')}> \`\`\`\n\nThe end`;
const older = (...uids: string[]) =>
  JSON.stringify({
    hasPolicy: uids.map((policyid) => ({
      policyid,
      policytype: 'offer',
      permissions: [{ action: 'use' }],
    })),
  });
const both = yaml(item('a'), item('b'));

it.each([
  [
    'YAML',
    yaml(item('a'), item('b'), item('c', 'play'), item('d')),
    yaml(item('a'), item('c', 'play')),
  ],
  ['YAML with CRLF', both.replaceAll('\n', '\r\n'), yaml(item('a')).replaceAll('\n', '\r\n')],
  ['YAML in brackets', flow('a', 'b', 'c'), flow('a')],
  [
    'an alias',
    yaml('- &a {permission: {action: use}}\n', '- *a\n'),
    yaml('- &a {permission: {action: use}}\n'),
  ],
  [
    'XML',
    xml(element('a'), element('b'), element('c', 'name="o:play"')),
    xml(element('a'), element('c', 'name="o:play"')),
  ],
  ['XML that has its rules in hasPolicy', xml(bare, bare), xml(bare)],
  ['Markdown', markdown(both), markdown(yaml(item('a')))],
  ['the JSON of ODRL 2.1', older('a', 'b'), older('a')],
])('cuts duplicates out of %s and leaves the rest as it is', async (_, text, cleaned) => {
  expect(await deduplicate(text)).toMatchObject({ cleaned, failed: [], datasetCount: 1 });
  expect(await deduplicate(cleaned)).toMatchObject({ cleaned, failed: [], duplicates: [] });
});

it.each([
  ['an anchor that is used', `${yaml(item('a'), item('b', '&x use'))}other: *x\n`],
  [
    'an id that is used',
    xml(element('a'), element('b', 'id="x" name="o:use"'), element('c', 'idref="x" tier="1"')),
  ],
  ['a string', JSON.stringify({ response: { body: older('a', 'b') } })],
  ['one of several blocks', `${markdown(both)}\n\n${markdown(yaml(item('c', 'play')))}`],
])('keeps a duplicate in %s', async (_, text) => {
  const { cleaned, duplicates, groups } = await deduplicate(text);
  expect({ cleaned, duplicates }).toEqual({ cleaned: text, duplicates: [] });
  expect(groups[0].offers[1]).toMatchObject({
    uid: 'b',
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'DUPLICATE_KEPT' })]),
  });
});

const contract = (id: string, action: string) => ({
  '@id': `urn:${id}`,
  '@type': 'ids:ContractOffer',
  'ids:permission': { '@type': 'ids:Permission', 'ids:action': { '@id': `idsc:${action}` } },
});
const idsCatalogue = (...offers: object[]) => ({
  '@context': { ids: 'https://w3id.org/idsa/core/', idsc: 'https://w3id.org/idsa/code/' },
  '@type': 'ids:ResourceCatalog',
  'ids:offeredResource': [
    {
      '@id': 'urn:weather',
      '@type': 'ids:Resource',
      'odrl:hasPolicy': [contract('odrl', 'MODIFY')],
      'ids:contractOffer': offers,
    },
    { '@id': 'urn:traffic', '@type': 'ids:Resource' },
  ],
});

it('cleans an IDS catalogue', async () => {
  const [a, b, c] = [contract('a', 'USE'), contract('b', 'USE'), contract('c', 'READ')];
  const result = await deduplicate(idsCatalogue(a, b, c));
  expect(result).toMatchObject({ datasetCount: 2, offerCount: 4, failed: [] });
  expect(result.cleaned).toEqual(idsCatalogue(a, c));
});

it('cleans an IDS catalogue in Turtle', async () => {
  const offer = (id) => `<urn:${id}> a ids:ContractOffer; ids:permission [ ids:action idsc:USE ].`;
  const { cleaned } = await deduplicate(
    `<urn:weather> a ids:Resource; ids:contractOffer <urn:a>, <urn:b>. ${offer('a')} ${offer('b')}`,
  );
  expect(cleaned).toContain('urn:a');
  expect(cleaned).not.toContain('urn:b');
});

it.each([
  ['YAML', both, yaml(item('a'))],
  ['JSON', ...[['a', 'b'], ['a']].map((uids) => older(...uids).replaceAll(':', ': '))],
])('keeps the no-break spaces of %s', async (_, text, cleaned) => {
  const pasted = (plain) =>
    plain.replace(/^ +(- )?|(?<=:) /gm, (gap) => gap.replaceAll(' ', '\xa0'));
  expect((await deduplicate(pasted(text))).cleaned).toBe(pasted(cleaned));
});
