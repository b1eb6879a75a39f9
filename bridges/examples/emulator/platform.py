"""One transmon in Qibolab's own emulator. `configs.hamiltonian` is the truth."""

from qibolab import AcquisitionChannel, ConfigKinds, DcChannel, Hardware, IqChannel, Qubit
from qibolab.instruments.emulator import (
    DriveEmulatorConfig,
    EmulatorController,
    FluxEmulatorConfig,
    HamiltonianConfig,
)

ConfigKinds.extend([HamiltonianConfig, DriveEmulatorConfig, FluxEmulatorConfig])


def create() -> Hardware:
    qubit = Qubit.default(0)
    channels = {
        qubit.drive: IqChannel(),
        qubit.flux: DcChannel(),
        qubit.probe: IqChannel(),
        qubit.acquisition: AcquisitionChannel(probe=qubit.probe),
    }
    emulator = EmulatorController(address="none", channels=channels)
    return Hardware(instruments={"emulator": emulator}, qubits={0: qubit})
