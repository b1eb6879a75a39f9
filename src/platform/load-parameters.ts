import { InputError } from "../base/errors.js";
import type { DataPath, Problem } from "../base/errors.js";
import { isMapping } from "../files/document.js";
import type { SourceDocument } from "../files/document.js";
import { normalise } from "../files/schema-walk.js";
import { checkedValue, schemaFaults } from "../files/schema.js";
import { SETTINGS_SCHEMA, valueSchema } from "./parameters-schema.js";
import { parameterInfo } from "./parameters.js";
import type { Owner, PlatformParameters } from "./parameters.js";
import { pairKey } from "./platform.js";
import type { PlatformLayout } from "./platform.js";

type Values = Record<string, unknown>;

const OWNERS = { type: "object", additionalProperties: { type: "object" } };

/** The parameters themselves are checked one by one, as some are named after qubits. */
const OUTLINE_SCHEMA = {
  type: "object",
  properties: {
    format: { type: "integer" },
    settings: { ...SETTINGS_SCHEMA, default: normalise({}, SETTINGS_SCHEMA) },
    qubits: OWNERS,
    pairs: { ...OWNERS, default: {} },
  },
  required: ["qubits"],
};

/** The checked content of parameters.json. Entries that qcal does not know are kept. */
export function parametersOf(document: SourceDocument, layout: PlatformLayout): PlatformParameters {
  const written = checkedValue<Record<Owner["kind"], Record<string, Values>>>(
    document,
    OUTLINE_SCHEMA,
  );
  const problems = reversedPairs(document, layout);
  const read = (kind: Owner["kind"]): Values =>
    Object.fromEntries(
      Object.entries(written[kind]).map(([id, values]) => [
        id,
        readValues(values, [kind, id], document, problems),
      ]),
    );
  const parameters = { ...written, qubits: read("qubits"), pairs: read("pairs") };
  if (problems.length > 0) throw new InputError(problems);
  return parameters as unknown as PlatformParameters;
}

/** null and NaN both say that a parameter has not been measured. */
function readValues(
  values: Values,
  at: DataPath,
  document: SourceDocument,
  problems: Problem[],
): Values {
  const entries = Object.entries(values).flatMap(([name, written]): [string, unknown][] => {
    const info = parameterInfo(name);
    if (!info || (!info.holds && Number.isFinite(written))) return [[name, written]];
    if (written === null || Number.isNaN(written)) return [];
    const schema = valueSchema(info);
    const value = normalise(written, schema);
    for (const { message, path } of schemaFaults(value, schema, name)) {
      problems.push({ message, place: document.placeOf([...at, name, ...path]) });
    }
    return [[name, value]];
  });
  return Object.fromEntries(entries);
}

/** Values under "2-0" would be passed over where platform.yml lists [0, 2]. */
function reversedPairs(document: SourceDocument, layout: PlatformLayout): Problem[] {
  const { pairs } = document.value as Values;
  return layout.pairs.flatMap((pair) => {
    const reversed = pair.qubits.toReversed().join("-");
    if (!isMapping(pairs) || !Object.hasOwn(pairs, reversed)) return [];
    const message = `platform.yml lists this pair as "${pairKey(pair)}". Use that order in both.`;
    return [{ message, place: document.placeOf(["pairs", reversed], "key") }];
  });
}
