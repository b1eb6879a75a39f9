import { fitDecay } from "../../analysis/decay.js";
import { LORENTZIAN, RESONANCE, fitLine } from "../../analysis/lines.js";
import type { LineFit, LineShape } from "../../analysis/lines.js";
import type { OscillationFit, OscillationOptions } from "../../analysis/oscillation.js";
import type { Points } from "../../analysis/points.js";
import { fitPolynomial } from "../../analysis/polynomial.js";
import type { Estimate } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import type { Unit } from "../../base/units.js";
import { MIN_DECAY_POINTS, decayCriteria, decayIsDetermined } from "../coherence/decay.js";
import { RABI_CRITERIA, fitRabi, invertsTheQubit } from "../drive/rabi-oscillation.js";
import * as criteria from "../shared/criteria.js";
import { hasLine, isOnlyLine, lineInWindow, lineIsLocated } from "../shared/line-criteria.js";
import { MIN_LINE_POINTS } from "../shared/lines.js";
import { atLeast } from "../shared/response.js";
import { refuse } from "./faults.js";
import { stepNamed } from "./model.js";
import type { DataAxis, Model } from "./model.js";
import type { ScanParameters } from "./parameters.js";

const { firstOf, followsModel, hasContrast, relativeErrorBelow } = criteria;

type ModelFor = (axis: DataAxis, parameters: Partial<ScanParameters>) => Model;

function needsAxisIn(unit: Unit, { label, unit: swept }: DataAxis): void {
  if (swept === unit) return;
  refuse(
    ["model"],
    `this model needs an axis in ${unit}, and ${label} is not. Write an expression in x.`,
  );
}

function periodOf({ frequency: { value, error } }: OscillationFit): Estimate {
  return { value: 1 / value, error: error / value ** 2 };
}

/** A cosine against the amplitude or the length of a drive pulse is a Rabi oscillation. */
function rabi(name: "amplitude" | "length", unit: Unit): Model {
  return {
    units: { [name]: unit, period: unit },
    oscillates: true,
    fit: (data, dataset) => {
      const curve = fitRabi(data, name === "length" ? "exponential" : "none");
      // A scan may well mean to drive off resonance, but such a pulse is not one to keep.
      const kept = dataset.parameters.update ? [invertsTheQubit] : [];
      const finding = firstOf(...RABI_CRITERIA, ...kept)(curve, dataset);
      return {
        curve,
        estimates: { [name]: curve.pi, period: periodOf(curve) },
        finding,
        marked: name,
      };
    },
  };
}

const MAX_PERIOD_ERROR = 0.05;
/** An oscillation shows its own offset, so its decay may outlast the window. */
const MAX_DECAY_WINDOWS = 2;

const OSCILLATES = firstOf<OscillationFit, unknown>(
  hasContrast,
  criteria.resolvedByStep,
  followsModel,
  criteria.periodsAtLeast(1),
  criteria.hasNoRival,
  relativeErrorBelow("the period", MAX_PERIOD_ERROR, periodOf),
);

/** Fitted against the distance from `origin`: a phase at 0 Hz would be lost in the period's error. */
function fitFrom(
  origin: number,
  points: Points,
  envelope: OscillationOptions["envelope"],
): OscillationFit {
  const moved = (some: Points, by: number): Points => ({ ...some, x: some.x.map((x) => x + by) });
  const fit = fitRabi(moved(points, -origin), envelope);
  const predict = (x: number, group: number): number => fit.predict(x - origin, group);
  return { ...fit, points: moved(fit.points, origin), predict };
}

function oscillation({ unit }: DataAxis, decays: boolean): Model {
  return {
    units: {
      ...(unit === "ns" && { frequency: "Hz" }),
      period: unit,
      phase: "rad",
      ...(decays && { decay_time: "ns" }),
    },
    oscillates: true,
    fit: (data, dataset) => {
      const curve = fitFrom(unit === "Hz" ? data.x[0]! : 0, data, decays ? "stretched" : "none");
      const frequency = curve.derive((values) => values.frequency / CYCLES_PER_HZ_NS);
      const decay = criteria.onlyFor(
        ["decay_time"],
        decayIsDetermined("the decay time", MAX_DECAY_WINDOWS),
      );
      return {
        curve,
        estimates: {
          frequency,
          period: periodOf(curve),
          phase: curve.phase,
          decay_time: curve.decayTime,
        },
        finding: OSCILLATES(curve, dataset),
        caveat: decays ? decay(curve, dataset) : undefined,
      };
    },
  };
}

const cosine: ModelFor = (axis, { schedule }) => {
  const { channel = "drive", gate } = stepNamed(schedule, axis.owner ?? "") ?? {};
  const drives = gate !== "measure" && /^(drive|x|y)/.test(channel);
  if (drives && axis.field === "amplitude") return rabi("amplitude", "");
  return drives && axis.field === "duration" ? rabi("length", "ns") : oscillation(axis, false);
};

const dampedCosine: ModelFor = (axis) => {
  needsAxisIn("ns", axis);
  return oscillation(axis, true);
};

const exponential: ModelFor = (axis) => {
  needsAxisIn("ns", axis);
  return {
    units: { decay_time: "ns" },
    fit: (data, dataset) => {
      const curve = fitDecay(atLeast(MIN_DECAY_POINTS, data));
      const finding = firstOf(...decayCriteria("the decay time"))(curve, dataset);
      return { curve, estimates: { decay_time: curve.decayTime }, finding };
    },
  };
};

const IS_ONE_LINE = firstOf<LineFit, unknown>(
  hasLine,
  lineInWindow,
  isOnlyLine,
  followsModel,
  lineIsLocated,
);

function line(shape: LineShape): ModelFor {
  return (axis) => {
    needsAxisIn("Hz", axis);
    return {
      units: { frequency: "Hz", linewidth: "Hz" },
      magnitude: shape === RESONANCE,
      fit: (data, dataset) => {
        const curve = fitLine(atLeast(MIN_LINE_POINTS, data), shape);
        const estimates = { frequency: curve.centre, linewidth: curve.width };
        return { curve, estimates, finding: IS_ONE_LINE(curve, dataset), marked: "frequency" };
      },
    };
  };
}

/** Two unknowns, and enough points beside them to judge the fit. */
const MIN_STRAIGHT_POINTS = 5;

const linear: ModelFor = () => ({
  units: { slope: "a.u.", offset: "a.u." },
  fit: (data, dataset) => {
    const curve = fitPolynomial(atLeast(MIN_STRAIGHT_POINTS, data), 1);
    const slope = curve.derive(({ c1 }) => c1!);
    const offset = curve.derive(({ c0, c1 }) => c0! - c1! * curve.centre);
    return {
      curve,
      estimates: { slope, offset },
      finding: firstOf(hasContrast, followsModel)(curve, dataset),
    };
  },
});

export const BUILT_IN_MODELS: ReadonlyMap<string, ModelFor> = new Map([
  ["cosine", cosine],
  ["damped_cosine", dampedCosine],
  ["exponential", exponential],
  ["lorentzian", line(LORENTZIAN)],
  ["resonance", line(RESONANCE)],
  ["linear", linear],
]);
