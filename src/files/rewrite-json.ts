// Changes values in somebody else's JSON file, and keeps every other byte.
import { isDeepStrictEqual } from "node:util";
import { isMapping } from "./document.js";

/** A string, a bracket, a separator, or a bare word such as 40.0, null and NaN. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

interface Span {
  /** Where its key begins, or the value itself in a list. */
  readonly head: number;
  readonly start: number;
  readonly end: number;
  readonly members: ReadonlyMap<string, Span>;
}

/** The text has been parsed already, so it is known to be well formed. */
function spansOf(text: string): Span {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !/^[,:\ufeff]$/.test(token));
  let next = 0;
  const value = (head = tokens[next]!.index): Span => {
    const { 0: token, index: start } = tokens[next++]!;
    const members = new Map<string, Span>();
    if (token !== "{" && token !== "[") return { head, start, end: start + token.length, members };
    while (!/^[}\]]$/.test(tokens[next]![0])) {
      const key = token === "{" ? tokens[next++]! : undefined;
      members.set(key ? (JSON.parse(key[0]) as string) : String(members.size), value(key?.index));
    }
    return { head, start, end: tokens[next++]!.index + 1, members };
  };
  return value();
}

class Rewriter {
  private readonly newline: string;
  /** One level of the file's indentation. Empty in a file of one line. */
  private readonly indent: string;

  /** What follows a whole number: Python's floats end in ".0". */
  private readonly point: string;

  constructor(private readonly text: string) {
    this.point = /\d\.0(?!\d)/.test(text) ? ".0" : "";
    this.newline = text.includes("\r\n") ? "\r\n" : "\n";
    this.indent = /\n([ \t]+)\S/.exec(text)?.[1] ?? "";
  }

  changed(span: Span, before: unknown, after: unknown): string {
    const old = this.text.slice(span.start, span.end);
    if (isDeepStrictEqual(before, after)) return old;
    // A field that was written as a whole number may have to stay one.
    if (typeof after === "number" && /^-?\d+$/.test(old)) return String(after);
    const lists = Array.isArray(before) && Array.isArray(after) && before.length === after.length;
    const mappings = isMapping(before) && isMapping(after) && span.members.size > 0;
    if (!lists && !mappings) return this.fresh(after, this.marginAt(span.head));
    return this.container(span, before as Members, after as Members);
  }

  private container(span: Span, before: Members, after: Members): string {
    const { text } = this;
    const members = [...span.members];
    const [first, last] = [members[0]![1], members.at(-1)![1]];
    const parts = members.flatMap(([key, member], index) => {
      if (!Object.hasOwn(after, key)) return [];
      const gap = index > 0 ? text.slice(members[index - 1]![1].end, member.head) : "";
      const label = text.slice(member.head, member.start);
      return { gap, body: label + this.changed(member, before[key], after[key]) };
    });
    const margin = this.marginAt(first.head);
    const opening = text.slice(span.start, first.head);
    const gap = opening.includes("\n") ? `,${this.newline}${margin}` : ", ";
    for (const key of Object.keys(after).filter((name) => !span.members.has(name))) {
      parts.push({ gap, body: `${JSON.stringify(key)}: ${this.fresh(after[key], margin)}` });
    }
    const inside = parts.map((part, index) => (index > 0 ? part.gap : "") + part.body).join("");
    return opening + inside + text.slice(last.end, span.end);
  }

  /** In the style of the rest of the file. NaN is a bare word, as Python writes it. */
  private fresh(value: unknown, margin: string): string {
    if (typeof value === "number") return String(value).replace(/^-?\d+$/, `$&${this.point}`);
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    const inner = margin + this.indent;
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const items = Object.entries(value).map(
      ([key, item]) => (open === "{" ? `${JSON.stringify(key)}: ` : "") + this.fresh(item, inner),
    );
    if (items.length === 0 || !this.indent) return `${open}${items.join(", ")}${close}`;
    const lines = items.map((item) => this.newline + inner + item);
    return `${open}${lines.join(",")}${this.newline}${margin}${close}`;
  }

  private marginAt(offset: number): string {
    const line = this.text.slice(this.text.lastIndexOf("\n", offset) + 1, offset);
    return /^[ \t]*/.exec(line)![0];
  }
}

type Members = Readonly<Record<string, unknown>>;

/** `before` is what `text` holds. The result holds `after`, and differs only where they do. */
export function rewriteJson(text: string, before: unknown, after: unknown): string {
  const root = spansOf(text);
  const body = new Rewriter(text).changed(root, before, after);
  return text.slice(0, root.start) + body + text.slice(root.end);
}
