// Run directories with chosen verdicts, written by the real store.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "../../src/analysis/statistics.js";
import { targetOf } from "../../src/platform/platform.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { column, table } from "../../src/protocols/dataset.js";
import { defineProtocol } from "../../src/protocols/protocol.js";
import { RunWriter } from "../../src/store/run-writer.js";

const WAITS = Float64Array.from({ length: 40 }, (_, index) => 2000 * index);
const PROBABILITIES = WAITS.map((wait) => Math.exp(-wait / 24_300));

const average = defineProtocol({
  name: "average",
  description: "The mean of a column.",
  parameters: {},
  acquire: async () => ({}),
  fit: (dataset) => mean(column(table(dataset), "prob")),
  results: (fit) => ({ level: { value: fit, error: 0.001, unit: "" } }),
  criteria: [],
  updates: () => [],
  figures: () => [decay("data")],
});

export const catalogue = createCatalogue([average]);
export const MEAN_PROBABILITY = mean(PROBABILITIES);

export function decay(name) {
  return {
    kind: "plot",
    x: { label: `Wait ${name}`, unit: "ns" },
    y: { label: "Probability", unit: "" },
    series: [{ name, style: "points", x: WAITS, y: PROBABILITIES }],
    markers: [{ label: name, x: 24_300 }],
  };
}

/** A good T1 that updates the platform. */
export function good(value = 24_300, from = null, error = 500) {
  return {
    verdict: "good",
    reasons: [],
    results: { t1: { value, error, unit: "ns" } },
    updates: [{ parameter: "t1", from, to: value }],
  };
}

export function poor(verdict, reason) {
  return { ...good(77_700), verdict, reasons: [reason], updates: [] };
}

function writePlatform(folder, qubits, pairs) {
  mkdirSync(folder, { recursive: true });
  const layout = { format: 1, name: "chip", driver: "simulator", qubits };
  const listed = pairs.map((pair) => ({ qubits: pair }));
  writeFileSync(join(folder, "platform.yml"), JSON.stringify({ ...layout, pairs: listed }));
  const parameters = {
    format: 1,
    settings: { nshots: 100, relaxation_time: 1e5 },
    qubits: Object.fromEntries(qubits.map((id) => [id, { drive_frequency: 5e9 }])),
    pairs: Object.fromEntries(pairs.map((pair) => [pair.join("-"), { zz: 3e5 }])),
  };
  writeFileSync(join(folder, "parameters.json"), JSON.stringify(parameters));
}

/** With `qubits`, the run has a platform. Each id is one action, which needs the one before it. */
export function storeRun(folder, tasks, { qubits, pairs = [], ...meta } = {}) {
  const platformFolder = qubits && `${folder}-platform`;
  if (qubits) writePlatform(platformFolder, qubits, pairs);
  const ids = [...new Set(tasks.map(({ id }) => id))];
  const graph = ids.map((id, index) => ({
    id,
    operation: tasks.find((task) => task.id === id).operation ?? "average",
    needs: index > 0 ? [index - 1] : [],
  }));
  const start_time = "2026-03-01T02:00:00Z";
  const writer = RunWriter.create(folder, {
    platformFolder,
    meta: { title: "night", state: "finished", start_time, graph, qubits, pairs, ...meta },
  });
  tasks.forEach((task, index) =>
    storeTask(writer, { iteration: index, action: ids.indexOf(task.id), ...task }),
  );
  if (qubits) writer.writeNewPlatform(tasks.flatMap(changesOf));
  return writer;
}

/** `raw` names the targets of a task that has data and no results. */
export function storeTask(writer, { raw, ...fields }) {
  const task = { iteration: 0, operation: "average", status: "completed", targets: {}, ...fields };
  const keys = raw ?? Object.keys(task.targets);
  const datasets = keys.map((key) => ({
    target: targetOf(...key.split("-")),
    tables: { main: { wait: WAITS, prob: PROBABILITIES } },
    parameters: { relaxation_time: 150_000 },
    qubits: {},
  }));
  if (datasets.length > 0) writer.writeRaw({ ...task, targets: {} }, datasets);
  const figures = keys.map((key) => [key, { figures: [decay(key)], pulses: [decay("drive")] }]);
  if (!raw) writer.writeResults(task, new Map(figures));
}

function changesOf({ targets = {} }) {
  return Object.entries(targets).flatMap(([id, { updates }]) =>
    updates.map((update) => ({ ...update, owner: { kind: "qubits", id } })),
  );
}
