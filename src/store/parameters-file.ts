import { join } from "node:path";
import { readJson } from "../files/json.js";
import { rewriteJson } from "../files/rewrite-json.js";
import { withChanges } from "../platform/parameters.js";
import type { ParameterChange, PlatformParameters } from "../platform/parameters.js";
import { PLATFORM_FILES } from "./layout.js";

/**
 * The text of a platform's parameters.json after the changes. All else stays as it was written:
 * unknown keys, the layout, `"10 us"`, `5.2e9`, `NaN` and integers too long for a double.
 */
export function editedParameters(folder: string, changes: readonly ParameterChange[]): string {
  const { text, value } = readJson(join(folder, PLATFORM_FILES.parameters));
  const written = value as PlatformParameters;
  const filled = { ...written, qubits: written.qubits ?? {}, pairs: written.pairs ?? {} };
  const { qubits, pairs } = withChanges(filled, changes);
  const edited = { ...written, qubits, ...(Object.keys(pairs).length > 0 && { pairs }) };
  return rewriteJson(text, written, edited);
}
