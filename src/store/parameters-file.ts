import { join } from "node:path";
import { parseJson, readJson } from "../files/json.js";
import { withChanges } from "../platform/parameters.js";
import type { ParameterChange, PlatformParameters } from "../platform/parameters.js";
import { PLATFORM_FILES } from "./layout.js";

const STRING_OR_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|([^\s,:[\]{}"]+)/g;
/** Starts a string that stands for a number or a word as it was written. */
const VERBATIM = "\\u0000verbatim:";
const VERBATIM_STRING = /"\\u0000verbatim:([^"]*)"/g;

/**
 * The text of a platform's parameters.json after the changes. All else stays as it was written:
 * unknown keys, the indentation, `"10 us"`, `5.2e9`, `NaN` and integers too long for a double.
 */
export function editedParameters(folder: string, changes: readonly ParameterChange[]): string {
  const { text, file } = readJson(join(folder, PLATFORM_FILES.parameters));
  if (changes.length === 0) return text;
  const guarded = text.replace(STRING_OR_WORD, (token, word?: string) =>
    word && word !== "null" ? `"${VERBATIM}${word}"` : token,
  );
  const written = parseJson(guarded, file).value as PlatformParameters;
  const filled = { ...written, qubits: written.qubits ?? {}, pairs: written.pairs ?? {} };
  const { qubits, pairs } = withChanges(filled, changes);
  const edited = { ...written, qubits, ...(Object.keys(pairs).length > 0 && { pairs }) };
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2;
  return `${JSON.stringify(edited, null, indent).replace(VERBATIM_STRING, "$1")}\n`;
}
