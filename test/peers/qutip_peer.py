"""Three-level transmons in QuTiP, from the physics that docs/simulator.md states."""

import json
import sys
import time
from typing import Any

import numpy as np
import qutip
from scipy.optimize import fsolve

RAD_PER_HZ_NS = 2e-9 * np.pi
Json = dict[str, Any]


class Chip:
    """Qubits with a fixed exchange, in the frame of a clock at `frame` Hz."""

    def __init__(self, qubits: list[Json], coupling: float, frame: float) -> None:
        self.qubits, self.coupling, self.frame = qubits, coupling, frame
        self.lower = [self.on(k, qutip.destroy(3)) for k in range(len(qubits))]
        self.number = [a.dag() * a for a in self.lower]
        dressed = np.array([qubit["frequency"] for qubit in qubits])
        singles = [3 ** (len(qubits) - 1 - k) for k in range(len(qubits))]

        def miss(megahertz: np.ndarray) -> np.ndarray:
            energies, _ = self.eigenstates(dressed + 1e6 * megahertz)
            return (energies[singles] / RAD_PER_HZ_NS + frame - dressed) / 1e6

        self.bare = dressed + 1e6 * fsolve(miss, np.full(len(qubits), 0.1), xtol=1e-6)
        self.states = self.eigenstates(self.bare)[1]
        self.jumps = [jump for k in range(len(qubits)) for jump in self.jumps_of(k)]

    def on(self, site: int, operator: qutip.Qobj) -> qutip.Qobj:
        return qutip.tensor([operator if k == site else qutip.qeye(3) for k in range(len(self.qubits))])

    def static(self, frequencies: np.ndarray) -> qutip.Qobj:
        h = 0
        for n, qubit, frequency in zip(self.number, self.qubits, frequencies):
            h += (frequency - self.frame) * n + qubit["anharmonicity"] / 2 * n * (n - 1)
        if len(self.qubits) == 2:
            exchange = self.lower[0].dag() * self.lower[1]
            h += self.coupling * (exchange + exchange.dag())
        return RAD_PER_HZ_NS * h

    def eigenstates(self, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """In the order of the bare states that they resemble."""
        energies, vectors = np.linalg.eigh(self.static(frequencies).full())
        order = np.argmax(abs(vectors), axis=1)
        return energies[order], vectors[:, order]

    def jumps_of(self, site: int) -> list[qutip.Qobj]:
        t1, t2, hot = (self.qubits[site][key] for key in ("t1", "t2", "thermal_population"))
        rates = [
            ((1 - hot) / t1, qutip.projection(3, 0, 1)),
            (hot / t1, qutip.projection(3, 1, 0)),
            (2 / t1, qutip.projection(3, 1, 2)),
            (2 / t2 - 1 / t1, qutip.num(3)),
        ]
        return [np.sqrt(rate) * self.on(site, operator) for rate, operator in rates if rate > 0]

    def flux_shift(self, site: int, volts: np.ndarray) -> np.ndarray:
        """In rad/ns."""
        qubit = self.qubits[site]
        angle = np.pi * qubit["flux_per_volt"] * volts
        josephson = np.cos(angle) ** 2 + (qubit["asymmetry"] * np.sin(angle)) ** 2
        return RAD_PER_HZ_NS * (qubit["frequency"] - qubit["anharmonicity"]) * (josephson**0.25 - 1)

    def drive(self, site: int, coefficient: Any) -> list[Any]:
        raising = RAD_PER_HZ_NS * self.qubits[site]["drive_strength"] / 2 * self.lower[site].dag()
        return [[raising, coefficient], [raising.dag(), coefficient.conj()]]

    def state(self, index: int) -> qutip.Qobj:
        return qutip.ket2dm(qutip.Qobj(self.states[:, index], dims=[[3] * len(self.qubits), [1]]))

    def populations(self, rho: qutip.Qobj) -> list[float]:
        return list(np.real(np.diag(self.states.conj().T @ rho.full() @ self.states)))


def held(samples: np.ndarray, start: float = 0) -> Any:
    """One sample a ns, and zero outside them."""
    times = start + np.arange(-1.0, len(samples) + 2)
    return qutip.coefficient(np.concatenate([[0], samples, [0, 0]]), tlist=times, order=0)


def terms_of(chip: Chip, pulse: Json) -> list[Any]:
    site, start = pulse["site"], pulse["start"]
    samples = np.array(pulse["i"]) + 1j * np.array(pulse["q"])
    if pulse["clock"] is None:
        return [[chip.number[site], held(chip.flux_shift(site, samples.real), start)]]
    beat = RAD_PER_HZ_NS * (pulse["clock"] - chip.frame)
    carrier = qutip.coefficient(lambda t, beat: np.exp(-1j * beat * t), args={"beat": beat})
    return chip.drive(site, held(samples, start) * carrier)


def schedule(case: Json) -> list[float]:
    """The final populations after pulses on any lines, solved from each edge to the next."""
    chip = Chip(case["qubits"], case["coupling"], case["qubits"][0]["frequency"] + 1e6)
    spans = [(pulse["start"], pulse["start"] + len(pulse["i"])) for pulse in case["pulses"]]
    edges = sorted({0, case["duration"], *np.ravel(spans)})
    options = {"atol": 1e-10, "rtol": 1e-8, "nsteps": 10**7}
    rho = chip.state(0)
    for begin, end in zip(edges, edges[1:]):
        playing = [pulse for pulse, span in zip(case["pulses"], spans) if span[0] <= begin < span[1]]
        terms = [chip.static(chip.bare), *(term for pulse in playing for term in terms_of(chip, pulse))]
        rho = qutip.mesolve(terms, rho, [begin, end], chip.jumps, options=options).final_state
    return chip.populations(rho)


# The loosest tolerances that keep the populations within about 1e-4.
TIMED = {"atol": 1e-7, "rtol": 1e-5, "nsteps": 10**6}


def noisy_rabi(case: Json) -> list[float]:
    """The population of 1 for each amplitude, averaged over the given nodes of the noise."""
    chip = Chip(case["qubits"], 0, case["qubits"][0]["frequency"])
    shape, ground = np.array(case["shape"]), chip.state(0)
    excited = np.zeros(len(case["amplitudes"]))
    for node in case["nodes"]:
        detuning, error = node["errors"]
        static = qutip.liouvillian(chip.static(chip.bare + detuning), chip.jumps)
        quadrature = sum(operator for operator, _ in chip.drive(0, held(shape)))
        for k, amplitude in enumerate(case["amplitudes"]):
            terms = [static, [qutip.liouvillian(quadrature), held(amplitude * (1 + error) * shape)]]
            result = qutip.mesolve(terms, ground, [0, len(shape)], options={**TIMED, "max_step": 4})
            excited[k] += node["weight"] * chip.populations(result.final_state)[1]
    return list(excited)


def chevron(case: Json) -> list[float]:
    """From 11, the population of the first qubit's 1 after each flux pulse on the second."""
    chip = Chip(case["qubits"], case["coupling"], case["qubits"][0]["frequency"] + 1e6)
    parked = qutip.liouvillian(chip.static(chip.bare), chip.jumps)
    start, durations = chip.state(4), case["durations"]
    excited = []
    for amplitude in case["amplitudes"]:
        pulsed = parked + qutip.liouvillian(float(chip.flux_shift(1, amplitude)) * chip.number[1])
        if case["shared"]:
            states = qutip.mesolve(pulsed, start, [0, *durations], options=TIMED).states[1:]
        else:
            states = [qutip.mesolve(pulsed, start, [0, t], options=TIMED).final_state for t in durations]
        excited += [sum(chip.populations(rho)[3:6]) for rho in states]
    return excited


def answer(case: Json) -> Json:
    started = time.perf_counter()
    values = {"schedule": schedule, "noisy_rabi": noisy_rabi, "chevron": chevron}[case["kind"]](case)
    return {"values": values, "seconds": time.perf_counter() - started}


print(json.dumps([answer(case) for case in json.load(sys.stdin)]))
