import {
  limitExceeded,
  ODRL,
  OdrlError,
  OTHER_ROLES,
  type Limits,
  type Problem,
} from '../../model/index.js';
import { append } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { inheritedAttributes, isLinking, XmlLinks } from './odrl-xml-links.js';
import {
  attributeOf,
  iriOf,
  isClassName,
  isOdrlName,
  isPolicyElement,
  isPolicyName,
  isRuleElement,
  odrlWord,
  XmlNames,
} from './odrl-xml-names.js';
import { currentDatatype, currentName, listOfIris } from './older-names.js';
import { wholeLines, type Span, type Translation } from './translation.js';
import { XML, type XmlAttribute, type XmlElement, type XmlTree } from './xml-tree.js';

const CONTEXT = 'http://www.w3.org/ns/odrl.jsonld';
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const VALUE = `${RDF}value`;
const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

const byLowerCase = (words: readonly string[]) =>
  new Map(words.map((word) => [word.toLowerCase(), word]));
const CONNECTIVES = byLowerCase(['and', 'or', 'xone', 'andSequence']);
const ROLES = byLowerCase([
  ...['target', 'assignee', 'assigner', 'payeeParty'],
  ...OTHER_ROLES.map((role) => role.slice(ODRL.length)),
]);
/** The attribute that says what an asset or party is to its rule. */
const ROLE_ATTRIBUTES = new Map([
  ['asset', 'relation'],
  ['party', 'function'],
]);

/** Attributes that speak to XML tools, and not about the policy. */
const isForTools = ({ namespace, local }: XmlAttribute): boolean =>
  (namespace === XML && /^(lang|space|base)$/.test(local)) ||
  (namespace === XSI && /schemaLocation$/i.test(local));

const isConstraint = ({ local }: XmlElement): boolean => /^(constraint|refinement)$/.test(local);
const isConnective = (element: XmlElement): boolean =>
  isOdrlName(element) && CONNECTIVES.has(element.local.toLowerCase());

/** The JSON-LD that ODRL's XML stands for. Whatever is not known becomes a property. */
export function translateOdrlXml(tree: XmlTree, text: string, limits: Limits): Translation {
  return new XmlWalk(tree, text, limits).read();
}

type Members = Map<string, unknown[]>;

class XmlWalk {
  private readonly names: XmlNames;
  private readonly links: XmlLinks;
  private readonly lines = new Map<object, number>();
  private readonly policies = new Map<unknown, XmlElement>();
  private readonly operands = new Map<XmlElement, Logical | undefined>();
  private readonly open = new Set<XmlElement>();
  private nodes = 0;

  constructor(
    private readonly tree: XmlTree,
    private readonly text: string,
    private readonly limits: Limits,
  ) {
    this.names = new XmlNames(tree);
    this.links = new XmlLinks(tree);
  }

  read(): Translation {
    const { elements, warnings } = this.tree;
    const inPolicy = new Set<XmlElement | undefined>();
    const policies: XmlElement[] = [];
    for (const element of elements) {
      const isInside = inPolicy.has(element.parent);
      if (!isInside && !isPolicyElement(element)) continue;
      if (!isInside) policies.push(element);
      inPolicy.add(element);
      // References are followed first, so that a definition is known as one wherever it stands.
      this.links.targetOf(element);
      this.operands.set(element, this.logical(element));
    }
    // What stands around a policy counts only in a catalogue.
    const isCatalogue = elements.some(({ local }) => local === 'hasPolicy');
    const roots = isCatalogue ? elements.filter(({ parent }) => !parent) : policies;
    const nodes = roots
      .flatMap((root) => (root.namespace === RDF && root.local === 'RDF' ? root.children : root))
      .map((root) => Object.assign(this.object(root), { '@context': CONTEXT }));
    const spanOf = (container: object, member: string | number): Span | undefined =>
      this.spanOf(this.policies.get((container as Record<string | number, unknown>)[member]));
    return {
      json: {
        value: nodes.length === 1 ? nodes[0] : nodes,
        warnings: [...warnings, ...this.unattached(inPolicy)],
      },
      origin: { lines: this.lines, spanOf },
    };
  }

  private unattached(inPolicy: ReadonlySet<XmlElement | undefined>): Problem[] {
    const rule = this.tree.elements.find(
      (one) =>
        isRuleElement(one) &&
        !inPolicy.has(one) &&
        !this.links.users.has(one) &&
        !(one.parent && isRuleElement(one.parent)),
    );
    if (!rule) return [];
    const message = `This <${rule.local}> stands in no policy, so it has no effect.`;
    return [{ code: 'UNATTACHED_RULE', message, path: `line ${rule.line}` }];
  }

  /** The text of a policy, unless something outside it refers to a part of it. */
  private spanOf(policy: XmlElement | undefined): Span | undefined {
    if (!policy) return undefined;
    const isOutside = ({ start }: XmlElement) => start < policy.start || start >= policy.end;
    const isUsed = (element: XmlElement): boolean =>
      (this.links.users.get(element) ?? []).some(isOutside) || element.children.some(isUsed);
    if (isUsed(policy)) return undefined;
    const { parent } = policy;
    const span = parent?.local === 'hasPolicy' && parent.children.length === 1 ? parent : policy;
    return wholeLines(this.text, span) ?? span;
  }

  /** A constraint that joins others by their ids, as in `name="o:or" rightOperand="#a #b"`. */
  private logical(element: XmlElement): Logical | undefined {
    if (!isOdrlName(element) || !isConstraint(element)) return undefined;
    const sides = ['name', 'leftOperand', 'operator', 'rightOperand'];
    const parts = element.attributes.filter((one) => isOdrlName(one) && sides.includes(one.local));
    for (const part of parts.filter(({ local }) => local !== 'rightOperand')) {
      const word = odrlWord(this.names.expand(part.value, element));
      const connective = CONNECTIVES.get(word?.toLowerCase() ?? '');
      if (connective === undefined) continue;
      const lists = parts.filter((one) => one !== part && one.local !== 'operator');
      const operands = lists
        .sort((a, b) => sides.indexOf(a.local) - sides.indexOf(b.local))
        .flatMap(({ value }) => value.match(/[^\s,]+/g) ?? [])
        .map((id) => this.links.find(id, element));
      return { connective, operands, attributes: [part, ...lists] };
    }
    return undefined;
  }

  /** True for an element that only stands there to be referred to. */
  private isDefinition(element: XmlElement): boolean {
    const { parent } = element;
    const users = this.links.users.get(element);
    if (!users || !parent) return false;
    if (isPolicyElement(parent)) {
      const role = ROLE_ATTRIBUTES.get(element.local);
      if (role !== undefined) return attributeOf(element, role) === undefined;
      return isConstraint(element) || element.local === 'duty';
    }
    // Were the operands of an `or` beside it also to hold on their own, it would be an `and`.
    const joins = (user: XmlElement): boolean =>
      this.operands.get(user)
        ? user.parent === parent
        : user.parent?.parent?.parent === parent && isConnective(user.parent);
    return isConstraint(element) && !isConnective(parent) && users.some(joins);
  }

  private object(element: XmlElement, used?: string): object {
    const members: Members = new Map();
    this.describe(element, element.attributes, members, used);
    const isTyped =
      (isPolicyName(element) && isPolicyElement(element)) ||
      (isClassName(element) && !isOdrlName(element));
    if (isTyped && !(members.has('@type') && /^(policy|rights)$/i.test(element.local))) {
      const word = element.local.replace(/^rights$/, 'Policy');
      append(members, '@type', isOdrlName(element) ? currentName(word) : iriOf(element));
    }
    // Under `@id`, what one rule says of a party would hold in every rule that names it.
    const isEntity = ROLE_ATTRIBUTES.has(element.local) || ROLES.has(element.local.toLowerCase());
    const ids = [...new Set(members.get('@id'))];
    if (ids.length > 1 || (ids.length > 0 && isEntity && members.size > 1)) {
      members.delete('@id');
      members.set(
        'odrl:uid',
        ids.map((id) => ({ '@id': id })),
      );
    } else if (ids.length > 0) members.set('@id', ids);

    const object = Object.fromEntries(
      [...members].map(([key, values]) => [key, values.length === 1 ? values[0] : values]),
    );
    this.lines.set(object, element.line);
    if (isPolicyElement(element)) this.policies.set(object, element);
    return object;
  }

  private describe(
    element: XmlElement,
    attributes: readonly XmlAttribute[],
    members: Members,
    used: string | undefined,
  ): void {
    this.enter(element);
    const target = this.links.targetOf(element);
    const logical = this.operands.get(element);
    if (logical) {
      for (const one of logical.operands) append(members, logical.connective, this.object(one));
    }
    for (const attribute of attributes) {
      const isOwn = isOdrlName(element) && isOdrlName(attribute);
      const isSpent =
        (isLinking(attribute) && (target !== undefined || this.links.hasLabel(element))) ||
        (isOwn && attribute.local === used) ||
        (isOwn && attribute.local === 'uid' && target !== undefined && attributes.length === 1) ||
        logical?.attributes.includes(attribute);
      if (isSpent || isForTools(attribute)) continue;
      const [key, values] = isOwn
        ? this.ownAttribute(attribute, element)
        : this.otherAttribute(attribute, element);
      for (const value of values) append(members, key, value);
    }
    for (const child of element.children) {
      if (!this.isDefinition(child)) this.addChild(child, members);
    }
    if (element.text.trim() !== '')
      append(members, VALUE, this.names.expand(element.text, element));
    if (target) this.describe(target, inheritedAttributes(element, target), members, used);
    this.open.delete(element);
  }

  private enter(element: XmlElement): void {
    const { nesting, expandedNodes } = this.limits;
    const place = `line ${element.line}`;
    if (this.open.has(element)) {
      throw new OdrlError('INVALID_POLICY', `This <${element.local}> contains itself.`, place);
    }
    if (this.open.size >= nesting) throw limitExceeded('nesting', nesting, 'The document', place);
    this.open.add(element);
    if (!this.links.users.has(element)) return;
    // Only references make the result larger than the text.
    this.nodes += 1 + ((element.end - element.start) >> 6);
    if (this.nodes <= expandedNodes) return;
    throw limitExceeded('expandedNodes', expandedNodes, 'What references stand for', place);
  }

  private ownAttribute({ local, value }: XmlAttribute, element: XmlElement): [string, unknown[]] {
    const name = this.names.expand(value, element);
    switch (local) {
      case 'uid':
        return ['@id', [this.names.identify(value, element)]];
      case 'inheritFrom':
      case 'source':
      case 'partOf':
        return [local, [this.names.identify(value, element)]];
      case 'type':
        return ['@type', [currentName(name)]];
      case 'scope':
        return ['odrl:scope', [{ '@id': currentName(name) }]];
      case 'dataType':
        return [local, [currentDatatype(name)]];
      case 'inheritAllowed':
        return ['odrl:inheritAllowed', [BOOLEANS.get(name) ?? name]];
      case 'inheritRelation':
      case 'undefined':
        return [`odrl:${local}`, [name]];
      case 'rightOperand':
        return [local, this.rightOperands(value, element)];
      case 'name':
        if (element.local === 'action') return [VALUE, [name]];
        if (!isConstraint(element) || attributeOf(element, 'leftOperand')) return [local, [name]];
        return ['leftOperand', [name]];
      default:
        return [local, [name]];
    }
  }

  private otherAttribute(attribute: XmlAttribute, element: XmlElement): [string, unknown[]] {
    const { namespace, local, value } = attribute;
    return namespace === RDF && /^(about|resource)$/.test(local)
      ? ['@id', [this.names.identify(value, element)]]
      : [iriOf(attribute), [this.names.expand(value, element)]];
  }

  /** The schema makes every right operand a list, but under `eq` "New York" is one value. */
  private rightOperands(value: string, element: XmlElement): string[] {
    const operator = odrlWord(this.names.expand(attributeOf(element, 'operator') ?? '', element));
    const words = value
      .trim()
      .split(/\s+/)
      .map((word) => this.names.expand(word, element));
    const isList = /^is(Any|All|None)Of$/i.test(operator ?? '') && !/,(\s|$)/.test(value);
    return isList || listOfIris(words.join(' ')) ? words : [this.names.expand(value, element)];
  }

  private addChild(child: XmlElement, members: Members): void {
    const isOwn = isOdrlName(child);
    const roleAttribute = isOwn ? ROLE_ATTRIBUTES.get(child.local) : undefined;
    const role = roleAttribute === undefined ? undefined : this.roleOf(child, roleAttribute);
    if (role !== undefined) return append(members, role, this.object(child, roleAttribute));

    const key = isOwn ? child.local : iriOf(child);
    const { attributes, children, text } = child;
    const saysOnlyChildren = attributes.every(isForTools) && children.length > 0 && !text.trim();
    const isMember = (one: XmlElement): boolean =>
      isConnective(child)
        ? isOdrlName(one) && isConstraint(one)
        : (isPolicyName(one) && isPolicyElement(one)) ||
          (isClassName(one) && (isPolicyElement(one) || !this.operands.has(one)));
    if (saysOnlyChildren && children.every(isMember)) {
      for (const one of children) append(members, key, this.object(one));
    } else append(members, key, this.value(child));
  }

  /** The key of an asset or party. Without one, it is kept whole as an unknown property. */
  private roleOf(element: XmlElement, attribute: string): string | undefined {
    const holder = [element, this.links.targetOf(element)].find(
      (one) => one && attributeOf(one, attribute) !== undefined,
    );
    if (!holder) return attribute === 'relation' ? 'target' : undefined;
    const name = this.names.expand(attributeOf(holder, attribute) ?? '', holder);
    const word = odrlWord(name);
    if (word !== undefined) return ROLES.get(word.toLowerCase());
    return /^[a-z][\w+.-]*:/i.test(name) ? name : undefined;
  }

  /** An element that only gives a name or a text is that name or text. */
  private value(element: XmlElement): unknown {
    const object = this.object(element);
    const isOwn = isOdrlName(element);
    const isPart = isRuleElement(element) || (isOwn && isConstraint(element));
    const [first, ...others] = Object.entries(object) as [string, unknown][];
    if (!first) return isPart || (isOwn && element.local === 'action') ? object : '';
    const [key, value] = first;
    const isName = key === VALUE || (key === 'name' && isOwn);
    return isName && others.length === 0 && !isPart ? value : object;
  }
}

interface Logical {
  readonly connective: string;
  readonly operands: readonly XmlElement[];
  /** The attributes that say this. */
  readonly attributes: readonly XmlAttribute[];
}
