import { InputError } from "../../base/errors.js";
import { documentOf } from "../../files/document.js";
import { checkedValue } from "../../files/schema.js";
import { parseYaml } from "../../files/yaml.js";
import { valueSchema } from "../../platform/parameters-schema.js";
import { QUBIT_PARAMETERS } from "../../platform/parameters.js";
import { objectSchema } from "../../protocols/parameters.js";
import type { Protocol } from "../../protocols/protocol.js";
import type { Dataset } from "../../protocols/dataset.js";

/** Adds the settings to a dataset: the operation's own as parameters, and the others as beliefs. */
export function completion(
  settings: readonly string[],
  protocol: Protocol,
): (dataset: Dataset) => Dataset {
  const written = settings.map((setting) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!name) throw new InputError(`--set ${setting}: write name=value, such as detuning=1MHz.`);
    return [name.trim(), parseYaml(value!, `--set ${name}`).value] as const;
  });
  const properties = {
    ...Object.fromEntries(
      Object.entries(QUBIT_PARAMETERS).map(([name, info]) => [name, valueSchema(info)]),
    ),
    resonator_type: { enum: ["2D", "3D"] },
    ...objectSchema(protocol.parameters).properties,
  };
  const schema = {
    type: "object",
    properties,
    additionalProperties: false,
    keyNoun: "parameter",
  } as const;
  const checked = checkedValue<Record<string, unknown>>(
    documentOf({ "this operation": Object.fromEntries(written) }, "--set"),
    schema,
    ["this operation"],
  );
  // Defaults say what qcal would have played, and nothing about these data.
  const given = (isWanted: (name: string) => boolean): object =>
    Object.fromEntries(
      written.filter(([name]) => isWanted(name)).map(([name]) => [name, checked[name]]),
    );
  const parameters = given((name) => name in protocol.parameters);
  const beliefs = given((name) => name in QUBIT_PARAMETERS && !(name in protocol.parameters));
  return (dataset) => ({
    ...dataset,
    parameters: { ...dataset.parameters, ...parameters },
    qubits: Object.fromEntries(
      dataset.target.qubits.map((id) => [id, { ...dataset.qubits[id], ...beliefs }]),
    ),
    resonatorType: (checked.resonator_type as Dataset["resonatorType"]) ?? dataset.resonatorType,
  });
}
