import { formatValue } from "../../base/units.js";
import type { Plan, PlannedAction } from "../../runcard/plan.js";
import { formatTable } from "../table.js";

/** More targets than this are counted, not listed. */
const LISTED_TARGETS = 8;

/** Prints what a run would do. `estimates` are ns of device time, by action. */
export function printPlan(
  { actions, platform }: Plan,
  estimates: readonly number[],
  json = false,
): void {
  const tasks = actions.map((action) => ({
    id: action.id,
    operation: action.operation.name,
    targets: action.targets.map((target) => target.key),
    needs: action.needs.map((index) => actions[index]!.id),
    when: conditionOf(action),
    device_time: estimates[action.index]!,
  }));
  const total = tasks.reduce(
    (sum, task) => sum + (task.when === "repair" ? 0 : task.device_time),
    0,
  );
  if (json) {
    const plan = { status: "planned", platform: platform.layout.name, device_time: total, tasks };
    process.stdout.write(`${JSON.stringify(plan)}\n`);
    return;
  }
  const rows = tasks.map(({ id, operation, targets, needs, when, device_time }) => [
    id,
    operation,
    targets.length > LISTED_TARGETS ? `${targets.length} targets` : targets.join(", "),
    needs.join(", "),
    when,
    formatValue(device_time, "ns"),
  ]);
  const lines = [
    ...formatTable([["task", "operation", "targets", "needs", "when", "device time"], ...rows]),
    "",
    `Device time: ${formatValue(total, "ns")}, if each scan runs once with no retry or repair.`,
    "Nothing was measured.",
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

function conditionOf({ repairOnly, check }: PlannedAction): string {
  if (repairOnly) return "repair";
  return check ? "check fails" : "always";
}
