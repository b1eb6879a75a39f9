"""The smallest driver: it plays nothing and returns noise. Copy it to start your own."""

from __future__ import annotations

from qcal_bridge import Json, serve  # First, so that no import can print to stdout.

import math
import random


class Noise:
    def __init__(self, hello: Json) -> None:
        """Load the SDK and check the files here. Touch no instrument."""
        self.settings = hello["options"]

    def connect(self) -> None:
        print("Anything that a driver prints is kept for error messages.")

    def execute(self, program: Json) -> list[list[Json]]:
        return [
            [self.measure(program) for step in steps if step["kind"] == "measure"]
            for steps in program["sequences"]
        ]

    def measure(self, program: Json) -> Json:
        count = math.prod(program["axes"]) * (1 if program["averaged"] else program["shots"])
        if program["acquisition"] == "discrimination":
            return {"i": [random.randint(0, 1) for _ in range(count)]}
        return {part: [random.gauss(0, 1) for _ in range(count)] for part in ("i", "q")}

    def disconnect(self) -> None:
        """Called on every way out, also when `connect` failed or never ran."""


if __name__ == "__main__":
    serve(Noise)
