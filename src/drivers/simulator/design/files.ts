import { Document, isSeq, visit } from "yaml";
import { PLATFORM_FORMAT } from "../../../platform/parameters-schema.js";
import type { PlatformParameters, QubitParameters } from "../../../platform/parameters.js";
import { Wiring } from "../chip.js";
import { deviceFrom, mapValues } from "../device.js";
import type { Device, DeviceDescription, DeviceQubit } from "../device.js";
import { designedGates } from "./gates.js";
import { DEFAULT_SETTINGS, layoutOf, nominalQubit, wiringOf } from "./nominal.js";
import { starChip } from "./stars.js";

export type PlatformFiles = Record<"platform.yml" | "parameters.json" | "device.yml", string>;

const DEVICE_HEADER =
  " The hidden truth of a simulated chip, in Hz, ns, V and radians. Only the simulator reads it.\n" +
  " qcal's docs/simulator.md explains each key.";

function yamlText(value: unknown, comment?: string): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  document.commentBefore = comment ?? null;
  visit(document, {
    Pair(_, pair) {
      if (String(pair.key) === "qubits" && isSeq(pair.value)) pair.value.flow = true;
    },
    // Ids are text inside qcal, but people write 0, not "0".
    Scalar(_, scalar) {
      if (typeof scalar.value === "string" && /^\d+$/.test(scalar.value)) {
        scalar.value = Number(scalar.value);
      }
    },
  });
  return document.toString({ flowCollectionPadding: false });
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The three files of a simulated platform. */
export function platformFiles(
  name: string,
  description: DeviceDescription,
  parameters: PlatformParameters,
): PlatformFiles {
  const { driver, qubits, pairs, resonator_type, limits, bounds } = layoutOf(
    name,
    deviceFrom(description),
  );
  const tidy = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isInteger(value) ? rounded(value, 6) : value;
  return {
    "platform.yml": yamlText({ name, driver, qubits, pairs, resonator_type, limits, bounds }),
    "parameters.json": `${JSON.stringify({ format: PLATFORM_FORMAT, ...parameters }, tidy, 2)}\n`,
    "device.yml": yamlText(description, DEVICE_HEADER),
  };
}

/** What a lab would guess after cooling down: near enough to search from, too far to use. */
function guessedQubit(truth: DeviceQubit, id: string): QubitParameters {
  const side = Number(id) % 2 === 0 ? 1 : -1;
  return {
    drive_frequency: rounded(truth.frequency - side * 20e6, 3),
    drive_amplitude: rounded(nominalQubit(truth).drive_amplitude! * (1 - side * 0.25), 2),
    anharmonicity: -250e6,
    readout_frequency: rounded(truth.resonator_frequency + side * 2e6, 4),
    t1: 30_000,
    t2: 20_000,
    ...wiringOf(truth),
    twpa_frequency: truth.twpa_frequency + side * 10e6,
    twpa_power: rounded(truth.twpa_power - 0.4, 3),
  };
}

export function uncalibratedParameters(device: Device): PlatformParameters {
  const wiring = new Wiring(device);
  return {
    settings: DEFAULT_SETTINGS,
    qubits: mapValues(device.qubits, guessedQubit),
    pairs: mapValues(device.pairs, (_, key) =>
      mapValues({ ...designedGates(wiring, key) }, (value) => rounded(value as number, 2)),
    ),
  };
}

/** An uncalibrated platform of any size, parked at its sweetspots. One qubit gives sim1, five sim5. */
export function starPlatformFiles(name: string, qubits: number): PlatformFiles {
  const description = starChip(qubits);
  return platformFiles(name, description, uncalibratedParameters(deviceFrom(description)));
}
