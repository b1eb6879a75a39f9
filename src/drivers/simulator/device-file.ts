import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { checkedValue } from "../../files/schema.js";
import { readYaml } from "../../files/yaml.js";
import { pairKey } from "../../platform/platform.js";
import type { Platform } from "../../platform/platform.js";
import { DEVICE_SCHEMA } from "./device-schema.js";
import { deviceFaults, deviceFrom } from "./device.js";
import type { Device, DeviceDescription } from "./device.js";

/** The platform's device.yml. Its pairs take the order in which platform.yml lists their qubits. */
export function readDevice({ folder, layout }: Pick<Platform, "folder" | "layout">): Device {
  const document = readYaml(join(folder, "device.yml"));
  const description = checkedValue<DeviceDescription>(document, DEVICE_SCHEMA);
  const faults = deviceFaults(description);
  for (const id of layout.qubits) {
    if (Object.hasOwn(description.qubits, id)) continue;
    const message = `qubit ${id} of platform.yml is not in the device. Describe it under "qubits".`;
    faults.push({ path: ["qubits"], message });
  }
  if (faults.length > 0) {
    throw new InputError(
      faults.map(({ path, message }) => ({ message, place: document.placeOf(path, "key") })),
    );
  }
  const keys = new Map(
    layout.pairs.map((pair) => [
      pairKey({ ...pair, qubits: [pair.qubits[1], pair.qubits[0]] }),
      pairKey(pair),
    ]),
  );
  const pairs = Object.entries(description.pairs ?? {}).map(
    ([key, pair]) => [keys.get(key) ?? key, pair] as const,
  );
  return deviceFrom({ ...description, pairs: Object.fromEntries(pairs) });
}
