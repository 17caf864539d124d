// The tags of an XML file, found in its bytes. Text stays where it is: it may be larger than a string can hold, and
// appended data is no XML at all.

import { decodeText, type MonomeshError, type Scanner } from "monomesh/core";

const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const OPEN = 60;
const CLOSE = 62;
/** Both limits are far above any real file, and bound the memory that a damaged one takes. */
const TAG_BYTES = 1 << 16;
const TAG_LIMIT = 1_000_000;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export interface XmlElement {
  readonly name: string;
  /** By their names in lower case. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  readonly place: number;
  /** Where its first text that is not blank starts. */
  text?: number;
}

/** Returns the root. Reading stops at the content of AppendedData. */
export function readXml(scanner: Scanner): XmlElement {
  const { bytes } = scanner;
  const document: XmlElement = { name: "", attributes: new Map(), children: [], place: 0 };
  const open = [document];
  for (let at = 0, tags = 0; ; tags++) {
    const parent = open[open.length - 1];
    while (bytes[at] <= SPACE) at++;
    if (bytes[at] !== OPEN) parent.text ??= at;
    if (isNamed(parent, "AppendedData")) return document.children[0];
    const place = bytes.indexOf(OPEN, at);
    if (place < 0) throw cutShort(scanner, `</${parent.name || "VTKFile"}>`);
    scanner.valueStart = place;
    scanner.checkCount(tags, "tags", 0, TAG_LIMIT);
    if (standsAt(bytes, place, "<!--")) {
      at = commentEnd(scanner, place);
      continue;
    }
    at = tagEnd(scanner, place);
    const tag = decodeText(bytes.subarray(place + 1, at - 1));
    if (tag.startsWith("?") || tag.startsWith("!")) continue;
    if (tag.startsWith("/")) {
      if (parent === document || !isNamed(parent, tag.slice(1).trim())) {
        throw scanner.error(`expected </${parent.name}>, but found another closing tag`);
      }
      open.pop();
    } else {
      const element = parseTag(scanner, tag, place);
      parent.children.push(element);
      if (!tag.endsWith("/")) open.push(element);
    }
    if (open.length === 1) return document.children[0];
  }
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child: XmlElement): boolean => isNamed(child, name)) ?? [];
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child: XmlElement): boolean => isNamed(child, name));
}

/** An attribute that is a count or an offset. Later errors of the scanner name this element's place. */
export function countAttribute(scanner: Scanner, element: XmlElement, name: string, fallback?: number): number {
  scanner.valueStart = element.place;
  const text = element.attributes.get(name.toLowerCase())?.trim() ?? "";
  if (text === "" && fallback !== undefined) return fallback;
  if (/^\+?\d+$/.test(text)) return Number(text);
  throw scanner.error(`${element.name} needs a whole number as ${name}, but has ${JSON.stringify(text.slice(0, 40))}`);
}

function isNamed(element: XmlElement, name: string): boolean {
  return element.name.toLowerCase() === name.toLowerCase();
}

function standsAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

function commentEnd(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  for (let at = start + 4; at < bytes.length; at++) if (standsAt(bytes, at, "-->")) return at + 3;
  throw cutShort(scanner, "the end of a comment");
}

function tagEnd(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  let quote = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (at - start > TAG_BYTES) throw scanner.error(`a tag is longer than ${TAG_BYTES} bytes`);
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
    else if (byte === CLOSE) return at + 1;
  }
  throw cutShort(scanner, "the end of a tag");
}

function cutShort(scanner: Scanner, what: string): MonomeshError {
  scanner.position = scanner.bytes.length;
  return scanner.unexpected(what);
}

function parseTag(scanner: Scanner, tag: string, place: number): XmlElement {
  const name = /^[\w:.-]*/.exec(tag)?.[0] ?? "";
  const attributes = new Map<string, string>();
  let end = name.length;
  for (const match of tag.slice(end).matchAll(/\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy)) {
    attributes.set(match[1].toLowerCase(), unescaped(match[2] ?? match[3]));
    end += match[0].length;
  }
  if (name === "" || !/^\s*\/?$/.test(tag.slice(end))) {
    throw scanner.error('a tag is not of the form <Name attribute="value">');
  }
  return { name, attributes, children: [], place };
}

function unescaped(value: string): string {
  return value.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (whole: string, entity: string): string => {
    if (!entity.startsWith("#")) return ENTITIES[entity];
    const code = Number(`0${entity.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
