// A chip with one hidden number a qubit, and protocols that read it, so that tests can steer verdicts.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { Run } from "../../src/api/run.js";
import { Random } from "../../src/base/random.js";
import { graphNode } from "../../src/executor/graph.js";
import { statusOf } from "../../src/executor/outcome.js";
import { Walk } from "../../src/executor/walk.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { flag, quantity, withDefault } from "../../src/protocols/parameters.js";
import { defineProtocol } from "../../src/protocols/protocol.js";
import { ownerOf } from "../../src/pulses/channels.js";
import { loadPlan } from "../../src/runcard/load.js";
import { temporaryFolder } from "../support/folders.js";

export const BELIEVED = 5e9;

/** Reads each qubit's detuning as I, with under 1 Hz of noise, and Q = 1 if the qubit is alive. */
export class ToyDriver {
  capabilities = { instructions: ["play", "measure", "configure"], acquisitions: ["integration"] };
  jobs = [];
  connected = false;

  /** Hz from the believed frequency, by qubit. null is a dead qubit. */
  constructor(
    public offsets = {},
    public onJob: (job, count) => unknown = () => undefined,
  ) {}

  async connect() {
    this.connected = true;
  }

  async disconnect() {
    this.connected = false;
  }

  async execute(job) {
    this.jobs.push(job);
    await this.onJob(job, this.jobs.length);
    const readings = job.experiments.map((experiment) =>
      measuredQubits(experiment).map((id) => {
        const noise = new Random(experiment.seed, job.elapsed).uniform();
        const truth = BELIEVED + (this.offsets[id] ?? 0) + noise;
        const i = Float64Array.of(truth - job.channels.get(`${id}/drive`).frequency);
        return {
          channel: `${id}/readout`,
          i,
          q: Float64Array.of(Number(this.offsets[id] !== null)),
        };
      }),
    );
    return { readings, deviceTime: 1000 };
  }
}

export function measuredQubits(experiment) {
  const { events } = experiment.timeline(0);
  const measures = events.filter(({ instruction }) => instruction.kind === "measure");
  return measures.map(({ instruction }) => ownerOf(instruction.channel));
}

const SPAN_PER_AMPLITUDE = 1e7;

const base = {
  description: "A toy.",
  parameters: {
    span: withDefault(quantity("Hz", "The largest detuning that it sees"), 1e6),
    pump: flag("Touch the shared pump"),
  },
  acquire: async (context) => ({
    main: await context.sweep({
      read: "signal",
      schedule: () => [
        context.parameters.pump ? [context.qubit.tune("twpa", 7e9)] : [],
        context.qubit.square("drive", context.parameters.span / SPAN_PER_AMPLITUDE, 40),
        context.qubits.map((each) => each.measure()),
      ],
    }),
  }),
  fit: ({ tables: { main }, qubits, target }) => ({
    detuning: main.i[0],
    alive: main.q[0] === 1,
    frequency: qubits[target.qubits.at(-1)].drive_frequency + main.i[0],
  }),
  results: (fit) => ({ frequency: { value: fit.frequency, error: 1, unit: "Hz" } }),
  criteria: [
    (fit) => (fit.alive ? undefined : { verdict: "bad", reason: "no signal" }),
    (fit, { parameters }) =>
      Math.abs(fit.detuning) <= parameters.span
        ? undefined
        : { verdict: "doubtful", reason: "outside", remedy: { action: "widen", factor: 4 } },
  ],
  updates: () => [],
  figures: () => [],
  retry: ({ factor }, { parameters }) => ({ span: parameters.span * factor }),
};

const toy = (name, changes = {}) => defineProtocol({ ...base, name, ...changes });

const setsFrequency = (round) => ({
  updates: ({ frequency }) => [
    { parameter: "drive_frequency", to: round(frequency.value), result: "frequency" },
  ],
});

const check = toy("fine_check", {
  parameters: { ...base.parameters, tolerance: quantity("Hz", "Tolerance") },
  results: (fit) => ({ deviation: { value: fit.detuning, error: 1, unit: "Hz" } }),
  watches: "drive_frequency",
});

export const TOY_PROTOCOLS = [
  toy("look"),
  toy("fine", { ...setsFrequency((hz) => hz), check }),
  toy("coarse", {
    ...setsFrequency((hz) => Math.round(hz / 1e6) * 1e6),
    criteria: base.criteria.slice(0, 1),
  }),
  toy("joint", {
    target: "pair",
    updates: () => [{ parameter: "zz", to: 7, result: "frequency" }],
  }),
  toy("fragile", {
    fit: (dataset) => (dataset.target.key === "1" ? JSON.parse("{") : base.fit(dataset)),
  }),
];

const catalogue = createCatalogue(TOY_PROTOCOLS);

/** Four qubits in a row. */
export function toyPlatform(layout = {}, qubits = {}) {
  const folder = join(temporaryFolder(), "chip");
  const believed = { drive_frequency: BELIEVED, readout_amplitude: 0.1, readout_duration: 100 };
  const ids = ["0", "1", "2", "3"];
  const pairs = ids.slice(1).map((id, index) => [ids[index], id]);
  const values = Object.fromEntries(ids.map((id) => [id, { ...believed, ...qubits[id] }]));
  mkdirSync(folder);
  writeFileSync(
    join(folder, "platform.yml"),
    stringify({ name: "toy", driver: "toy", qubits: ids, pairs, ...layout }),
  );
  writeFileSync(join(folder, "parameters.json"), JSON.stringify({ format: 1, qubits: values }));
  return folder;
}

/** Runs the actions as `qcal run` does. An action's operation is its id unless it has one. */
export async function runToy(actions, driver = new ToyDriver(), options = {}) {
  const { platform = toyPlatform(), resume, ageOf = () => 0, targets, ...rest } = options;
  const file = join(temporaryFolder(), "card.yml");
  const written = actions.map((action) => ({ operation: action.id, ...action }));
  writeFileSync(file, stringify({ actions: written }));
  const plan = await loadPlan(file, { catalogue, platform, targets });
  const fresh = {
    folder: rest.folder ?? join(temporaryFolder(), "run"),
    meta: { title: "toy", seed: rest.seed ?? 1, graph: plan.actions.map(graphNode) },
  };
  const settings = { platform: plan.platform, driver, catalogue, fit: true, update: true, ...rest };
  const run = await Run.open(resume ?? fresh, settings);
  const failure = await new Walk(plan, run.session, { ageOf }).run().catch((error) => error);
  const ended = await run.end(failure);
  const { parameters } = run.session.platform;
  return { ...ended, parameters, status: statusOf(ended.tasks), story: ended.tasks.map(tell) };
}

/** `fine retry: 0 good, 1 bad` */
function tell({ id, purpose, targets }) {
  const verdicts = Object.entries(targets).map(
    ([key, each]) => `${key} ${each.check ?? each.verdict}`,
  );
  return `${[id, purpose].filter(Boolean).join(" ")}: ${verdicts.join(", ")}`;
}
