// htmlparser2 reads the XML: it streams, expands no declared entity, and forgives the stray tags and bare ampersands
// that real reporters send.
import { Parser } from "htmlparser2";
import { MAX_ELEMENTS, MAX_XML_DEPTH } from "../limits.js";
import { Unreadable } from "./values.js";

const MAX_TEXT = 2000;

export interface Element {
  /** In lower case, and without the prefix of its namespace. */
  readonly name: string;
  readonly children: Element[];
  text: string;
}

export const childrenOf = (parent: Element | undefined, name: string): Element[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

export const childOf = (parent: Element | undefined, name: string): Element | undefined => childrenOf(parent, name)[0];

export const textIn = (parent: Element | undefined, name: string): string => childOf(parent, name)?.text.trim() ?? "";

/** Hands over each child of the element `root` as it ends, so that no more than one is in memory. */
export function readChildren(xml: string, root: string, take: (child: Element) => void): "read" | "no such root" {
  const open: Element[] = [];
  let [rootDepth, elements, roots, isWhole] = [0, 0, 0, false];
  const parser = new Parser(
    {
      onprocessinginstruction(_, declaration) {
        if (/<!ENTITY|^!ENTITY/i.test(declaration)) throw new Unreadable("it declares entities, which no report does");
      },
      onopentagname(written) {
        const element: Element = {
          name: written.slice(written.indexOf(":") + 1).toLowerCase(),
          children: [],
          text: "",
        };
        if (open.length >= MAX_XML_DEPTH) throw new Unreadable(`it is nested over ${MAX_XML_DEPTH} deep`);
        if (++elements > MAX_ELEMENTS) throw new Unreadable(`one of its parts has over ${MAX_ELEMENTS} elements`);
        if (rootDepth > 0 && open.length > rootDepth) open.at(-1)?.children.push(element);
        open.push(element);
        if (rootDepth > 0 || element.name !== root) return;
        if (++roots > 1) throw new Unreadable("it is several reports joined together: save each by itself");
        rootDepth = open.length;
      },
      ontext(text) {
        const element = open.at(-1);
        if (element && element.text.length < MAX_TEXT) element.text += text.slice(0, MAX_TEXT);
      },
      onclosetag(_, isImplied) {
        const element = open.pop();
        if (!element || rootDepth === 0 || open.length > rootDepth) return;
        if (open.length < rootDepth) [rootDepth, isWhole] = [0, !isImplied];
        else if (!isImplied) take(element);
        else if (element.children.length > 0) throw new Unreadable("it is cut short, or lacks a closing tag");
        elements = 0;
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  if (roots === 0) return "no such root";
  if (!isWhole) throw new Unreadable("it is cut short");
  return "read";
}
