/** What an .npy header can hold. Tuples and lists both become arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\w+|\S/g;
const ESCAPE = /\\(?:x(\w{2})|u(\w{4})|U(\w{8})|(.))/g;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
const WORDS = new Map<string, Literal>([
  ["True", true],
  ["False", false],
  ["None", null],
]);
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);
/** A record inside a record inside a record is only 7 deep. */
const MAX_DEPTH = 32;

/** Reads the header's Python text as data. Nothing in it is run. */
export function parseLiteral(text: string): Literal {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => token !== "," && token !== ":");
  let position = 0;

  function next(depth: number): Literal {
    const token = tokens[position++];
    if (token === undefined || depth > MAX_DEPTH) throw new Error("its header is damaged");
    const closer = CLOSERS.get(token);
    if (!closer) return scalar(token);
    const items: Literal[] = [];
    while (tokens[position] !== closer) items.push(next(depth + 1));
    position++;
    if (token !== "{") return items;
    return new Map(items.flatMap((key, at) => (at % 2 ? [] : [[key, items[at + 1] ?? null]])));
  }
  return next(0);
}

function scalar(token: string): Literal {
  if (/^['"]./s.test(token)) return token.slice(1, -1).replace(ESCAPE, unescaped);
  if (/^\d+L?$/.test(token)) return parseInt(token, 10);
  if (WORDS.has(token)) return WORDS.get(token)!;
  throw new Error("its header is damaged");
}

function unescaped(_: string, byte?: string, short?: string, long?: string, letter = ""): string {
  const code = byte ?? short ?? long;
  return code ? String.fromCodePoint(parseInt(code, 16)) : (ESCAPED[letter] ?? letter);
}

/** A Python string in ASCII, which every version of the format can hold. */
export function quote(text: string): string {
  const escaped = text.replace(
    /[^ -~]|['\\]/gu,
    (letter) => `\\U${letter.codePointAt(0)!.toString(16).padStart(8, "0")}`,
  );
  return `'${escaped}'`;
}
