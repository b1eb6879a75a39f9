import { InvalidArgumentError, Option } from "commander";

/** What help and completion know of a command, without loading the code that does its work. */
export interface Declaration {
  readonly name: string;
  readonly description: string;
  /** Descriptions by `<required>` or `[optional]` name, in order. */
  readonly arguments?: Readonly<Record<string, string>>;
  readonly options?: readonly Option[];
  readonly examples: readonly string[];
  /** Its `run` takes the arguments, then the options, and gives the exit code. */
  readonly load: () => Promise<{ run: (...values: never[]) => number | Promise<number> }>;
}

export function option(flags: string, description: string): Option {
  return new Option(flags, description);
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, 0 or more.");
}

/** The parser of an option that may be given several times. */
export function collected(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export const JSON_OPTION = option("--json", "print one JSON object, and nothing else, on stdout");

export const FORCE_OPTION = option("-f, --force", "replace the folder if it holds an earlier run");

export const PLUGIN_OPTION = option(
  "--plugin <file>",
  "add the protocols or drivers of this JavaScript file; may be repeated",
).argParser(collected);

/** The options of every command that reads a runcard. */
export const RUNCARD_OPTIONS = [
  option("--platform <name|dir>", "use this platform in place of the runcard's"),
  option("--targets <list>", "use these qubits or pairs, such as 0,1 or 0-2,1-2"),
  option("--skip-unsupported", "leave out actions whose operation qcal does not have"),
  PLUGIN_OPTION,
];
