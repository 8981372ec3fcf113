"""SEG-2, the format of most engineering seismographs, through ObsPy."""

import io
import re
import struct
from typing import Any

import numpy as np

from seismo.checks import Floats
from seismo.formats.columns import FOOT
from seismo.formats.source import Source
from seismo.formats.traces import along_line, gather, library_faults
from seismo.records import Record

_SAMPLE_BYTES = {1: 2, 2: 4, 3: 2.5, 4: 4, 5: 8}
_UNITS = {"METERS": 1.0, "METER": 1.0, "METRES": 1.0, "FEET": FOOT, "INCHES": FOOT / 12, "CENTIMETERS": 0.01}


def is_seg2(source: Source) -> bool:
    """Whether the file begins with SEG-2's mark, in either byte order."""
    return source.data[:2] in (b"\x55\x3a", b"\x3a\x55") and 0 in source.data[2:4]


def _check_whole(source: Source) -> None:
    """ObsPy returns a cut-off last trace as a short one, without a word."""
    order, data = "<" if source.data[0] == 0x55 else ">", source.data
    (count,) = struct.unpack_from(f"{order}H", data, 6)
    total = 0.0
    for trace, pointer in enumerate(struct.unpack_from(f"{order}{count}L", data, 32), 1):
        end = pointer + 32.0
        if end <= len(data):
            header, _, samples, code = struct.unpack_from(f"{order}HLLB", data, pointer + 2)
            end = pointer + header + samples * _SAMPLE_BYTES.get(code, 0)
        if end > len(data):
            raise source.fault(f"it is truncated in trace {trace} of {count}.")
        total += end - pointer
    if total > len(data):
        raise source.fault("it is damaged: its traces overlap.")


def _numbers(header: Any, key: str) -> list[float]:
    text = str(header.get(key, ""))
    # "2,5" is a decimal comma, but "2.5,0.0" is a list.
    text = text.replace(",", " " if "." in text or text.count(",") > len(text.split()) else ".")
    return [float(number) for number in re.findall(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", text)]


def _locations(headers: list[Any], key: str, unit: float) -> Floats | None:
    places = [_numbers(header, key) for header in headers]
    return np.array([[*place, 0.0][:2] for place in places]) * unit if all(places) else None


def read_seg2(source: Source) -> list[Record]:
    """The file's one shot."""
    from obspy.io.seg2.seg2 import SEG2  # slow to import

    with library_faults(source, "SEG-2"):
        _check_whole(source)
        # The date is not needed, and ObsPy fails on those that are month-first or numeric.
        stream = SEG2().read_file(io.BytesIO(source.data.replace(b"ACQUISITION_DATE", b"ACQUISITION_DAY_")))
        headers = [trace.stats.seg2 for trace in stream]
        unit_name = str(headers[0].get("UNITS", "")).upper()
        unit = _UNITS.get(unit_name, 1.0)
        shots = _locations(headers, "SOURCE_LOCATION", unit)
        if shots is not None and np.ptp(shots, axis=0).any():
            source.note("its traces disagree on the source position, so it was not used.")
            shots = None
        receivers, shot = along_line(
            source, _locations(headers, "RECEIVER_LOCATION", unit), None if shots is None else shots[0]
        )
        if receivers is not None and unit_name not in _UNITS:
            source.note("it names no unit of length; positions were taken as metres.")
        stacks = [max([*_numbers(header, "STACK"), 1.0]) for header in headers]
        traces = [trace.data * (trace.stats.calib / stack) for trace, stack in zip(stream, stacks, strict=True)]
        delays = [[*_numbers(header, "DELAY"), 0.0][0] for header in headers]
        return [
            gather(source, traces, [trace.stats.delta for trace in stream], delays, receivers=receivers, source=shot)
        ]
