import { windowOf } from "../../analysis/points.js";
import { contrastOf } from "../../analysis/significance.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Arch } from "../../analysis/transmon.js";
import { formatValue } from "../../base/units.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Heatmap } from "../figures.js";
import { copied } from "../protocol.js";
import type { Criterion, ProposedUpdate, Results } from "../protocol.js";
import { biasMap } from "../shared/bias-map.js";
import {
  bad,
  doubtful,
  errorBelow,
  insideWindow,
  onlyFor,
  percent,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import type { Grid } from "../shared/grid.js";

/** The name of the flux in the target for each volt on that qubit's line; on its own by default. */
export function elementName(
  { target }: Pick<Dataset, "target">,
  source = target.qubits[0]!,
): `crosstalk_${string}` {
  return `crosstalk_${source}`;
}

/** A line that moves by this many of its widths has moved, however few the rows. */
const PLAIN_MOVE = 2;

export const qubitTunes: Criterion<Arch & { width?: number }> = (fit) =>
  standsOut(fit, fit.points.x.length) || contrastOf(fit) > PLAIN_MOVE * (fit.width ?? Infinity)
    ? undefined
    : bad(
        "the line does not move with the flux: check the flux line, widen the sweep or take more shots",
        remedy("widen", 2),
      );

/** Steps of the bias in which the line must show on each side of the sweetspot. */
const STEPS_BESIDE_TOP = 1.5;

export const topInWindow: Criterion<Arch> = ({ points, values }) => {
  const window = windowOf(points);
  const finding = insideWindow(
    "the sweetspot",
    values.centre,
    window,
    STEPS_BESIDE_TOP * window.step,
  );
  const reason = `the line shows on one side only of a sweetspot near ${formatValue(values.centre, "V", 2)}: move or widen both sweeps`;
  return finding && { ...finding, reason };
};

/** A qubit this many flux quanta off its sweetspot lies about 0.3 MHz low. */
const MAX_FLUX_ERROR = 0.005;
/** Of a line whose own element was never measured. */
export const TYPICAL_PER_VOLT = 0.8;

export const topIsLocated: Criterion<Arch> = (fit, dataset) => {
  const perVolt = isPrecise(fit.perVolt, 0.5) ? fit.perVolt.value : TYPICAL_PER_VOLT;
  return errorBelow<Arch>(
    "the sweetspot",
    MAX_FLUX_ERROR / perVolt,
    "V",
    sweetspotOf,
  )(fit, dataset);
};

function sweetspotOf({ values, errors }: Arch): Estimate {
  return { value: values.centre, error: errors.centre };
}

export function isPrecise(estimate: Estimate | undefined, share: number): estimate is Estimate {
  return estimate !== undefined && estimate.error <= share * Math.abs(estimate.value);
}

export const MAX_PER_VOLT_ERROR = 0.03;
const MAX_ASYMMETRY_ERROR = 0.05;
export const SEE_MORE = "sweep further from the sweetspot";

export const perVoltIsMeasured: Criterion<Arch> = (fit, dataset) => {
  const { perVolt, atBound } = fit;
  // A depth of 1 is a symmetric SQUID, and no fault of the fit.
  const isFree = atBound.every((name) => name === "depth");
  const share = Math.min(1, perVolt.error / perVolt.value || 1);
  if (isFree && share <= MAX_PER_VOLT_ERROR) return undefined;
  const reason = `it is uncertain by ${percent(isFree ? share : 1)}: ${SEE_MORE}`;
  return onlyFor([elementName(dataset)], () => doubtful(reason))(fit, dataset);
};

export const asymmetryIsMeasured: Criterion<Arch> = ({ asymmetry }) =>
  asymmetry && asymmetry.error <= MAX_ASYMMETRY_ERROR
    ? undefined
    : doubtful(`the data do not determine it: ${SEE_MORE}`);

/** What an arch says of the SQUID is written only where the sweep shows enough of it. */
export const SQUID_CRITERIA = [perVoltIsMeasured, onlyFor(["asymmetry"], asymmetryIsMeasured)];

export function squidResults({ perVolt, asymmetry }: Arch, dataset: Dataset<unknown>): Results {
  return {
    ...(isPrecise(perVolt, 1) && { [elementName(dataset)]: { ...perVolt, unit: "" } }),
    ...(asymmetry && { asymmetry: { ...asymmetry, unit: "" } }),
  };
}

export function squidUpdates(results: Results, dataset: Dataset<unknown>): ProposedUpdate[] {
  const diagonal = elementName(dataset);
  return copied(results, { [diagonal]: diagonal, asymmetry: "asymmetry" });
}

export function sweetspotResult(fit: Arch): Results {
  return { sweetspot: { ...sweetspotOf(fit), unit: "V" } };
}

/** V; after a larger move, a flux pulse detunes the qubit by a different amount. */
const NOTABLE_MOVE = 0.003;

export function movesNotably({ values }: Arch, dataset: Dataset<unknown>): boolean {
  const { sweetspot } = believed(dataset);
  return sweetspot !== undefined && Math.abs(values.centre - sweetspot) > NOTABLE_MOVE;
}

/** Parks the qubit at the top, and drops what held only at the old bias. */
export function parkingUpdates(fit: Arch, dataset: Dataset<unknown>): ProposedUpdate[] {
  const isStale = believed(dataset).flux_coefficients && movesNotably(fit, dataset);
  return [
    { parameter: "sweetspot", to: fit.values.centre, result: "sweetspot" },
    { parameter: "flux_coefficients", to: isStale ? null : undefined, result: "sweetspot" },
  ];
}

export function archMap(grid: Grid, fit: Arch | undefined): Heatmap {
  const isShown = fit && fit.values.centre >= grid.ys[0]! && fit.values.centre <= grid.ys.at(-1)!;
  const markers = isShown ? [{ label: "sweetspot", y: fit.values.centre }] : [];
  return biasMap(grid, "Bias", fit, markers);
}
