"""Prints random Qibo circuits over the named gates, with Qibo's own outcome probabilities."""

import inspect
import json
import random
import sys

from qibo import Circuit, gates
from qibo.backends import NumpyBackend

WIRES = 3
random.seed(1)


def random_gate(name: str) -> gates.Gate:
    kind = getattr(gates, name)
    names = list(inspect.signature(kind.__init__).parameters)
    wires = random.sample(range(WIRES), sum(each in ("q", "q0", "q1") for each in names))
    angles = [random.uniform(-7, 7) for each in names if each in ("theta", "phi", "lam")]
    return kind(*wires, *angles)


def case(name: str) -> dict:
    circuit = Circuit(WIRES)
    for _ in range(8):
        circuit.add([random_gate("U3"), random_gate("U3"), random_gate(name)])
    state = NumpyBackend().execute_circuit(circuit).state()
    return {"name": name, "circuit": circuit.raw, "shares": (abs(state) ** 2).tolist()}


print(json.dumps([case(name) for name in json.load(sys.stdin)]))
