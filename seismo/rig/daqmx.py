"""An NI-DAQmx device as the digitiser."""

import numpy as np

from seismo.rig.devices import BLOCK, CHANNELS, Block, Digitiser, RigError, driver

_OVERWRITTEN, _NOT_YET = -200279, -200284  # NI's codes for an overrun, and for a read that timed out


class NiDigitiser(Digitiser):
    """`channels` names five inputs, such as "Dev1/ai0:4". The device should sample them simultaneously:
    a multiplexed one delays each by a little, which a side-by-side calibration removes.
    """

    def __init__(self, channels: str, rate: float, full_scale: float) -> None:
        self._ni = ni = driver("nidaqmx", "ni")
        self.full_scale, self._lost = full_scale, False
        try:
            self._task = ni.Task()
        except ni.errors.Error as error:
            raise RigError(f"NI's own DAQmx driver must be installed too: {error}") from None
        try:
            self._task.ai_channels.add_ai_voltage_chan(channels, min_val=-full_scale, max_val=full_scale)
            if self._task.number_of_channels != len(CHANNELS):
                raise RigError(
                    f"{channels!r} names {self._task.number_of_channels} inputs; the rig needs 5: "
                    f"{', '.join(CHANNELS)}."
                )
            continuous = ni.constants.AcquisitionType.CONTINUOUS
            self._task.timing.cfg_samp_clk_timing(rate, sample_mode=continuous, samps_per_chan=round(4 * rate))
            self.rate = float(self._task.timing.samp_clk_rate)  # the device rounds the rate that was asked for
            self._task.start()
        except (ni.errors.Error, RigError) as error:
            self._task.close()
            raise RigError(f"The NI device cannot be set up: {error}") from None

    def read(self) -> Block | None:
        try:
            try:
                samples = self._task.read(number_of_samples_per_channel=round(BLOCK * self.rate), timeout=0.2)
            except self._ni.errors.DaqError as error:
                if error.error_code not in (_OVERWRITTEN, _NOT_YET):
                    raise
                self._lost = True  # a read that timed out may have taken part of a block with it
                if error.error_code == _OVERWRITTEN:
                    self._task.stop()
                    self._task.start()
                return None
        except self._ni.errors.Error as error:
            raise RigError(f"The NI device failed: {error}") from None
        block, self._lost = Block(np.array(samples, np.float32).T, self._lost), False
        return block

    def close(self) -> None:
        self._task.close()
