import { describe, expect, it } from 'vitest';
import { readPolicies } from '../../../src/odrl/read/index.js';
import {
  atom,
  fingerprints,
  permitting,
  read,
  refusal,
  set,
  turtle,
  when,
  withReading,
} from './support.js';

const json = (value: object) => JSON.stringify(value, null, 2);
const fence = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const postman = (...bodies: string[]) => ({ item: bodies.map((raw) => ({ body: { raw } })) });
const use = permitting({});
const inTurtle = (action: string) =>
  turtle(`ex:p a odrl:Set ; odrl:permission ex:rule . ex:rule odrl:action odrl:${action} .`);

async function outcomes(source) {
  return (await readPolicies(source, withReading())).map(
    ({ read, error }) =>
      error?.path ??
      read.policy.permissions
        .flatMap((rule) => rule.actions.map(({ name }) => name.split('/').pop()))
        .join(),
  );
}

describe('Markdown', () => {
  it.each([
    ['a heading', `# Terms\n\n${fence('json', json(use))}`],
    ['a badge', `[![ok](a.svg)](b)\n\n${fence('', json(use))}`],
    ['a comment', `<!-- draft -->\n\n${fence('turtle', inTurtle('use'))}`],
    ['front matter', `---\ntitle: Terms\n---\n${fence('yaml', 'permission:\n- action: use')}`],
    ['a quotation in a list', `- Terms:\n${fence('json', json(use)).replace(/^(?=.)/gm, '  > ')}`],
    ['tildes and CRLF', `Terms\n~~~\n${json(use)}\n~~~`.replaceAll('\n', '\r\n')],
    [
      'blocks that are no policy',
      fence('sh', 'ls policy') + fence('json', '{"policy": …}') + fence('js', json(use)),
    ],
    ['a collection', fence('json', json(postman(json(use))))],
  ])('is read with %s', async (_, text) => {
    expect(await fingerprints(text)).toBe(await fingerprints(use));
  });

  it('keeps blocks apart that use the same ids, and reports a broken one at its line', async () => {
    const text =
      fence('json', '{\n"permission": [}') +
      fence('ttl', inTurtle('play')) +
      fence('ttl', inTurtle('print'));
    expect(await outcomes(text)).toEqual(['line 3', 'play', 'print']);
    expect(await refusal(text)).toMatchObject({
      code: 'SYNTAX_ERROR',
      message: expect.stringContaining('at line 3,'),
    });
  });

  it('gives the line of a fault in a policy', async () => {
    const text = `# Terms\n${fence('json', json(when('count', 'lteqq', 1)))}`;
    const line = text.split('\n').findIndex((one) => one.includes('lteqq')) + 1;
    expect((await refusal(text)).path).toBe(`line ${line}, permission[0].constraint[0].operator`);
  });

  it('finds a parent in another block', async () => {
    const child = (uid: string) => fence('json', json(set({ uid, inheritFrom: 'ex:p' })));
    const heir = await read(child('ex:child') + fence('ttl', inTurtle('use')));
    expect(heir).toMatchObject({ policy: { uid: 'http://example.org/child', permissions: [{}] } });
    expect(heir.parents).toEqual({});
    expect((await refusal(child('ex:p'))).code).toBe('INVALID_POLICY');
  });

  it('warns of a policy in a block that is no data', async () => {
    const command = fence('', `curl -d '${JSON.stringify(use)}'`);
    expect((await read(fence('json', json(use)) + command)).warnings).toMatchObject([
      { code: 'NOT_READ' },
    ]);
    expect(await refusal(command)).toMatchObject({ code: 'NO_POLICY', path: 'line 1' });
  });
});

describe('JSON in a string', () => {
  it('is read only where the document has no policy', async () => {
    const play = json(permitting({ action: 'play' }));
    expect(await outcomes(postman(json(use), '{"asset": 1}', play, play))).toEqual(['use', 'play']);
    expect(await outcomes({ ...postman(play), policy: use })).toEqual(['use']);
  });

  it('may have placeholders without quotes', async () => {
    const template = permitting({
      target: 'a {{b}}',
      constraint: atom('purpose', 'eq', '{{why}}'),
    });
    const collection = postman(json(template).replace('"{{why}}"', '{{why}}'));
    expect(await fingerprints(collection)).toBe(await fingerprints(template));
    expect((await read(collection)).warnings.slice(0, 2)).toMatchObject([
      { code: 'JSON_IN_STRING', path: 'item[0].body.raw' },
      { code: 'LENIENT_JSON', path: 'item[0].body.raw' },
    ]);
  });

  it('is never skipped in silence when it is broken', async () => {
    const collection = postman(json({ ...use, uid: 'ex:p' }), json(use).slice(0, -9));
    expect(await outcomes(collection)).toEqual(['use', 'item[1].body.raw']);
    expect((await refusal(collection)).code).toBe('SYNTAX_ERROR');
    expect((await read(collection, { uid: 'ex:p' })).warnings).toContainEqual(
      expect.objectContaining({ code: 'NOT_READ', path: 'item[1].body.raw' }),
    );
  });
});

describe('TriG that starts with a brace', () => {
  const body = '[] a odrl:Set ; odrl:permission [ odrl:action odrl:use ]';
  it.each([`{ # a "comment"\n${body} }`, `{\n#${'long '.repeat(200)}\r\n_:p1${body.slice(2)} }`])(
    'is read (%#)',
    async (text) => expect(await fingerprints(text)).toBe(await fingerprints(use)),
  );

  it('keeps its own errors', async () => {
    expect((await refusal('{ # comment\n<a> <b> }')).message).toContain('Turtle');
  });
});
