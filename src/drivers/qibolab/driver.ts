// The driver `qibolab`: programs go to bridges/qibolab_bridge.py, which plays them on a lab's platform.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, InstrumentError } from "../../base/errors.js";
import { shippedPath } from "../../base/shipped.js";
import { channelSettings } from "../../platform/channel-settings.js";
import { pairKey } from "../../platform/platform.js";
import type { Platform } from "../../platform/platform.js";
import { channelOf, lineOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import type { Timeline } from "../../pulses/schedule.js";
import { Bridge, LOWERED_INSTRUCTIONS, SDK_LOADING_SECONDS } from "../bridge/bridge.js";
import { bridgeSchema, choices, driverOptions } from "../bridge/options.js";
import type { BridgeOptions } from "../bridge/options.js";
import type { Knob, Sweep } from "../bridge/program.js";
import { interpreterFor } from "../bridge/python.js";
import { isEvenlySpaced } from "../bridge/tiles.js";
import { CONFIGS, Lab } from "./lab.js";
import { couplerOf } from "./pair-bindings.js";
import { channelNames, twpaNames } from "./qubit-bindings.js";
import { withQibolabSettings } from "./settings.js";
import { openLab, readSource, readValues } from "./source.js";

interface QibolabOptions extends BridgeOptions {
  readonly folder?: string;
  readonly sweeps: readonly Knob["field"][];
}

/** Those of a Qblox sequencer, the smallest that Qibolab drives. It divides sequences further. */
const MEMORY = { readings: 2 ** 17, sequences: 500, steps: 4000, samples: 2 ** 13 };
const SWEEPS = ["delay", "duration", "amplitude", "phase", "frequency", "bias"];

const SCHEMA = bridgeSchema(MEMORY, {
  folder: { type: "string", description: "The Qibolab platform; the imported one by default" },
  sweeps: choices("What may be swept in real time", SWEEPS, SWEEPS),
});

export function createQibolabDriver(platform: Platform): Bridge {
  const options = driverOptions<QibolabOptions>(platform, SCHEMA);
  const { layout } = platform;
  const lab = labOf(platform, options.folder);
  const { couplers, absent } = wiringOf(lab, platform);
  const mayBeQblox = !lab.isEmulator && !lab.isQuantumMachines;
  const labs = channelSettings({
    ...platform,
    parameters: { ...platform.parameters, ...readValues(lab, layout) },
  } as Platform);
  return new Bridge({
    platform,
    options,
    command: [
      interpreterFor("qibolab", platform.folder, options.python),
      shippedPath("bridges", "qibolab_bridge.py"),
    ],
    capabilities: {
      instructions: LOWERED_INSTRUCTIONS,
      acquisitions: [
        "integration",
        "discrimination",
        ...(lab.isEmulator ? [] : ["trace" as const]),
      ],
      refuses: (timeline) => refusalOf(timeline, absent),
    },
    canSweep: (sweep, knobs) =>
      options.sweeps.includes(sweep.field) &&
      canSweep(sweep, knobs, layout.limits) &&
      !(mayBeQblox && driftsOnQblox(sweep)),
    loadingSeconds: SDK_LOADING_SECONDS,
    greeting() {
      const { folder } = lab;
      const { samples } = options.memory;
      if (existsSync(join(folder, "platform.py"))) return { folder, couplers, samples };
      throw new InstrumentError(
        `${folder} has no platform.py, which tells Qibolab what the instruments are. ` +
          "Add the lab's, or name a folder that has one as driver_options.folder.",
      );
    },
    translate: (program) => withQibolabSettings(program, labs),
  });
}

function labOf(platform: Platform, folder: string | undefined): Lab {
  if (folder) return new Lab(resolve(platform.folder, folder));
  const source = readSource(platform.folder);
  if (source) return openLab(platform, source);
  throw new InputError({
    message:
      'the qibolab driver needs the lab\'s folder. Make this platform with "qcal import", ' +
      "or give driver_options.folder.",
    place: { file: join(platform.folder, "platform.yml") },
  });
}

/** Each pair's coupler channel, and the lines that the lab does not have. */
function wiringOf(lab: Lab, { layout }: Platform): { couplers: object; absent: Set<Channel> } {
  const absent = new Set<Channel>();
  const couplers = new Map<string, string>();
  const hasPump = twpaNames(lab).length > 0;
  for (const id of layout.qubits) {
    const names = channelNames(lab, id);
    for (const line of ["drive12", "flux"] as const) {
      if (!lab.get([...CONFIGS, names[line]])) absent.add(channelOf(id, line));
    }
    if (!hasPump) absent.add(channelOf(id, "twpa"));
  }
  for (const pair of layout.pairs) {
    const name = couplerOf(lab, pair.qubits);
    if (name) couplers.set(pairKey(pair), name);
    else absent.add(channelOf(pairKey(pair), "coupler"));
  }
  return { couplers: Object.fromEntries(couplers), absent };
}

function refusalOf({ events }: Timeline, absent: ReadonlySet<Channel>): string | undefined {
  for (const { instruction } of events) {
    if ("channel" in instruction && absent.has(instruction.channel)) {
      return `the lab's parameters.json has no channel for ${instruction.channel}.`;
    }
    if (instruction.kind === "configure" && instruction.setting === "attenuation") {
      return "Qibolab has no attenuation setting. Sweep the readout amplitude instead.";
    }
  }
  return undefined;
}

/** What all of Qibolab's instruments can do: count upwards in equal steps. */
function canSweep(
  { field, channel, step, values }: Sweep,
  knobs: readonly Knob[],
  limits: InstrumentLimits,
): boolean {
  if (!isEvenlySpaced(values)) return false;
  const line = lineOf(channel);
  if (line === "twpa") return false;
  if (line === "readout" && (field === "phase" || field === "duration")) return false;
  // Qblox leaves a swept phase in the channel's frame, where later pulses would inherit it.
  if (field === "phase") return !knobs.some((k) => k.channel === channel && k.step! > step);
  const isTime = field === "delay" || field === "duration";
  if (isTime && values[0]! < Math.max(SHORTEST_SWEPT_TIME, limits.min_pulse_duration)) return false;
  return values[1]! > values[0]! && (!isTime || values.every(Number.isInteger));
}

/** ns. A Qblox sequencer takes 4 ns to start a waveform, and then waits 4 ns at least. */
const SHORTEST_SWEPT_TIME = 8;

const QBLOX_FULL_SCALE = 2 ** 15 - 1;
/** As a share of the sweep, and so of a pi amplitude that is read from it. */
const MAX_STEP_ERROR = 0.0025;

/** Qibolab rounds a Qblox sweep's step down to whole DAC units, and the shortfall adds up. */
function driftsOnQblox({ field, values }: Sweep): boolean {
  if (field !== "amplitude" && field !== "bias") return false;
  const units = (values[1]! - values[0]!) * QBLOX_FULL_SCALE;
  return (units % 1) / units > MAX_STEP_ERROR;
}
