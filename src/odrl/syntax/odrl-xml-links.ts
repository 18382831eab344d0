import { OdrlError } from '../../model/index.js';
import { append } from '../../values/index.js';
import { excerpt } from './decode.js';
import { attributeOf, isOdrlName, isPolicyElement, isRuleElement } from './odrl-xml-names.js';
import { lineageOf, XML, type XmlAttribute, type XmlElement, type XmlTree } from './xml-tree.js';

/** They say what the element is for at its own place, so a reference may give its own. */
const OF_THE_PLACE = new Set(['function', 'relation', 'scope']);

export const isLinking = (attribute: XmlAttribute): boolean =>
  /^id(ref)?$/.test(attribute.local) && (isOdrlName(attribute) || attribute.namespace === XML);

const policyOf = (element: XmlElement) => lineageOf(element).find(isPolicyElement);

/** The references of ODRL's XML: `idref="a"`, `uid="#a"` on a bare rule or constraint, and operands. */
export class XmlLinks {
  private readonly byId = new Map<XmlElement | undefined, Map<string, XmlElement[]>>();
  private readonly everywhere = new Map<string, XmlElement[]>();
  /** The elements that are referred to, with the elements that refer to them. */
  readonly users = new Map<XmlElement, XmlElement[]>();

  constructor({ elements }: XmlTree) {
    for (const element of elements) {
      if (!isOdrlName(element) || referenceOf(element) !== undefined) continue;
      const id = element.attributes.find((one) => one.local === 'id' && isLinking(one))?.value;
      const uid = isPart(element) ? attributeOf(element, 'uid') : undefined;
      for (const name of new Set([id, uid].flatMap((one) => (one ? bare(one) : [])))) {
        const policy = policyOf(element);
        const own = this.byId.get(policy) ?? new Map<string, XmlElement[]>();
        this.byId.set(policy, own);
        append(own, name, element);
        append(this.everywhere, name, element);
      }
    }
  }

  /** The element with that id: in the same policy, or else anywhere in the document. */
  find(reference: string, user: XmlElement): XmlElement {
    const [found, ...others] = this.candidates(reference, user);
    if (!found || others.length > 0) {
      const holders = found ? `${others.length + 1} elements have` : 'no element has';
      const message = `<${user.local}> refers to "${excerpt(reference)}", but ${holders} that id.`;
      throw new OdrlError('INVALID_POLICY', message, `line ${user.line}`);
    }
    append(this.users, found, user);
    return found;
  }

  /** The element that this one stands for, if it is a reference. */
  targetOf(element: XmlElement): XmlElement | undefined {
    const reference = isOdrlName(element) ? referenceOf(element) : undefined;
    if (reference === undefined) return undefined;
    // A uid may name something that is described outside the document.
    const isUid = !element.attributes.some(isLinking) && !reference.startsWith('#');
    if (isUid && this.candidates(reference, element).length === 0) return undefined;
    return this.find(reference, element);
  }

  /** True where an `id` is only a label. On an element that is not ODRL's it may say something. */
  hasLabel(element: XmlElement): boolean {
    if (this.users.has(element) || isPolicyElement(element)) return true;
    return isOdrlName(element) && (isPart(element) || /^(action|asset|party)$/.test(element.local));
  }

  private candidates(reference: string, user: XmlElement): readonly XmlElement[] {
    const name = bare(reference);
    return this.byId.get(policyOf(user))?.get(name) ?? this.everywhere.get(name) ?? [];
  }
}

/** The attributes that a reference takes over from its target. */
export function inheritedAttributes(reference: XmlElement, target: XmlElement): XmlAttribute[] {
  const isOverridden = (one: XmlAttribute): boolean =>
    isOdrlName(one) &&
    OF_THE_PLACE.has(one.local) &&
    attributeOf(reference, one.local) !== undefined;
  return target.attributes.filter((one) => !isOverridden(one));
}

const bare = (id: string): string => id.trim().replace(/^#/, '');

const isPart = (element: XmlElement): boolean =>
  isRuleElement(element) || /^(constraint|refinement)$/.test(element.local);

function referenceOf(element: XmlElement): string | undefined {
  const { attributes, children, text } = element;
  const idref = attributes.find((one) => one.local === 'idref' && isLinking(one))?.value;
  const isBare = attributes.length === 1 && children.length === 0 && text.trim() === '';
  return idref ?? (isBare && isPart(element) ? attributeOf(element, 'uid') : undefined);
}
