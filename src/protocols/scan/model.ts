import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Unit } from "../../base/units.js";
import type { Dataset } from "../dataset.js";
import type { Axis } from "../figures.js";
import type { Finding } from "../protocol.js";
import { response } from "../shared/response.js";
import type { Response } from "../shared/response.js";
import { fieldNames } from "./axes.js";
import type { ScanParameters, ScanStep } from "./parameters.js";

export type ScanData = Dataset<ScanParameters>;

/** An axis of the data. Its label is the name of its column. */
export interface DataAxis extends Axis {
  readonly owner?: string;
  readonly field?: string;
}

/** The swept axes, and then time for a trace. */
export function axesOf({ sweep = [], read }: Partial<ScanParameters>): DataAxis[] {
  const swept = sweep.map((axis): DataAxis => {
    const { text, unit, owner, field } = fieldNames(axis)[0]!;
    return { label: text, unit, owner, field };
  });
  return read === "trace" ? [...swept, { label: "time", unit: "ns" }] : swept;
}

export interface ModelFit {
  readonly curve: CurveFit;
  /** The key result comes first. */
  readonly estimates: Readonly<Record<string, Estimate>>;
  /** The first reason to distrust the fit. */
  readonly finding?: Finding;
  /** A reason to distrust only some of the results. */
  readonly caveat?: Finding;
  /** The result to mark on the axis. */
  readonly marked?: string;
}

export interface Model {
  /** Of each result. An expression's are undefined: they are whatever the user means. */
  readonly units: Readonly<Record<string, Unit | undefined>>;
  readonly oscillates?: boolean;
  /** Fit |I + iQ|, and not the projection that shows the largest change. */
  readonly magnitude?: boolean;
  readonly fit: (data: Response, dataset: ScanData) => ModelFit;
}

/** The response along the first axis, with the points between its steps as group 1. */
export function responseOf(
  dataset: ScanData,
  model?: Model,
  tables = ["main", "staggered"],
): Response {
  const [axis] = axesOf(dataset.parameters);
  // A resonator's phase winds along a frequency sweep, which no projection follows.
  const magnitude = model ? model.magnitude : probesResonator(dataset.parameters);
  return response(dataset, axis!.label, { tables, magnitude });
}

export function probesResonator(parameters: Partial<ScanParameters>): boolean {
  return axesOf(parameters).some(
    ({ owner = "", field }) =>
      field === "frequency" &&
      (owner.endsWith("readout") || stepNamed(parameters.schedule, owner)?.gate === "measure"),
  );
}

/** The step that a dotted label such as `echo.pi` names. */
export function stepNamed(steps: readonly ScanStep[] = [], name: string): ScanStep | undefined {
  for (const step of steps) {
    if (step.label === name) return step;
    const prefix = step.label === undefined ? "" : `${step.label}.`;
    const found = name.startsWith(prefix) && stepNamed(step.schedule, name.slice(prefix.length));
    if (found) return found;
  }
  return undefined;
}
