import { onTestFinished } from 'vitest';
import { pullCatalogue } from '../../../src/cli/edc/catalogue.js';
import { openConnector } from '../../../src/cli/edc/connector.js';
import { credentialsIn } from '../../../src/cli/edc/credentials.js';
import { startConnector, type StandIn } from '../../support/connector.js';

export const ACME = { address: 'https://acme.example/dsp/2025-1', id: 'did:web:acme.example' };

/** A stand-in that lives as long as the test, and a client of it. */
export async function standIn(options: StandIn, { env = {}, suffix = '', ...flags } = {}) {
  const connector = await startConnector(options);
  onTestFinished(connector.stop);
  const ask = openConnector(
    { connector: connector.url + suffix, timeout: 60, ...flags },
    credentialsIn(env),
  );
  const pull = (paging = {}, provider = {}) =>
    pullCatalogue(ask, { ...ACME, ...provider }, { pageSize: 4, ...paging });
  return { ...connector, ask, pull };
}

export const offering = (provider) => ({ providers: { [ACME.id]: provider } });

export const idsIn = (text: string) => JSON.parse(text).dataset.map((dataset) => dataset['@id']);
