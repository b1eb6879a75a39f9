import { fitCurve } from "../../analysis/curve-fit.js";
import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Points } from "../../analysis/points.js";
import { misfitOf } from "../../analysis/significance.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Arch } from "../../analysis/transmon.js";
import type { Qubit } from "../../platform/qubit.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { isSeen } from "../shared/criteria.js";
import { MAX_PER_VOLT_ERROR, TYPICAL_PER_VOLT, elementName, isPrecise } from "./arches.js";

/** As much of the qubit's own arch as crosstalk is measured against. */
export type Gauge = Pick<Arch, "predict" | "perVolt" | "slopeAt">;

/** The qubit's line against another qubit's bias. */
export interface ElementFit extends CurveFit {
  /** Flux quanta for each volt. */
  readonly element: Estimate;
  /** Why the element cannot be trusted. */
  readonly doubt?: string;
}

/** V on the two lines, at which the qubit is where its own arch says. */
export interface OperatingPoint {
  readonly own: number;
  readonly other: number;
}

/** An element is determined to this share of itself, or of the diagonal if it is small. */
const MAX_ERROR = { own: 0.15, diagonal: 0.003 };
const MAX_MISFIT = 0.15;
/** Of the slope of the qubit's own arch, by which the shifts are divided. */
const MAX_SLOPE_ERROR = 0.2;

/** V that put this many flux quanta in the qubit. */
export function voltsFor(quanta: number, { id, parameters }: Qubit): number {
  return quanta / Math.abs(parameters[`crosstalk_${id}`] || TYPICAL_PER_VOLT);
}

/** The better of this arch's diagonal element and the platform's. */
function diagonalOf({ perVolt }: Gauge, dataset: Dataset<unknown>): Estimate {
  const value = believed(dataset)[elementName(dataset)];
  if (!value) return perVolt;
  if (isPrecise(perVolt, MAX_PER_VOLT_ERROR)) return perVolt;
  return { value, error: MAX_PER_VOLT_ERROR * Math.abs(value) };
}

/** Another line acts as a small share of the qubit's own, and moves it along its arch from `at`. */
export function fitElement(
  points: Points,
  gauge: Gauge,
  at: OperatingPoint,
  dataset: Dataset<unknown>,
): ElementFit {
  const fit = fitCurve(
    points,
    (p) => (bias) => p.offset + gauge.predict(at.own + p.ratio * (bias - at.other), 0),
    { offset: { start: 0, scale: 1e6 }, ratio: { start: 0, scale: 1 } },
  );
  const [slope, diagonal] = [gauge.slopeAt(at.own), diagonalOf(gauge, dataset)];
  const value = fit.values.ratio * diagonal.value;
  const scaleError = Math.hypot(slope.error / slope.value, diagonal.error / diagonal.value);
  const element = {
    value,
    error: Math.hypot(fit.errors.ratio * diagonal.value, value * scaleError),
  };
  const limit = Math.max(
    MAX_ERROR.own * Math.abs(value),
    MAX_ERROR.diagonal * Math.abs(diagonal.value),
  );
  const doubts = [
    !isPrecise(slope, MAX_SLOPE_ERROR) &&
      "the qubit hardly feels flux here: move it further from the sweetspot",
    isSeen(element) &&
      misfitOf(fit) > MAX_MISFIT &&
      "the qubit does not move evenly: look at the plot",
    !(element.error <= limit) && "the data do not determine it: widen the sweep or take more shots",
  ];
  return { ...fit, element, doubt: doubts.find((doubt) => doubt !== false) };
}
