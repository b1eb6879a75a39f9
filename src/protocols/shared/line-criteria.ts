import { dot, fitLinear, ones } from "../../analysis/linear.js";
import type { LineFit } from "../../analysis/lines.js";
import { formatValue } from "../../base/units.js";
import { linspace } from "../../pulses/sweep.js";
import type { Criterion } from "../protocol.js";
import { bad, doubtful, errorBelow, insideWindow, remedy, standsOut } from "./criteria.js";

/** A line stands out from a curved background, allowing for every position and width searched. */
export const hasLine: Criterion<LineFit> = (fit) =>
  standsOut(fit, (30 * fit.window.span) / fit.window.step, 2)
    ? undefined
    : bad(
        "no line above the noise: widen the sweep, or raise the amplitude or the shots",
        remedy("widen", 3),
      );

/** Fewer points across a line cannot tell it from one stray point. */
const MIN_STEPS_IN_LINE = 1.5;

/** The sweep shows the whole line: resolved by the step, with background on both sides. */
export const lineInWindow: Criterion<LineFit> = ({ centre, width, window }) => {
  if (width.value < MIN_STEPS_IN_LINE * window.step) {
    return doubtful("the line is no wider than the step: use a smaller step", remedy("refine", 4));
  }
  if (width.value > window.span / 2) {
    return doubtful(
      "the line is too wide for the sweep: widen the sweep or lower the amplitude",
      remedy("widen", 3),
    );
  }
  return insideWindow("the line", centre.value, window, 0.75 * width.value);
};

/** Beside a line narrower than this share of the sweep, a ripple would show its next troughs. */
const RIPPLE_WIDTH = 0.1;
/** The sine waves on a slope that are tried, in cycles across the sweep. */
const RIPPLE_CYCLES = { min: 0.5, max: 5, trials: 91 };
/** A true line leaves under this share of the squares that the best sine wave leaves. */
const RIPPLE_SQUARES = 0.9;

/** Standing waves in the cables ripple the background, and one trough of that looks like a line. */
export const isNoRipple: Criterion<LineFit> = ({ width, window, points, residuals }) => {
  if (width.value < RIPPLE_WIDTH * window.span) return undefined;
  const across = points.x.map((x) => (x - window.start) / window.span);
  const squares = linspace(RIPPLE_CYCLES.min, RIPPLE_CYCLES.max, RIPPLE_CYCLES.trials).map(
    (cycles) => {
      const angles = across.map((at) => 2 * Math.PI * cycles * at);
      const columns = [ones(across.length), across, angles.map(Math.cos), angles.map(Math.sin)];
      return fitLinear(columns, points.y).squares;
    },
  );
  if (dot(residuals, residuals) < RIPPLE_SQUARES * Math.min(...squares)) return undefined;
  return doubtful(
    "a ripple of the background fits as well as a line: widen the sweep",
    remedy("widen", 3),
  );
};

/** As a share of the line's width. */
const MAX_CENTRE_ERROR = 0.2;

export const lineIsLocated: Criterion<LineFit> = (fit, dataset) =>
  errorBelow<LineFit>(
    "the frequency",
    MAX_CENTRE_ERROR * fit.width.value,
    "Hz",
    ({ centre }) => centre,
  )(fit, dataset);

/** Another feature this tall beside the line could as well be the one that we look for. */
const RIVAL_HEIGHT = 0.6;

export const isOnlyLine: Criterion<LineFit> = ({ other, feature, centre }) => {
  if (!other || Math.abs(other.height) < RIVAL_HEIGHT * Math.abs(feature.height)) return undefined;
  const places = [centre.value, other.centre].map((frequency) => formatValue(frequency, "Hz", 6));
  return doubtful(`there are lines at ${places.join(" and ")}: narrow the sweep to the right one`);
};
