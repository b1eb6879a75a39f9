"""Answers with quantify-scheduler's waveforms and absolute times. Inputs are in its own units."""

import json
import sys

import numpy as np
from quantify_scheduler import Schedule
from quantify_scheduler.compilation import _determine_absolute_timing
from quantify_scheduler.helpers.waveforms import exec_custom_waveform_function
from quantify_scheduler.operations import pulse_library
from quantify_scheduler.operations.gate_library import X

PORT = "q0:fl"


def operation(pulse):
    fields = dict(pulse["fields"])
    if "samples_q" in fields:
        fields["samples"] = np.array(fields["samples"]) + 1j * np.array(fields.pop("samples_q"))
    return getattr(pulse_library, pulse["name"])(port=PORT, clock="cl0.baseband", **fields)


def waveform(pulse):
    info = {**operation(pulse)["pulse_info"][0], **pulse.get("overrides", {})}
    times = np.arange(round(info["duration"] * pulse["rate"])) / pulse["rate"]
    values = exec_custom_waveform_function(info["wf_func"], times, info)
    return {"i": np.real(values).tolist(), "q": np.imag(values).tolist()}


def build(steps, unit):
    schedule = Schedule("random")
    for step in steps:
        if isinstance(step["step"], list):
            inner = build(step["step"], unit)
        elif unit == "ideal":
            inner = X("q0")
        else:
            inner = pulse_library.IdlePulse(step["step"]["duration"] * 1e-9)
        placed = schedule.add(inner, label=step["label"])
        placed["timing_constraints"].clear()
        for constraint in step["constraints"]:
            placed.add_timing_constraint(
                rel_time=constraint["rel_time"] * (1 if unit == "ideal" else 1e-9),
                ref_schedulable=schedule.schedulables.get(constraint.get("ref_op")),
                ref_pt=constraint.get("ref_pt"),
                ref_pt_new=constraint.get("ref_pt_new"),
            )
    # Set afterwards, as a step may refer to one that is added later.
    for step in steps:
        made = schedule.schedulables[step["label"]]["timing_constraints"]
        for constraint, written in zip(made, step["constraints"]):
            constraint.ref_schedulable = written.get("ref_op")
    return schedule


def starts(schedule, origin=0.0, prefix=""):
    for label, placed in schedule.schedulables.items():
        inner = schedule.operations[placed["operation_id"]]
        start = origin + placed["abs_time"]
        if isinstance(inner, Schedule):
            yield from starts(inner, start, f"{prefix}{label}.")
        else:
            yield prefix + label, start


def timing(case):
    schedule = build(case["schedule"], case["unit"])
    return dict(starts(_determine_absolute_timing(schedule, case["unit"])))


def compensation(case):
    pulses = [operation(pulse) for pulse in case["pulses"]]
    pulse = pulse_library.create_dc_compensation_pulse(pulses, 1e9, PORT, **case["size"])
    return {name: pulse["pulse_info"][0][name] for name in ("amp", "duration")}


def pieces(case):
    pulses = pulse_library.decompose_long_square_pulse(**case, amp=0.1, port=PORT)
    return [pulse.duration for pulse in pulses]


question = json.load(sys.stdin)
answer = {each.__name__: each for each in (waveform, timing, compensation, pieces)}[question["ask"]]
print(json.dumps([answer(case) for case in question["cases"]]))
