// Parses untrusted XML within size limits, and has helpers for reading SAML elements.
import { DOMParser } from '@xmldom/xmldom';

export const SAML = {
  assertion: 'urn:oasis:names:tc:SAML:2.0:assertion',
  protocol: 'urn:oasis:names:tc:SAML:2.0:protocol',
  metadata: 'urn:oasis:names:tc:SAML:2.0:metadata',
  signature: 'http://www.w3.org/2000/09/xmldsig#',
} as const;

export const BINDING_NAMES = {
  redirect: 'urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect',
  post: 'urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST',
} as const;

/** The message says what is wrong with a document or a certificate, and is safe to show to the tenant's admin. */
export class UnreadableError extends Error {}

const LIMITS = { nodes: 6000, attributes: 40_000, depth: 24, tagLength: 4096 };
/** Matches one run of text, comment, CDATA section, processing instruction or tag. */
const XML_TOKEN =
  /[^<]+|<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s<>/!?"']+)(?=[\s/>])([^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,64})>/y;

/**
 * Checks structure and size in one linear pass before parsing. The parser tolerates unmatched tags, and its running
 * time grows more than linearly with a document's depth and width.
 */
function refuseIfMalformedOrTooLarge(xml: string): void {
  const open: string[] = [];
  // Signature verification costs time per element, so a short message may not have many. Real messages average over 30
  // characters per element.
  const nodeLimit = Math.min(LIMITS.nodes, 200 + Math.floor(xml.length / 30));
  const fault = (at: number, what: string): UnreadableError =>
    new UnreadableError(`is not well-formed XML: line ${xml.slice(0, at).split('\n').length} has ${what}`);
  for (let at = 0, nodes = 0, attributes = 0, roots = 0; at < xml.length; at = XML_TOKEN.lastIndex) {
    XML_TOKEN.lastIndex = at;
    const [token, closing, name, rest = ''] = XML_TOKEN.exec(xml) ?? [];
    if (token === undefined) {
      if (/^<!(DOCTYPE|ENTITY)/i.test(xml.slice(at, at + 9)))
        throw new UnreadableError('has a DTD, which is not allowed');
      throw fault(at, 'a broken tag');
    }
    if (token.startsWith('<') && !closing && ++nodes > nodeLimit)
      throw new UnreadableError(`has more than ${nodeLimit} elements, the limit for its size`);
    if (name === undefined) continue;
    if (token.length > LIMITS.tagLength) throw new UnreadableError(`has a tag of over ${LIMITS.tagLength} characters`);
    if ((attributes += rest.split('=').length - 1) > LIMITS.attributes)
      throw new UnreadableError(`has more than ${LIMITS.attributes} attributes`);
    if (!closing && open.length === 0 && ++roots > 1) throw new UnreadableError('must have exactly one root element');
    if (closing && open.pop() !== name) throw fault(at, 'an end tag that does not match');
    if (!closing && !rest.endsWith('/') && open.push(name) > LIMITS.depth)
      throw new UnreadableError(`is nested more than ${LIMITS.depth} deep`);
  }
  if (open.length > 0) throw new UnreadableError('is not well-formed XML: it is cut short');
}

/** Returns the root element. */
export function parseXml(xml: string): Element {
  if (!/^\s*</.test(xml)) throw new UnreadableError(xml.trim() === '' ? 'is empty' : 'is not XML');
  refuseIfMalformedOrTooLarge(xml);
  const errorHandler = (_level: string, message: unknown): never => {
    const [cause = ''] = String(message)
      .replace(/^.*\]\s*/, '')
      .split('\n');
    throw new UnreadableError(`is not well-formed XML: ${cause.slice(0, 100)}`);
  };
  const [root] = elementsIn(new DOMParser({ errorHandler }).parseFromString(xml, 'text/xml'));
  if (!root) throw new UnreadableError('has no element');
  return root;
}

function elementsIn(parent: Node): Element[] {
  return Array.from(parent.childNodes).filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);
}

export function isElement(element: Element, namespace: string, name: string): boolean {
  return element.namespaceURI === namespace && element.localName === name;
}

/** The elements at the end of a path of children, all in one namespace. */
export function childrenOf(parent: Element | undefined, namespace: string, ...path: string[]): Element[] {
  return path.reduce(
    (parents, name) => parents.flatMap(elementsIn).filter((child) => isElement(child, namespace, name)),
    parent ? [parent] : [],
  );
}

/**
 * Finds elements by name at any depth and in any namespace, which is how the signature and encryption libraries search.
 * With no name, returns every descendant.
 */
export function descendantsOf(parent: Element, ...names: string[]): Element[] {
  return elementsIn(parent).flatMap((child) => [
    ...(names.length === 0 || names.includes(child.localName) ? [child] : []),
    ...descendantsOf(child, ...names),
  ]);
}

/** An empty attribute counts as absent. */
export function attributeOf(element: Element | undefined, name: string): string | undefined {
  return element?.getAttribute(name)?.trim() || undefined;
}

export function textOf(element: Element | undefined): string {
  return element?.textContent.trim() ?? '';
}

/** SAML's times are in UTC, whether or not they say so. NaN if the value is not a time. */
export function timeOf(element: Element | undefined, name: string): number | undefined {
  const value = element?.hasAttribute(name) ? (attributeOf(element, name) ?? '') : undefined;
  if (value === undefined) return undefined;
  const form = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/.exec(value);
  return form ? Date.parse(form[1] ? value : `${value}Z`) : NaN;
}
