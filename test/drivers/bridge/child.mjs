// A driver that misbehaves as `settings.fault` says, and notes what it is asked in `settings.log`.
import { spawn } from "node:child_process";
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setInterval } from "node:timers";

let settings = {};
const note = (entry) => appendFileSync(settings.log, `${JSON.stringify(entry)}\n`);
const answer = (message) => console.log(JSON.stringify(message));

const FAULTS = {
  die: () => process.exit(7),
  hang: () => {},
  deaf: () => setInterval(() => {}, 1000),
  noise: () => console.log("Initialising FPGA..."),
  error: (id) => answer({ id, error: "overheated" }),
  short: (id) => answer({ id, result: [[{ i: [], q: [] }]] }),
};

function readings({ sequences, axes, averaged, shots }) {
  const length = axes.reduce((a, b) => a * b, averaged ? 1 : shots);
  const bits = () => Array.from({ length }, () => Math.round(Math.random()));
  return sequences.map((steps) =>
    steps.filter(({ kind }) => kind === "measure").map(() => ({ i: bits(), q: bits() })),
  );
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (method === "hello") {
    settings = params.options;
    const helper = spawn("sleep", ["600"], { stdio: "inherit" });
    helper.unref();
    note({ pids: [process.pid, helper.pid] });
  }
  note({ method });
  if (method === "hello") answer({ id, result: { protocol: settings.protocol ?? 1 } });
  if (method === "connect") answer({ id, result: null });
  if (method !== "execute") continue;
  if (settings.fault && params.shots === (settings.shots ?? params.shots)) {
    console.error("the cryostat is warm");
    FAULTS[settings.fault](id);
  } else {
    answer({ id, result: readings(params) });
  }
}
