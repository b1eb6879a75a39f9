import type { PlatformLayout, Target } from "../platform/platform.js";
import type { PlannedCheck } from "../runcard/plan.js";
import { calibrationTimes } from "../store/history.js";
import { ownerOfTarget } from "./accept.js";
import type { WalkOptions } from "./walk.js";

const NS_PER_MS = 1e6;

/** Ages at the run's start, so that a resume decides as the unbroken run did. */
export function agesAt(
  start: Date,
  platformFolder: string,
  layout: PlatformLayout,
): WalkOptions["ageOf"] {
  const timeOf = calibrationTimes(platformFolder);
  return ({ operation }: PlannedCheck, target: Target) => {
    const { watches } = operation.protocol;
    const calibrated = watches && timeOf(ownerOfTarget(target, layout), watches);
    return calibrated ? (start.getTime() - calibrated.getTime()) * NS_PER_MS : Infinity;
  };
}
