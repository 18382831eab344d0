import { ODRL } from '../../model/index.js';
import { mendNamespace, RDF } from '../contexts/prefixes.js';
import { lineageOf, XML, type XmlElement, type XmlName, type XmlTree } from './xml-tree.js';

const POLICY_ELEMENT = /^(policy|rights|set|offer|agreement|privacy|request|ticket|assertion)$/i;
const RULE_ELEMENT = /^(permission|prohibition|obligation|duty|remedy|consequence)$/;
/** RDF/XML has no attributes without a namespace, and its parser would drop these. */
export const TELLING_ATTRIBUTES =
  'name uid idref leftOperand operator rightOperand function relation'.split(' ');

const isInOdrl = ({ namespace }: XmlName): boolean => mendNamespace(namespace) === ODRL;
export const isClassName = ({ local }: XmlName): boolean => /^[A-Z]/.test(local);

/** A name in ODRL's namespace of any version, or in none. */
export const isOdrlName = (name: XmlName): boolean => name.namespace === '' || isInOdrl(name);

export const isRuleElement = (name: XmlName): boolean =>
  isOdrlName(name) && RULE_ELEMENT.test(name.local);

export const isPolicyName = (name: XmlName): boolean =>
  isOdrlName(name) && POLICY_ELEMENT.test(name.local);

/** Remembered, because it is asked for each part of a policy and looks at all of its children. */
const policyElements = new WeakMap<XmlElement, boolean>();

/** One of ODRL's policies, or any other element that holds rules, such as a profile's class. */
export function isPolicyElement(element: XmlElement): boolean {
  let known = policyElements.get(element);
  if (known === undefined) {
    const isNamed = isPolicyName(element);
    const isRule = (child: XmlElement): boolean =>
      isRuleElement(child) &&
      (isNamed || (isInOdrl(child) && /^(permission|prohibition|obligation)$/.test(child.local)));
    known =
      (isNamed && isInOdrl(element)) || (!isRuleElement(element) && element.children.some(isRule));
    policyElements.set(element, known);
  }
  return known;
}

/** Tells the XML encoding of ODRL from RDF/XML, which uses the same namespace. */
export function isOdrlXml({ elements }: XmlTree): boolean {
  const inPolicies = new Set<XmlElement | undefined>();
  for (const element of elements) {
    if (isPolicyElement(element) || inPolicies.has(element.parent)) inPolicies.add(element);
  }
  const own = elements.filter((element) => inPolicies.has(element) && isOdrlName(element));
  const isTelling = ({ attributes }: XmlElement): boolean =>
    attributes.some(
      ({ namespace, local }) => namespace === '' && TELLING_ATTRIBUTES.includes(local),
    );
  // Markup in a literal of RDF/XML may have any attributes, so a bare name must be one of ODRL's.
  const isPart = (element: XmlElement): boolean =>
    isInOdrl(element)
      ? !isClassName(element)
      : /^(action|asset|party|constraint)$/.test(element.local);
  if (own.some((element) => isPart(element) && isTelling(element))) return true;

  const usesRdf = (element: XmlElement): boolean =>
    [element, ...element.attributes].some(({ namespace }) => namespace === RDF);
  if (elements.some((one) => (!one.parent || inPolicies.has(one)) && usesRdf(one))) return false;
  // In RDF/XML, classes and properties take turns.
  if (own.some((element) => isClassName(element) && !isPolicyName(element))) return false;
  const isRuleWithParts = ({ local, children }: XmlElement): boolean =>
    RULE_ELEMENT.test(local) && children.some(isOdrlName);
  return own.some((element) => isTelling(element) || isRuleWithParts(element));
}

export const attributeOf = (element: XmlElement, name: string): string | undefined =>
  element.attributes.find((one) => one.local === name && isOdrlName(one))?.value.trim();

/** The word, where a name is bare or in ODRL's namespace. */
export function odrlWord(name: string): string | undefined {
  const mended = mendNamespace(name).replace(/^odrl:/, ODRL);
  const word = mended.startsWith(ODRL) ? mended.slice(ODRL.length) : mended;
  return /^\w+$/.test(word) ? word : undefined;
}

/** XML's namespaces, unlike RDF's, need not end in a separator. */
export const iriOf = ({ namespace, local }: XmlName): string =>
  /(^|[/#:])$/.test(namespace) ? namespace + local : `${namespace}#${local}`;

/** Resolves the values that the schema allows to be a URI, a QName or one of NewsML's QCodes. */
export class XmlNames {
  private readonly schemes = new Map<XmlElement | undefined, Map<string, string>>();

  constructor({ elements }: XmlTree) {
    for (const element of elements.filter(({ local }) => local === 'scheme')) {
      const [alias, uri] = [attributeOf(element, 'alias'), attributeOf(element, 'uri')];
      // A scheme stands in a catalog, and holds for the item that has the catalog.
      const item = element.parent?.parent;
      if (alias === undefined || uri === undefined) continue;
      this.schemes.set(item, (this.schemes.get(item) ?? new Map<string, string>()).set(alias, uri));
    }
  }

  expand(written: string, element: XmlElement): string {
    const text = written.trim();
    const [, prefix, local] = /^([^\s:/]+):(?!\/\/)(\S*)$/.exec(text) ?? [];
    if (prefix === undefined || local === undefined) return text;
    for (const around of lineageOf(element)) {
      const namespace = Object.hasOwn(around.prefixes, prefix) ? around.prefixes[prefix] : '';
      if (namespace) return iriOf({ namespace, local });
      const scheme = this.schemes.get(around)?.get(prefix);
      if (scheme !== undefined) return scheme + local;
    }
    return text;
  }

  /** As `expand`, and a relative name is resolved against `xml:base`. */
  identify(written: string, element: XmlElement): string {
    let name = this.expand(written, element);
    for (const { attributes } of lineageOf(element)) {
      const base = attributes.find((one) => one.namespace === XML && one.local === 'base')?.value;
      if (base === undefined || /^[a-z][\w+.-]*:/i.test(name)) continue;
      name = URL.canParse(name, base)
        ? new URL(name, base).href
        : base.replace(/[^/]*$/, '') + name;
    }
    return name;
  }
}
