"""What the readers of binary records share: ObsPy's faults made plain, and coordinates made a line."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from seismo.checks import Floats
from seismo.errors import SeismoError
from seismo.formats.source import Source, quietly
from seismo.records import Record


@contextmanager
def library_faults(source: Source, form: str) -> Iterator[None]:
    """Turn whatever a library raises on a bad file into an error that names the file."""
    try:
        with quietly(), np.errstate(all="ignore"):
            yield
    except SeismoError:
        raise
    except Exception as error:  # parsers raise every kind, from struct.error to KeyError
        detail = " ".join(str(error).split())[:120]
        raise source.fault(f"this {form} file is truncated or damaged ({type(error).__name__}: {detail}).") from None


def along_line(source: Source, receivers: Floats | None, shot: Floats | None) -> tuple[Floats | None, float | None]:
    """Positions along the line from (x, y) coordinates; None for those that the headers do not really give."""
    if receivers is None or not np.isfinite(receivers).all():
        return None, None
    if len(receivers) > 1 and not np.ptp(receivers, axis=0).any():
        source.note("every receiver has the same position in its headers, so they were not used.")
        return None, None
    if shot is not None and not np.isfinite(shot).all():
        shot = None
    if len(np.unique(receivers, axis=0)) < len(receivers):
        source.note("some receivers share a position in its headers; check the geometry.")
    if not np.ptp(receivers[:, 1]) and (shot is None or shot[1] == receivers[0, 1]):
        return receivers[:, 0], None if shot is None else float(shot[0])
    # From map coordinates, keep each true distance to the source, signed by its side.
    origin = receivers[0] if shot is None else shot
    ahead = receivers[np.linalg.norm(receivers - receivers[0], axis=1).argmax()] - receivers[0]
    distance = np.copysign(np.linalg.norm(receivers - origin, axis=1), (receivers - origin) @ ahead)
    return distance - distance[0], None if shot is None else -float(distance[0])


def gather(
    source: Source, traces: Sequence[Floats], intervals: Sequence[float], delays: Sequence[float], /, **fields: Any
) -> Record:
    """A record of the time that all the traces cover. `delays` are their first samples' times, s."""
    if not np.allclose(intervals, intervals[0], rtol=1e-6, atol=0) or not intervals[0] > 0:
        raise source.fault(
            f"its channels must share one sample interval; got {min(intervals):g} to {max(intervals):g} s."
        )
    skips = [round((max(delays) - delay) / intervals[0]) for delay in delays]
    length = min(len(trace) - skip for trace, skip in zip(traces, skips, strict=True))
    if length < 8:
        raise source.fault("its channels have fewer than 8 samples at the same times.")
    if any(len(trace) != length for trace in traces):
        source.note("its channels cover different times; only the time common to all was kept.")
    samples = np.array([trace[skip : skip + length] for trace, skip in zip(traces, skips, strict=True)], dtype=float)
    return Record(samples, intervals[0], name=source.name, delay=fields.pop("delay", max(delays)), **fields)
