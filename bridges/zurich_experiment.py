"""LabOne Q's objects for a setup and an upload. src/drivers/zurich/upload.ts describes both.

Everything arrives in LabOne Q's own units and signs, so nothing is converted here.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

import laboneq.simple as lq
import numpy as np
from laboneq.core.types.enums import ReferenceClockSource
from laboneq.dsl.experiment.pulse import Pulse

Json = dict[str, Any]


def device_setup(setup: Json) -> lq.DeviceSetup:
    devices = lq.DeviceSetup("qcal")
    devices.add_dataserver(**setup["data_server"])
    for name, instrument in setup["instruments"].items():
        clock = instrument.get("reference_clock")
        devices.add_instruments(
            getattr(lq, instrument["type"])(
                uid=name,
                address=instrument["address"],
                interface=instrument["interface"],
                device_options=instrument.get("options"),
                reference_clock_source=clock and ReferenceClockSource[clock.upper()],
            )
        )
    for name, instrument in setup["instruments"].items():
        if "triggered_by" in instrument:
            cable = lq.create_connection(to_instrument=name, ports="DIOS/0")
            devices.add_connections(instrument["triggered_by"], cable)
    for name, signal in setup["signals"].items():
        cable = lq.create_connection(
            to_signal=f"lines/{name}", ports=signal["ports"], type=signal["type"]
        )
        devices.add_connections(signal["instrument"], cable)
    return devices


@lq.pulse_library.register_pulse_functional
def centred_drag(x: np.ndarray, rel_sigma: float, beta: float, length: float, **_: Any) -> Any:
    """LabOne Q's own Gaussian is sampled at the samples' starts, and its beta has no unit."""
    time = (x + 1 / len(x)) * length / 2
    sigma = rel_sigma * length
    return np.exp(-((time / sigma) ** 2) / 2) * (1 - 1j * beta * time / sigma**2)


def complex_samples(samples: Json) -> np.ndarray:
    return np.array(samples["i"]) + 1j * np.array(samples["q"])


def pulse_of(uid: str, shape: Json, compress: bool) -> Pulse:
    """The length of a square or a Gaussian is given where it is played."""
    if shape["shape"] == "samples":
        return lq.pulse_library.sampled_pulse(complex_samples(shape), uid, compress)
    if shape["shape"] == "square":
        return lq.pulse_library.const(uid=uid, can_compress=compress)
    rel_sigma, beta = shape["rel_sigma"], shape["beta"]
    return centred_drag(uid=uid, can_compress=compress, rel_sigma=rel_sigma, beta=beta)


def nesting(upload: Json) -> tuple[list[int], list[int]]:
    """The axes outside the loop over shots, and those inside it."""
    # LabOne Q 26.7 cannot compile a list of frequencies inside another real-time sweep.
    axes = sorted(enumerate(upload["axes"]), key=lambda entry: not entry[1]["tunes"])
    return (
        [index for index, axis in axes if axis["near_time"]],
        [index for index, axis in axes if not axis["near_time"]],
    )


class Builder:
    def __init__(self, setup: Json, upload: Json) -> None:
        self.setup = setup
        self.upload = upload
        self.parameters: list[list[lq.SweepParameter]] = [[] for _ in upload["axes"]]
        self.pulses = [
            pulse_of(f"pulse_{index}", pulse["envelope"], pulse["compress"])
            for index, pulse in enumerate(upload["pulses"])
        ]
        self.kernels = {
            name: lq.pulse_library.sampled_pulse(complex_samples(signal["weights"]), f"{name}_w")
            for name, signal in upload["signals"].items()
            if "weights" in signal
        }

    def build(self) -> lq.Experiment:
        signals = self.resolved(self.upload["signals"])
        sequences = self.resolved(self.upload["sequences"])
        experiment = lq.Experiment(
            signals=[
                lq.ExperimentSignal(name, map_to=f"/logical_signal_groups/lines/{name}")
                for name in signals
            ]
        )
        experiment.set_calibration(self.calibration(signals))
        with ExitStack() as loops:
            for loop in self.loops(experiment):
                loops.enter_context(loop)
            for sequence in sequences:
                self.add_shot(experiment, sequence)
        return experiment

    def resolved(self, value: Any) -> Any:
        """The same tree, with a parameter in place of each swept number."""
        if isinstance(value, list):
            return [self.resolved(item) for item in value]
        if not isinstance(value, dict):
            return value
        if "axis" not in value:
            return {key: self.resolved(item) for key, item in value.items()}
        known = self.parameters[value["axis"]]
        # A preview compiles only the first step of a near-time axis.
        points = self.upload["axes"][value["axis"]]["points"]
        values = np.array(value["values"][:points], dtype=float)
        for parameter in known:
            if np.array_equal(parameter.values, values):
                return parameter
        uid = f"axis_{value['axis']}_{len(known)}"
        known.append(lq.SweepParameter(uid, values))
        return known[-1]

    def calibration(self, signals: Json) -> lq.Calibration:
        oscillators = {
            name: lq.Oscillator(
                f"{name}_if", signal["frequency"], lq.ModulationType[signal["modulation"]]
            )
            for name, signal in signals.items()
            if "frequency" in signal
        }
        calibration = lq.Calibration()
        for name, signal in signals.items():
            wired = self.setup["signals"][name]
            centre, mixer = wired.get("centre_frequency"), wired.get("mixer")
            # The signals of one port must agree on these objects, names included.
            port = "_".join([wired["instrument"], *wired["ports"]])
            calibration[name] = lq.SignalCalibration(
                oscillator=oscillators.get(signal.get("demodulates", name)),
                local_oscillator=centre and lq.Oscillator(f"{port}_lo", centre),
                mixer_calibration=mixer
                and lq.MixerCalibration(f"{port}_mixer", mixer["offsets"], mixer.get("matrix")),
                range=wired["range"],
                voltage_offset=signal.get("bias"),
                port_delay=signal.get("delay"),
                threshold=signal.get("threshold"),
            )
        return calibration

    def loops(self, experiment: lq.Experiment) -> Any:
        def sweep(axis: int) -> Any:
            count = np.arange(self.upload["axes"][axis]["points"])
            parameters = self.parameters[axis] or [lq.SweepParameter(f"axis_{axis}", count)]
            return experiment.sweep(parameters, uid=f"sweep_{axis}")

        near_time, real_time = nesting(self.upload)
        yield from map(sweep, near_time)
        yield experiment.acquire_loop_rt(
            uid="shots",
            count=self.upload["shots"],
            averaging_mode=lq.AveragingMode["CYCLIC" if self.upload["averaged"] else "SINGLE_SHOT"],
            acquisition_type=lq.AcquisitionType[self.upload["acquisition"]],
        )
        yield from map(sweep, real_time)

    def add_shot(self, experiment: lq.Experiment, sequence: Json) -> None:
        """Control lines and readouts share no signal, so their sections start together."""
        with experiment.section(on_system_grid=True):
            for name in self.upload["signals"]:
                experiment.reserve(name)
            experiment.reset_oscillator_phase()
        with experiment.section(on_system_grid=True):
            if sequence["control"]:
                with experiment.section():
                    for pulse in sequence["control"]:
                        if pulse["wait"] != 0:
                            experiment.delay(pulse["signal"], pulse["wait"])
                        self.play(experiment, pulse)
            with experiment.section():
                for readout in sequence["readouts"]:
                    self.add_readout(experiment, readout)
        self.idle(experiment, list(self.upload["signals"]), self.upload["rest"])

    def add_readout(self, experiment: lq.Experiment, readout: Json) -> None:
        lines = self.upload["readout_signals"]
        if readout["wait"] != 0:
            self.idle(experiment, lines, readout["wait"])
        with experiment.section(length=readout["length"], on_system_grid=True):
            for name in lines:
                experiment.reserve(name)
            for tone in readout["tones"]:
                self.play(experiment, tone)
            for window in readout["windows"]:
                name = window["signal"]
                kernel = self.kernels.get(name)
                length = None if kernel else window["length"]
                experiment.acquire(name, window["handle"], kernel, length)

    def idle(self, experiment: lq.Experiment, signals: list[str], time: Any) -> None:
        with experiment.section(on_system_grid=True):
            for name in signals:
                experiment.reserve(name)
            experiment.delay(self.upload["readout_signals"][0], time)

    def play(self, experiment: lq.Experiment, pulse: Json) -> None:
        experiment.play(
            pulse["signal"],
            self.pulses[pulse["pulse"]],
            amplitude=pulse["amplitude"],
            phase=pulse["phase"],
            length=pulse.get("length"),
        )


def in_program_order(data: np.ndarray, upload: Json) -> np.ndarray:
    """From near-time axes, shots, real-time axes and samples to axes, shots and samples."""
    near_time, real_time = nesting(upload)
    shot_axis = len(upload["axes"])
    sizes = [axis["points"] for axis in upload["axes"]]
    sizes.append(1 if upload["averaged"] else upload["shots"])
    order = [*near_time, shot_axis, *real_time]
    nested = np.reshape(data, [*(sizes[axis] for axis in order), -1])
    return nested.transpose([*np.argsort(order), len(order)]).ravel()
