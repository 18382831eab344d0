import type { JsonObject } from '../syntax/json-value.js';
import { LINKS, ODRL_TERMS, WORD_LINKS, words } from './odrl-terms.js';
import { EDC, WELL_KNOWN_PREFIXES } from './prefixes.js';

// The contexts of the dataspace world, generated from term tables. They give every name the meaning
// that the published context gives it, but each one that covers part of ODRL covers all of it, no
// term is protected, and EDC's own terms are left out because they read as bare names anyway.

const prefixes = (list: string): JsonObject =>
  Object.fromEntries(words(list).map((prefix) => [prefix, WELL_KNOWN_PREFIXES.get(prefix)]));

const terms = (prefix: string, list: string, type?: '@id' | '@vocab'): JsonObject =>
  Object.fromEntries(
    words(list).map((word) => {
      const id = `${prefix}:${word}`;
      return [word, type ? { '@id': id, '@type': type } : id];
    }),
  );

/** Classes that bring their own terms into scope. */
const classes = (prefix: string, list: string, scope: JsonObject): JsonObject =>
  Object.fromEntries(
    words(list).map((word) => [word, { '@id': `${prefix}:${word}`, '@context': scope }]),
  );

const ODRL_CORE = {
  ...prefixes('odrl'),
  ...terms('odrl', [...ODRL_TERMS.keys()].join(' ')),
  ...terms('odrl', LINKS.join(' '), '@id'),
  ...terms('odrl', WORD_LINKS.join(' '), '@vocab'),
  uid: '@id',
};

const W3C = {
  ...ODRL_CORE,
  ...prefixes('rdf rdfs owl skos dct xsd vcard foaf schema cc'),
  type: '@type',
};

const DSP_MESSAGE = {
  ...terms(
    'dspace',
    'callbackAddress code dataAddress dataset endpoint endpointProperties filter name reason timestamp value',
  ),
  ...terms('dspace', 'agreement agreementId consumerPid offer providerPid', '@id'),
  ...terms('dspace', 'endpointType eventType state', '@vocab'),
  ...terms('dct', 'format', '@vocab'),
};

const DSP_CATALOGUE = {
  ...terms(
    'dcat',
    'accessService catalog dataset distribution endpointDescription endpointURL service',
  ),
  ...terms('dspace', 'participantId', '@id'),
  ...terms('dct', 'format', '@vocab'),
};

const DSP_2025 = {
  ...ODRL_CORE,
  ...prefixes('xsd dct dcat dspace'),
  ...classes('dcat', 'Catalog DataService Dataset Distribution', DSP_CATALOGUE),
  ...classes(
    'dspace',
    `CatalogError CatalogRequestMessage ContractAgreementMessage
    ContractAgreementVerificationMessage ContractNegotiation ContractNegotiationError
    ContractNegotiationEventMessage ContractNegotiationTerminationMessage ContractOfferMessage
    ContractRequestMessage DataAddress DatasetRequestMessage EndpointProperty
    TransferCompletionMessage TransferError TransferProcess TransferRequestMessage
    TransferStartMessage TransferSuspensionMessage TransferTerminationMessage VersionsError`,
    DSP_MESSAGE,
  ),
  ...classes('dspace', 'CatalogService', {
    id: '@id',
    serviceEndpoint: { '@id': 'https://www.w3.org/ns/did#serviceEndpoint', '@type': '@id' },
  }),
  ...terms(
    'dspace',
    'ACCEPTED AGREED COMPLETED FINALIZED OFFERED REQUESTED STARTED SUSPENDED TERMINATED VERIFIED',
  ),
};

const CREDENTIALS = { cred: 'https://www.w3.org/2018/credentials#' };

/** These contexts define prefixed names. `links` are those that only one version reads as ids. */
const earlyDsp = (version: string, links: string): JsonObject => ({
  ...ODRL_CORE,
  ...Object.fromEntries(
    words(`action leftOperand operator rightOperandReference target ${links}`).map((word) => [
      `odrl:${word}`,
      { '@type': '@id' },
    ]),
  ),
  ...prefixes('xsd foaf cc dct dcat'),
  ...CREDENTIALS,
  sec: 'https://w3id.org/security#',
  dspace: `https://w3id.org/dspace/${version}/`,
});

const EDC_TERMS = { ...prefixes('edc'), ...terms('edc', 'inForceDate') };

const CATENA_X_2025 = {
  'cx-policy': 'https://w3id.org/catenax/2025/9/policy/',
  ...prefixes('odrl xsd'),
  ...CREDENTIALS,
  ...terms(
    'cx-policy',
    `access AffiliatesBpnl AffiliatesRegion BusinessPartnerGroup BusinessPartnerNumber
    ConfidentialInformationMeasures ConfidentialInformationSharing ContractReference
    ContractTermination DataFrequency DataProvisioningEndDate DataProvisioningEndDurationDays
    DataUsageEndDate DataUsageEndDefinition DataUsageEndDurationDays ExclusiveUsage
    FrameworkAgreement JurisdictionLocation JurisdictionLocationReference Liability
    ManagedLegalEntityBpnl ManagedLegalEntityRegion Membership Precedence UsagePurpose
    UsageRestriction VersionChanges Warranty WarrantyDefinition WarrantyDuration
    WarrantyDurationMonths`,
  ),
};

const TRACTUS_X_POLICY = {
  ...prefixes('cx-policy xsd'),
  ...CREDENTIALS,
  ...terms(
    'cx-policy',
    `ContractReference Dismantler Dismantler.activityType Dismantler.allowedBrands
    FrameworkAgreement FrameworkAgreement.behavioraltwin FrameworkAgreement.pcf
    FrameworkAgreement.quality FrameworkAgreement.resiliency FrameworkAgreement.sustainability
    FrameworkAgreement.traceability Membership UsagePurpose`,
  ),
};

const TDM_REP = {
  tdm: 'http://www.w3.org/ns/tdmrep#',
  ...terms('tdm', 'mine non-research research'),
};

/** By address, without the scheme. */
const CONTEXTS: ReadonlyMap<string, JsonObject> = new Map(
  Object.entries({
    'www.w3.org/ns/odrl.jsonld': W3C,
    'www.w3.org/ns/tdmrep.jsonld': TDM_REP,
    'w3id.org/dspace/2025/1/context.jsonld': DSP_2025,
    'w3id.org/dspace/2025/1/odrl-profile.jsonld': ODRL_CORE,
    'w3id.org/dspace/2024/1/context.json': earlyDsp('2024/1', 'assignee assigner'),
    'w3id.org/dspace/v0.8/context.json': earlyDsp('v0.8', 'profile'),
    'w3id.org/edc/connector/management/v0.0.1': { ...W3C, ...EDC_TERMS },
    'w3id.org/edc/connector/management/v2': { ...ODRL_CORE, ...EDC_TERMS, ...prefixes('dct dcat') },
    'w3id.org/edc/dspace/v0.0.1': {
      ...EDC_TERMS,
      ...prefixes('dct dcat'),
      ...terms('dct', 'conformsTo format', '@id'),
      ...terms('dcat', 'endpointURL', '@id'),
    },
    'w3id.org/edc/v0.0.1': { ...ODRL_CORE, ...prefixes('edc schema'), '@vocab': EDC },
    'w3id.org/tractusx/edc/v0.0.1': {
      ...prefixes('tx'),
      ...terms('tx', 'BusinessPartnerGroup BusinessPartnerNumber'),
    },
    'w3id.org/tractusx/auth/v1.0.0': {
      'tx-auth': 'https://w3id.org/tractusx/auth/',
      ...terms('tx-auth', 'audience expiresIn refreshAudience refreshEndpoint refreshToken'),
    },
    'w3id.org/tractusx/policy/v1.0.0': TRACTUS_X_POLICY,
    'w3id.org/catenax/2025/9/policy/context.jsonld': CATENA_X_2025,
    'w3id.org/catenax/2025/9/policy/odrl.jsonld': ODRL_CORE,
  }),
);

export function builtInContext(url: string): JsonObject | undefined {
  return CONTEXTS.get(url.replace(/^https?:\/\//, ''));
}
