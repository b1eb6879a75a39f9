import { onGrid } from "../../pulses/limits.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import type { ScanStep } from "./parameters.js";

const SPANS = ["duration", "acquisition_duration", "marker"];
const PAUSES = ["wait", "window", "rel_time"];

/** A step with its fixed times on the instruments' clock, and the new value of each that moved. */
export function onClock(
  written: ScanStep,
  limits: InstrumentLimits,
): { step: ScanStep; rounded: Record<string, number> } {
  const rounded: Record<string, number> = {};
  const round = <Fields extends object>(fields: Fields, prefix = ""): Fields => {
    const { ref_pt, ref_pt_new } = fields as ScanStep;
    // A time from a centre may be off the clock for the very purpose of putting the start on it.
    const isFromCentre = ref_pt === "center" || ref_pt_new === "center";
    const entries = Object.entries(fields).map(([field, time]: [string, number]) => {
      const played = onGrid(time, limits);
      // A span that would vanish is left to be refused as too short.
      const moves = SPANS.includes(field)
        ? played !== 0
        : PAUSES.includes(field) && !(field === "rel_time" && isFromCentre);
      if (!moves || played === time) return [field, time];
      rounded[prefix + field] = played;
      return [field, played];
    });
    return Object.fromEntries(entries) as Fields;
  };
  const { pulse, constraints } = written;
  const step = {
    ...round(written),
    ...(pulse && { pulse: round(pulse) }),
    ...(constraints && {
      constraints: constraints.map((each, k) => round(each, `constraints.${k}.`)),
    }),
  };
  return { step, rounded };
}
