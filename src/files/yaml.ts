import { isAlias, isMap, isScalar, isSeq, parseDocument } from "yaml";
import type { Alias, ParsedNode, ScalarTag, YAMLError, YAMLMap, YAMLSeq } from "yaml";
import { InputError } from "../base/errors.js";
import type { Place, Problem } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { didYouMean } from "../base/suggest.js";
import { duplicateKey, isMapping, offsetOf, placeFinder, TOO_DEEP } from "./document.js";
import type { Outline, SourceDocument } from "./document.js";
import { readText } from "./text.js";

/** What Python users write and YAML 1.2 would read as text. */
const PYTHON_SCALARS: ScalarTag[] = [
  {
    tag: "tag:yaml.org,2002:float",
    default: true,
    test: /^(?=.*_)[-+]?(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?$/,
    resolve: (text) => Number(text.replaceAll("_", "")),
  },
  { tag: "tag:yaml.org,2002:null", default: true, test: /^None$/, resolve: () => null },
];

const PLAIN_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|python\/tuple)$/;

const TABS = "a tab indents this line, and YAML allows only spaces. Replace the tabs with spaces.";

const SYNTAX_MESSAGES: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: TABS,
  MULTIPLE_DOCS: 'a second YAML document starts here. Remove the "---", or split the file.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
  BLOCK_AS_IMPLICIT_KEY:
    'a key cannot start inside this value. Check the indentation of the next line, or quote text that has ": " in it.',
  MULTILINE_IMPLICIT_KEY: 'this is not a "key: value" line. Check its colon and its indentation.',
};

export function readYaml(file: string): SourceDocument {
  // Text that is copied from a web page has no-break spaces, which YAML takes for letters.
  return parseYaml(readText(file, LIMITS.yamlBytes).replaceAll("\u00a0", " "), file);
}

/** YAML 1.2, with merge keys, `None` and `1_000`. A key such as `[0, 1]` becomes "0-1". */
export function parseYaml(text: string, file: string): SourceDocument {
  const placeAt = placeFinder(file, text);
  const { contents, errors } = parseDocument(text, {
    schema: "core",
    customTags: PYTHON_SCALARS,
    resolveKnownTags: false,
    // The library's own check takes quadratic time.
    uniqueKeys: false,
    prettyErrors: false,
  });
  if (errors.length > 0) throw new InputError(syntaxProblem(errors, text, placeAt));
  const builder = new Builder(placeAt);
  const { data, outline } = builder.build(contents, 0, 0);
  if (builder.problems.length > 0) throw new InputError(builder.problems);
  return {
    file,
    text,
    value: data,
    anchoredKeys: builder.anchoredKeys,
    placeOf: (path, part) => placeAt(offsetOf(outline, path, part)),
  };
}

/** One slip derails the parser, so the errors after it are noise. A tab can show a line early. */
function syntaxProblem(
  errors: readonly YAMLError[],
  text: string,
  placeAt: (offset: number) => Place,
): Problem {
  const { code, message, pos } = errors[0]!;
  const place = placeAt(pos[0]);
  const tabs = Array.from(text.matchAll(/^ *\t[ \t]*[^\s#]/gm), (match) => placeAt(match.index));
  const tab = tabs.find(({ line }) => line === place.line || line === place.line! + 1);
  const fence = /^```/m.exec(text);
  if (fence) return { message: "remove this Markdown fence (```).", place: placeAt(fence.index) };
  if (tab) return { message: TABS, place: tab };
  return { message: SYNTAX_MESSAGES[code] ?? `this is not valid YAML: ${message}.`, place };
}

interface Built {
  readonly data: unknown;
  readonly outline: Outline;
  /** Values in it, with aliases written out. */
  readonly size: number;
  readonly height: number;
}

/** Plain data from the syntax tree, in one pass, with the limits on nesting and aliases. */
class Builder {
  readonly problems: Problem[] = [];
  readonly anchoredKeys = new Set<string>();
  private readonly anchors = new Map<string, Built>();
  private aliased = 0;

  constructor(private readonly placeAt: (offset: number) => Place) {}

  build(node: ParsedNode | null, depth: number, fallbackOffset: number): Built {
    const offset = node?.range?.[0] ?? fallbackOffset;
    if (depth > LIMITS.nesting) this.refuse(TOO_DEEP, offset);
    if (isAlias(node)) return this.alias(node, depth, offset);
    if (node?.tag && !PLAIN_TAG.test(node.tag)) {
      this.refuse(`the tag ${node.tag} is not supported. Write the plain value.`, offset);
    }
    let built: Built;
    if (isMap(node)) built = this.mapping(node, depth, offset);
    else if (isSeq(node)) built = this.list(node, depth, offset);
    else built = { data: node?.value ?? null, outline: { value: offset }, size: 1, height: 0 };
    if (node?.anchor) this.anchors.set(node.anchor, built);
    return built;
  }

  private alias({ source }: Alias, depth: number, offset: number): Built {
    const built = this.anchors.get(source);
    if (!built) {
      const hint = didYouMean(source, this.anchors.keys());
      this.refuse(
        `the alias *${source} has no complete anchor &${source} above it.${hint}`,
        offset,
      );
    }
    if (depth + built.height > LIMITS.nesting) this.refuse(TOO_DEEP, offset);
    this.aliased += built.size;
    if (this.aliased > LIMITS.aliasedValues) {
      this.refuse(`the aliases expand past the limit of ${LIMITS.aliasedValues} values.`, offset);
    }
    return { ...built, outline: { ...built.outline, value: offset } };
  }

  private list(node: YAMLSeq.Parsed, depth: number, offset: number): Built {
    const items = node.items.map((item) => this.build(item, depth + 1, offset));
    const children = new Map(items.map(({ outline }, index) => [String(index), outline]));
    const data = items.map((item) => item.data);
    return { data, outline: { value: offset, children }, ...measure(items) };
  }

  private mapping(node: YAMLMap.Parsed, depth: number, offset: number): Built {
    const values = new Map<string, unknown>();
    const children = new Map<string, Outline>();
    const written = new Map<string, number>();
    const parts = node.items.map((pair) => {
      const key = this.build(pair.key, depth + 1, offset);
      const at = key.outline.value;
      const anchorsBefore = this.anchors.size;
      const part = this.build(pair.value, depth + 1, at);
      const name = this.keyName(key);
      if (depth === 0 && this.anchors.size > anchorsBefore) this.anchoredKeys.add(name);
      if (name === "<<" && isScalar(pair.key) && pair.key.type === "PLAIN") {
        this.merge(part, values, children);
        return part;
      }
      if (written.has(name)) {
        const message = duplicateKey(name, this.placeAt(written.get(name)!));
        this.problems.push({ message, place: this.placeAt(at) });
      }
      written.set(name, at);
      values.set(name, part.data);
      children.set(name, { ...part.outline, key: at });
      return part;
    });
    const data = Object.fromEntries(values);
    return { data, outline: { value: offset, children }, ...measure(parts) };
  }

  private keyName({ data, outline }: Built): string {
    const parts = [data].flat();
    if (parts.some((part) => typeof part === "object" && part !== null)) {
      this.refuse("a key must be a name. Check the braces and the indentation.", outline.value);
    }
    return parts.map(String).join("-");
  }

  /** Keys that are already there win. */
  private merge(part: Built, values: Map<string, unknown>, children: Map<string, Outline>): void {
    const isList = Array.isArray(part.data);
    const outlines = isList ? [...part.outline.children!.values()] : [part.outline];
    [part.data].flat().forEach((source, index) => {
      const outline = outlines[index]!;
      if (!isMapping(source)) this.refuse('"<<" merges only mappings.', outline.value);
      for (const [name, value] of Object.entries(source)) {
        if (values.has(name)) continue;
        values.set(name, value);
        children.set(name, outline.children!.get(name)!);
      }
    });
  }

  private refuse(message: string, offset: number): never {
    throw new InputError({ message, place: this.placeAt(offset) });
  }
}

function measure(parts: readonly Built[]): Pick<Built, "size" | "height"> {
  return {
    size: parts.reduce((sum, { size }) => sum + size, 1),
    height: 1 + parts.reduce((most, { height }) => Math.max(most, height), 0),
  };
}
