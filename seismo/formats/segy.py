"""SEG-Y and Seismic Unix, in either byte order, through ObsPy."""

import io
import struct
from typing import Any

import numpy as np

from seismo.formats.columns import FOOT
from seismo.formats.source import Source
from seismo.formats.traces import along_line, gather, library_faults
from seismo.records import Record

_SAMPLE_BYTES = {1: 4, 2: 4, 3: 2, 5: 4, 8: 1}
_OFFSET = "distance_from_center_of_the_source_point_to_the_center_of_the_receiver_group"


def _segy_order(data: bytes) -> str:
    """The byte order in which the binary header makes sense, or ""."""
    for order in "><" if len(data) >= 3600 else "":
        interval, _, samples, _, code = struct.unpack_from(f"{order}5H", data, 3216)
        if code in _SAMPLE_BYTES and (samples or interval) and data[3300:3500].count(0) > 100:
            return order
    return ""


def _su_order(data: bytes) -> str:
    """The byte order in which the first trace header makes sense, or "". SU has no mark of its own."""
    fits = {}
    for order in "><" if len(data) > 240 and data[:240].count(0) > 80 else "":
        samples, interval = struct.unpack_from(f"{order}2H", data, 114)
        size = 240 + 4 * samples
        repeats = data[size + 114 : size + 118] == data[114:118]
        if samples >= 8 and interval and (repeats or len(data) == size):
            fits[order] = (len(data) % size == 0, interval % 5 == 0, -interval)
    return max(fits, key=lambda order: fits[order], default="")


def is_segy(source: Source) -> bool:
    """Whether the file is SEG-Y or SU."""
    return bool(_segy_order(source.data) or _su_order(source.data))


def _scaled(value: float, scalar: int) -> float:
    return value / -scalar if scalar < 0 else value * (scalar or 1)


def _shot(source: Source, traces: list[Any], interval: float, unit: float, times_scaled: bool) -> Record:
    headers = [trace.header for trace in traces]
    places = unit * np.array(
        [
            [
                _scaled(getattr(h, f"{what}_coordinate_{axis}"), h.scalar_to_be_applied_to_all_coordinates)
                for axis in "xy"
            ]
            for h in headers
            for what in ("group", "source")
        ]
    )
    receivers = places[::2]
    shot = places[1]
    offsets = unit * np.array([getattr(h, _OFFSET) for h in headers], dtype=float)
    usable = (
        headers[0].coordinate_units in (0, 1)
        and np.any(receivers - shot)
        and (len(traces) == 1 or np.ptp(receivers, axis=0).any())
    )
    if not usable:
        source.note(
            f"its headers give no coordinates in metres or feet{'; their offsets were used' * bool(offsets.any())}."
        )
        receivers, shot = np.column_stack([offsets, 0 * offsets]), np.zeros(2)
    line, position = along_line(source, receivers if usable or offsets.any() else None, shot)
    delays = [_scaled(h.delay_recording_time, h.scalar_to_be_applied_to_times * times_scaled) / 1e3 for h in headers]
    intervals = [(h.sample_interval_in_ms_for_this_trace or interval) / 1e6 for h in headers]
    return gather(source, [trace.data for trace in traces], intervals, delays, receivers=line, source=position)


def _check_whole(source: Source, order: str, start: int, sample_bytes: int) -> None:
    """ObsPy drops a trace whose header is cut off, without a word."""
    trace = 0
    while start < len(source.data):
        trace += 1
        samples = struct.unpack_from(f"{order}H", source.data, start + 114)[0] if start + 240 <= len(source.data) else 1
        start += 240 + samples * sample_bytes
    if start > len(source.data) or not trace:
        raise source.fault(f"it is truncated in trace {max(trace, 1)}.")


def read_segy(source: Source) -> list[Record]:
    """A record for each shot in the file."""
    from obspy.io.segy.segy import SEGYFile, SUFile  # slow to import

    order = _segy_order(source.data)
    with library_faults(source, "SEG-Y" if order else "SU"):
        if order:
            _check_whole(source, order, 3600, _SAMPLE_BYTES[struct.unpack_from(f"{order}H", source.data, 3224)[0]])
            file = SEGYFile(io.BytesIO(source.data), endian=order)
            binary = file.binary_file_header
            unit = FOOT if binary.measurement_system == 2 else 1.0
            common = binary.sample_interval_in_microseconds, unit, binary.seg_y_format_revision_number > 0
        else:
            _check_whole(source, _su_order(source.data), 0, 4)
            file = SUFile(io.BytesIO(source.data), endian=_su_order(source.data))
            common = (0, 1.0, False)
        shots: dict[tuple[int, ...], list[Any]] = {}
        for trace in file.traces:
            h = trace.header
            if h.trace_identification_code not in range(4, 9):  # time breaks, sweeps and the like
                shots.setdefault(
                    (h.original_field_record_number, h.source_coordinate_x, h.source_coordinate_y), []
                ).append(trace)
        groups = list(shots.values())
        if len({key[1:] for key in shots}) == 1 and all(len(group) == 1 for group in groups):
            groups = [[group[0] for group in groups]]  # some programs number each trace as a record
        if not groups:
            raise source.fault("it holds no seismic traces.")
        records = [_shot(source, group, *common) for group in groups]
    return records if len(records) == 1 else [r.replace(name=f"{r.name}, shot {n}") for n, r in enumerate(records, 1)]
