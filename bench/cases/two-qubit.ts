import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { Random } from "../../src/base/random.js";
import { shippedPath } from "../../src/base/shipped.js";
import { readDevice } from "../../src/drivers/simulator/device-file.js";
import type { DeviceDescription } from "../../src/drivers/simulator/device.js";
import { SimulatedGate } from "../../src/drivers/simulator/gate.js";
import { loadPlatform } from "../../src/platform/load.js";
import { Pair } from "../../src/platform/pair.js";
import type { TaskRecord } from "../../src/store/records.js";
import { medianSeconds, qcal, scratch } from "../harness.js";
import type { Row } from "../harness.js";

const MOVED_DEVICES = Number(process.env.QCAL_BENCH_DEVICES ?? 4);
const CZ = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
  [0, 0, 0, -1],
];

interface Outcome {
  readonly passed: boolean;
  readonly seconds: number;
  /** One for each pair. */
  readonly pairs: readonly Record<"cz" | "direct" | "bell" | "chsh", number>[];
}

/** sim5 with each qubit 20 MHz and each coupling 20% up or down: the corners of the range. */
function movedPlatform(seed: number): string {
  const folder = join(scratch, `moved-${seed}`);
  cpSync(shippedPath("platforms", "sim5"), folder, { recursive: true });
  const file = join(folder, "device.yml");
  const { qubits, pairs = {} } = parse(readFileSync(file, "utf8")) as DeviceDescription;
  const random = new Random("moved", seed);
  const sign = (): number => 2 * random.integer(2) - 1;
  for (const qubit of Object.values(qubits)) {
    Object.assign(qubit, { frequency: qubit.frequency + sign() * 20e6 });
  }
  for (const pair of Object.values(pairs)) {
    Object.assign(pair, { coupling: pair.coupling * (1 + sign() * 0.2) });
  }
  writeFileSync(file, stringify({ qubits, pairs }));
  return folder;
}

async function calibrate(start: string, seed: number): Promise<Outcome> {
  const folderOf = (card: string): string => join(scratch, `${card}-${seed}`);
  const run = (card: string, platform: string) => {
    const flags = ["--platform", platform, "--seed", String(seed), "-o", folderOf(card), "--json"];
    return qcal("run", shippedPath("runcards", `${card}.yml`), ...flags);
  };
  let finished = run("bringup", start);
  const seconds = await medianSeconds(() => {
    finished = run("two-qubit", join(folderOf("bringup"), "new_platform"));
  }, 1);
  const { tasks = [] } = JSON.parse(finished.stdout) as { tasks?: TaskRecord[] };
  const platform = loadPlatform(join(folderOf("two-qubit"), "new_platform"));
  const pairs = platform.layout.pairs.map(({ qubits }) => {
    const pair = new Pair(qubits, platform);
    const result = (id: string, name: string): number =>
      tasks.findLast((task) => task.id === id && pair.key in task.targets)?.targets[pair.key]!
        .results[name]?.value ?? NaN;
    return {
      cz: result("benchmarking", "fidelity"),
      direct: new SimulatedGate(readDevice(platform), platform, qubits, pair.cz()).fidelity(CZ),
      bell: result("bell state", "fidelity"),
      chsh: result("chsh", "chsh"),
    };
  });
  return { passed: finished.status === 0, seconds, pairs };
}

export async function measure(): Promise<Row[]> {
  const outcomes = [await calibrate("sim5", 0)];
  for (let seed = 1; seed <= MOVED_DEVICES; seed++) {
    outcomes.push(await calibrate(movedPlatform(seed), seed));
  }
  const pairs = outcomes.flatMap((outcome) => outcome.pairs);
  const lowest = (work: string, name: "cz" | "bell" | "chsh", least: number): Row => {
    const value = Math.min(...pairs.map((pair) => pair[name]));
    const measured = value.toFixed(4);
    return {
      work: `lowest ${work} of ${pairs.length} pairs`,
      measured,
      target: `> ${least}`,
      met: value > least,
    };
  };
  const { seconds } = outcomes[0]!;
  const passed = outcomes.filter((outcome) => outcome.passed).length;
  const gap = Math.max(...pairs.map(({ cz, direct }) => Math.abs(cz - direct)));
  return [
    {
      work: "two-qubit.yml on sim5",
      measured: `${seconds.toFixed(1)} s`,
      target: "< 30 s",
      met: seconds < 30,
    },
    {
      work: "two-qubit.yml exits 0, on sim5 and on moved devices",
      measured: `${passed} of ${outcomes.length}`,
      target: "all",
      met: passed === outcomes.length,
    },
    lowest("interleaved CZ fidelity", "cz", 0.98),
    lowest("Bell state fidelity", "bell", 0.95),
    lowest("CHSH value", "chsh", 2.5),
    {
      work: "largest gap between the interleaved and the simulated gate's fidelity",
      measured: gap.toFixed(4),
      target: "< 0.005",
      met: gap < 0.005,
    },
  ];
}
