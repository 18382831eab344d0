import { expect, it } from 'vitest';
import { fileNameOf, readProviders } from '../../../src/cli/edc/providers.js';

const [address, id] = ['https://acme.example/dsp', 'did:web:acme.example'];
const protocol = 'dataspace-protocol-http';

it.each([
  [`# Suppliers, by name\r\n\r\nacme   ${address}  ${id}  # since May; ask Jo\r\n`, {}],
  [`${id} ${address} acme`, {}],
  [`${address} ${id}`, { name: id }],
  [`acme ${address} provider ${protocol}`, { id: 'provider', protocol }],
  [`"Acme, Inc." ${address} ${id}`, { name: 'Acme, Inc.' }],
  [`Acme Brakes, ${address}, ${id}`, { name: 'Acme Brakes' }],
  [`Provider;Contact;Provider ID;DSP URL\nacme;;${id};${address}\n;;;`, {}],
  [`id\tname\turl\nplain\tAcme, Inc.\t${address}`, { id: 'plain', name: 'Acme, Inc.' }],
  [JSON.stringify([{ name: 'acme', provider: address, providerId: id, protocol }]), { protocol }],
  [
    JSON.stringify({ providers: [{ counterPartyAddress: address, counterPartyId: id }] }),
    { name: id },
  ],
])('reads %j', (text, differences) => {
  expect(readProviders(text)).toEqual([{ name: 'acme', address, id, ...differences }]);
});

it.each([
  ['# nobody', undefined, 'No provider'],
  [`a ${address} ${id}\n\n${address}`, 'line 3', 'needs an address and an id'],
  [`a https://u:hunter2@acme.example ${id}`, 'line 1', 'without a password'],
  [`Acme Brakes ${address} ${id}`, 'line 1', 'in quotes'],
  [`a\t${address} ${id}`, 'line 1', 'must look like'],
  [`a/b ${address} ${id}\nA:b ${address} other`, 'line 2', 'replace that of line 1'],
  [`url,id\n${address},${id},more`, 'line 2', 'more columns'],
  [JSON.stringify([{ address, id: 5 }]), 'provider 1', 'must be text'],
  [JSON.stringify([{ address, did: id, bpn: 'BPNL1' }]), 'provider 1', 'given twice'],
  ['{"providers": 1}', undefined, 'Expected a list'],
])('refuses %j', (text, path, reason) => {
  const refusal = { code: 'BAD_USER_INPUT', path, message: expect.stringContaining(reason) };
  expect(() => readProviders(text)).toThrow(expect.objectContaining(refusal));
});

it('keeps the file of a catalogue inside its folder', () => {
  const names = ['../../up', id, 'Müller'].map((name) => fileNameOf({ name, address, id }));
  expect(names).toEqual(['_._.._up.json', 'did_web_acme.example.json', 'Müller.json']);
});
