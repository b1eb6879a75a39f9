import { InputError } from "../base/errors.js";
import type { Place } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { duplicateKey, offsetOf, placeFinder, TOO_DEEP } from "./document.js";
import type { Outline, SourceDocument } from "./document.js";
import { readText } from "./text.js";

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
const STRING_OR_KEY = new RegExp(`${STRING.source}(\\s*:)?`, "g");
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const WORD = /-?[A-Za-z]+/y;
const SPACE = /\s*/y;

/** JSON's own words, those of Python's json module, and those of Python itself. */
const WORDS = new Map<string, unknown>(
  Object.entries({
    ...{ true: true, false: false, null: null },
    ...{ NaN: NaN, Infinity: Infinity, "-Infinity": -Infinity },
    ...{ True: true, False: false, None: null },
  }),
);

export function readJson(file: string): SourceDocument {
  return parseJson(readText(file), file);
}

export function parseJson(text: string, file: string): SourceDocument {
  const placeAt = placeFinder(file, text);
  let parsed: Parsed | undefined;
  const carefully = (): Parsed => (parsed ??= new Parser(text, placeAt).document());
  return {
    file,
    text,
    value: (quickly(text) ?? carefully()).data,
    placeOf: (path, part) => placeAt(offsetOf(carefully().outline, path, part)),
  };
}

/** JSON.parse drops a duplicate key without a word, so its keys are counted against the text's. */
function quickly(text: string): { data: unknown } | undefined {
  try {
    const data: unknown = JSON.parse(text);
    let written = 0;
    for (const match of text.matchAll(STRING_OR_KEY)) if (match[1]) written++;
    return countKeys(data, 0) === written ? { data } : undefined;
  } catch {
    return undefined;
  }
}

/** NaN past the limit on nesting. */
function countKeys(data: unknown, depth: number): number {
  if (depth > LIMITS.nesting) return NaN;
  if (typeof data !== "object" || data === null) return 0;
  const children: unknown[] = Array.isArray(data) ? data : Object.values(data);
  const own = Array.isArray(data) ? 0 : children.length;
  return children.reduce<number>((sum, child) => sum + countKeys(child, depth + 1), own);
}

interface Parsed {
  readonly data: unknown;
  readonly outline: Outline;
}

class Parser {
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly placeAt: (offset: number) => Place,
  ) {}

  document(): Parsed {
    const parsed = this.value(0);
    if (this.peek() !== undefined) this.expected("the end of the file");
    return parsed;
  }

  private value(depth: number): Parsed {
    const first = this.peek();
    const value = this.offset;
    if (depth > LIMITS.nesting) this.refuse(TOO_DEEP);
    if (first !== "{" && first !== "[") return { data: this.scalar(), outline: { value } };
    const children = new Map<string, Outline>();
    const data = first === "{" ? this.mapping(depth, children) : this.list(depth, children);
    return { data, outline: { value, children } };
  }

  private list(depth: number, children: Map<string, Outline>): unknown[] {
    return this.items("]", () => {
      const { data, outline } = this.value(depth + 1);
      children.set(String(children.size), outline);
      return data;
    });
  }

  private mapping(depth: number, children: Map<string, Outline>): object {
    const entries = this.items("}", (): [string, unknown] => {
      if (this.peek() !== '"') this.expected("a key in double quotes");
      const key = this.offset;
      const name = this.string();
      const earlier = children.get(name);
      if (earlier) this.refuse(duplicateKey(name, this.placeAt(earlier.key!)), key);
      if (!this.take(":")) this.expected('":"');
      const { data, outline } = this.value(depth + 1);
      children.set(name, { ...outline, key });
      return [name, data];
    });
    return Object.fromEntries(entries);
  }

  /** A comma after the last item, as hand edits leave it, has only one meaning. */
  private items<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.offset++;
    while (!this.take(closer)) {
      items.push(item());
      if (!this.take(",") && this.peek() !== closer) this.expected(`"," or "${closer}"`);
    }
    return items;
  }

  private scalar(): unknown {
    if (this.peek() === '"') return this.string();
    const number = this.match(NUMBER);
    if (number) return Number(number);
    const word = this.match(WORD);
    if (WORDS.has(word)) return WORDS.get(word);
    this.offset -= word.length;
    return this.expected("a value");
  }

  private string(): string {
    const start = this.offset;
    try {
      return JSON.parse(this.match(STRING)) as string;
    } catch {
      return this.refuse("this text has no closing quote, or has a stray backslash or tab.", start);
    }
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const matched = pattern.exec(this.text)?.[0] ?? "";
    this.offset += matched.length;
    return matched;
  }

  private peek(): string | undefined {
    this.match(SPACE);
    return this.text[this.offset];
  }

  private take(sign: string): boolean {
    const found = this.peek() === sign;
    if (found) this.offset++;
    return found;
  }

  private expected(what: string): never {
    const found = this.text.slice(this.offset, this.offset + 20).split("\n")[0];
    if (!found) this.refuse(`the JSON ends where ${what} should follow. Was the file cut short?`);
    return this.refuse(`this is not valid JSON: expected ${what}, but found ${found}`);
  }

  private refuse(message: string, offset = this.offset): never {
    throw new InputError({ message, place: this.placeAt(offset) });
  }
}
