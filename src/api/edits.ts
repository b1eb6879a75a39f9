import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { brokenBound, ownerOfTarget } from "../executor/accept.js";
import { documentOf } from "../files/document.js";
import { checkedValue } from "../files/schema.js";
import { valueSchema } from "../platform/parameters-schema.js";
import {
  PAIR_PARAMETERS,
  QUBIT_PARAMETERS,
  parameterInfo,
  parameterValue,
} from "../platform/parameters.js";
import type { Owner, ParameterChange, ParameterValue } from "../platform/parameters.js";
import { pairKey, targetOf } from "../platform/platform.js";
import type { Platform, PlatformLayout } from "../platform/platform.js";
import type { ParameterEdits, TargetId } from "./types.js";

/** A script's own values, held to the same types and bounds as a fit's. */
export function checkedEdits(
  target: TargetId,
  values: ParameterEdits,
  platform: Platform,
): ParameterChange[] {
  const owner = ownerOf(target, platform.layout);
  return Object.entries(values).map(([parameter, value]) => {
    const from = parameterValue(platform.parameters, owner, parameter);
    const change = { owner, parameter, from, to: checkedEdit(owner, parameter, value) };
    const objection = brokenBound(change, platform.layout);
    if (objection) throw new InputError(objection.reason);
    return change;
  });
}

function ownerOf(target: TargetId, layout: PlatformLayout): Owner {
  const ids = [target].flat().map(String);
  const byKey = layout.pairs.find(({ qubits }) =>
    [qubits, qubits.toReversed()].some((order) => order.join("-") === ids.join("-")),
  );
  const owner = ownerOfTarget(targetOf(...(byKey?.qubits ?? ids)), layout);
  if (byKey || layout.qubits.includes(owner.id)) return owner;
  const known = [...layout.qubits, ...layout.pairs.map(pairKey)].join(", ");
  throw new InputError(`the platform has no qubit or pair ${owner.id}. It has ${known}.`);
}

function checkedEdit(owner: Owner, name: string, value: unknown): ParameterValue | null {
  const [own, other] =
    owner.kind === "qubits"
      ? [QUBIT_PARAMETERS, PAIR_PARAMETERS]
      : [PAIR_PARAMETERS, QUBIT_PARAMETERS];
  const info = parameterInfo(name);
  if (!info || (name in other && !(name in own))) {
    throw new InputError(
      `${owner.id} has no parameter "${name}".${didYouMean(name, Object.keys(own))}`,
    );
  }
  if (value === null) return null;
  return checkedValue<ParameterValue>(documentOf(value, name), valueSchema(info));
}
