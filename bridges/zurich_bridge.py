"""Plays qcal's uploads through LabOne Q. docs/zurich.md says what it assumes."""

from __future__ import annotations

from qcal_bridge import Json, Refusal, serve

from importlib.metadata import version
from typing import Any


class Zurich:
    def __init__(self, hello: Json) -> None:
        try:
            import zurich_experiment
        except ImportError as error:
            raise Refusal(
                f'this Python has no LabOne Q ({error}). Run "qcal driver setup zurich", '
                "or name an interpreter that has it as driver_options.python."
            ) from error
        self.translation = zurich_experiment
        self.setup: Json = hello["options"]
        self.devices = zurich_experiment.device_setup(self.setup)
        self.versions = {name: version(name) for name in ("laboneq", "zhinst-core")}
        self.session: Any = None

    def connect(self) -> None:
        from laboneq.simple import Session

        # LabOne Q's own logging would write into the platform's folder.
        self.session = Session(self.devices, configure_logging=False)
        self.session.connect(do_emulation=self.setup["emulation"], disable_runtime_checks=False)

    def execute(self, upload: Json) -> Json:
        compiled = self.compile(upload)
        if isinstance(compiled, dict):
            return compiled
        results = self.session.run(compiled)
        # LabOne Q goes on after a near-time step that failed, and leaves its data unset.
        for _, _, message in results.execution_errors or []:
            raise Refusal(f"LabOne Q reports: {message}")
        readings = {}
        for handle, result in results.acquired_results.items():
            data = self.translation.in_program_order(result.data, upload)
            readings[handle] = {"i": data.real, "q": data.imag}
        return {"readings": readings}

    def preview(self, upload: Json) -> Json:
        compiled = self.compile(upload)
        if isinstance(compiled, dict):
            return compiled
        artifacts = compiled.scheduled_experiment.artifacts
        return {
            "sources": {source["filename"]: source["text"] for source in artifacts.src},
            "waveforms": {
                name: {"i": wave.samples.real, "q": wave.samples.imag}
                for name, wave in artifacts.waves.items()
            },
        }

    def compile(self, upload: Json) -> Any:
        """The compiled experiment, or the answer that asks qcal for a smaller upload."""
        from laboneq.core.exceptions import LabOneQException
        from laboneq.simple import compile_experiment

        experiment = self.translation.Builder(self.setup, upload).build()
        try:
            return compile_experiment(self.devices, experiment, {"LOG_REPORT": False})
        except LabOneQException as error:
            if "resource limitation exceeded" not in str(error):
                raise
            return {"crowded": str(error)}

    def disconnect(self) -> None:
        if self.session is not None:
            self.session.disconnect()


serve(Zurich)
