"""Qibolab's dummy instruments, which also write down what they are asked in played.jsonl."""

import json
import os
import time
from pathlib import Path

import numpy as np
from qibolab import AcquisitionType, IqChannel, Pulse, Readout
from qibolab._core.dummy.platform import create_dummy_hardware
from qibolab._core.pulses.modulation import modulate
from qibolab.instruments.dummy import DummyInstrument


def note(**entry):
    with open(Path(__file__).parent / "played.jsonl", "a") as file:
        print(json.dumps(entry, default=plain), file=file)


def plain(value):
    if isinstance(value, np.ndarray):
        return [value.real.tolist(), value.imag.tolist()]
    return vars(value)


def describe(channel, part):
    pulse = part.probe if isinstance(part, Readout) else part
    entry = {"channel": channel, "kind": part.kind, "duration": part.duration}
    if isinstance(pulse, Pulse):
        entry |= {"i": pulse.i(1).tolist(), "q": pulse.q(1).tolist(), "phase": pulse.relative_phase}
    return entry


class Recorder(DummyInstrument):
    def connect(self):
        print("An SDK greets on stdout")
        os.write(1, b"and so does its C library\n")
        note(event="connect", pid=os.getpid())

    def disconnect(self):
        print("Goodbye")
        note(event="disconnect")

    def play(self, configs, sequences, options, sweepers):
        stages = getattr(configs["0/flux"], "filters", [])
        note(
            event="play",
            nshots=options.nshots,
            configs=configs,
            taps=[list(stage.feedforward) for stage in stages],
            sequences=[[describe(*entry) for entry in sequence] for sequence in sequences],
            sweepers=[[sweeper.parameter.name for sweeper in axis] for axis in sweepers],
        )
        # A test asks for a fault by the number of shots.
        if options.nshots == 13:
            print("the cryostat is warm")
            os._exit(1)
        if options.nshots == 14:
            print("waiting for a trigger")
            time.sleep(600)
        results = super().play(configs, sequences, options, sweepers)
        if options.acquisition_type is AcquisitionType.RAW:
            # A constant return, as Qibolab itself would modulate it.
            tone = (configs["0/probe"].frequency - configs["twpa_pump"].frequency) * 1e-9
            for key, trace in results.items():
                results[key] = modulate(np.outer([3, 4], np.ones(len(trace))), tone, 1).T
        return results


def create():
    hardware = create_dummy_hardware()
    # The pump is the dummy's only oscillator, so it also stands in for the probe's.
    channels = hardware.instruments["dummy"].channels | {"0/probe": IqChannel(lo="twpa_pump")}
    recorder = Recorder(address="none", channels=channels)
    return hardware.model_copy(update={"instruments": {**hardware.instruments, "dummy": recorder}})
