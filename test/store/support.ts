import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadPlatform } from "../../src/platform/load.js";
import { parameterValue } from "../../src/platform/parameters.js";
import { targetOf } from "../../src/platform/platform.js";
import { RunWriter } from "../../src/store/run-writer.js";
import { temporaryFolder } from "../support/folders.js";

export const PARAMETERS = `{
    "format": 1,
    "lab_note": { "cooldown": 12345678901234567890, "offset": NaN },
    "qubits": {
        "0": { "drive_frequency": 5.0e9, "t1": "20 us", "iq_angle": 0.1, "threshold": 1, "wire": "A7" },
        "1": { "drive_frequency": 6.0e9 }
    }
}
`;

/** A two-qubit platform, and a place for runs beside it. */
export function lab() {
  const root = temporaryFolder();
  const platform = join(root, "platform");
  mkdirSync(platform);
  writeFileSync(
    join(platform, "platform.yml"),
    "name: chip\ndriver: simulator\nqubits: [0, 1]\npairs: [[0, 1]]\n",
  );
  writeFileSync(join(platform, "parameters.json"), PARAMETERS);

  const start = (name, options = {}) =>
    RunWriter.create(join(root, name), {
      platformFolder: platform,
      meta: { title: name, state: "finished", platform_folder: platform, start_time: options.time },
      ...options,
    });

  /** A finished run that changed these values, given as `{ "0.t1": 30000 }`. */
  function runThatSet(name, values, time?) {
    const { parameters } = loadPlatform(platform);
    const changes = Object.entries(values).map(([key, to]) => {
      const [id, parameter] = key.split(".");
      const owner = { kind: id.includes("-") ? "pairs" : "qubits", id };
      return { owner, parameter, from: parameterValue(parameters, owner, parameter), to };
    });
    const writer = start(name, { time });
    writer.writeNewPlatform(changes);
    return writer.folder;
  }

  const qubit = (id) => loadPlatform(platform).parameters.qubits[id];
  const text = (name) => readFileSync(join(platform, name), "utf8");
  return { root, platform, start, runThatSet, qubit, text };
}

export function task(id, iteration = 0, more = {}) {
  return { id, iteration, operation: "t1", status: "completed", targets: {}, ...more };
}

export const floats = (...values) => Float64Array.from(values);

export function dataset(
  qubits = ["0"],
  tables = { main: { wait: floats(1, 2), prob: floats(1, 0) } },
) {
  return {
    target: targetOf(...qubits),
    tables,
    parameters: { nshots: 100 },
    qubits: Object.fromEntries(qubits.map((id) => [id, { t1: 2e4 }])),
    resonatorType: "2D",
  };
}

/** An .npy file of version 1, from the text of its header and its bytes. */
export function npy(descr, shape, data, fortran = false) {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran ? "True" : "False"}, 'shape': ${shape}, }\n`;
  const start = Buffer.from("\x93NUMPY\x01\x00\x00\x00", "latin1");
  start.writeUInt16LE(header.length, 8);
  return Buffer.concat([start, Buffer.from(header), Buffer.from(data.buffer ?? data)]);
}
