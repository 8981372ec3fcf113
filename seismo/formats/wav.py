"""WAV files, a channel for each sensor."""

import io
import struct

import numpy as np

from seismo.formats.source import Source
from seismo.formats.traces import library_faults
from seismo.records import Record


def is_wav(source: Source) -> bool:
    """Whether the file is a RIFF container of sound."""
    return source.data[:4] == b"RIFF" and source.data[8:12] == b"WAVE"


def read_wav(source: Source) -> list[Record]:
    """One record, with full scale as 1."""
    from scipy.io import wavfile  # slow to import

    (size,) = struct.unpack_from("<L", source.data, 4)
    if len(source.data) < size + 8 < 2**31:  # a recorder that streams leaves the size at its maximum
        raise source.fault(f"it is truncated: {len(source.data)} of {size + 8} bytes are there.")
    with library_faults(source, "WAV"):
        rate, samples = wavfile.read(io.BytesIO(source.data))
        values = samples.reshape(len(samples), -1).T.astype(float)
        if samples.dtype.kind in "iu":
            values = (values - 128) / 128 if samples.dtype == np.uint8 else values / (np.iinfo(samples.dtype).max + 1)
        return [Record(values, 1 / rate, name=source.name)]
