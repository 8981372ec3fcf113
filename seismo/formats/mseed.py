"""miniSEED, through ObsPy. It holds neither positions nor a trigger time."""

import io
import re
from itertools import pairwise

from seismo.formats.source import Source
from seismo.formats.traces import gather, library_faults
from seismo.records import Record


def is_mseed(source: Source) -> bool:
    """Whether the file begins with a data record's sequence number and quality code."""
    return re.match(rb"[\d \0]{6}[DRQM][ \0]", source.data) is not None and 0 in source.data[20:64]


def read_mseed(source: Source) -> list[Record]:
    """One record with a channel for each trace, in order of their names."""
    from obspy.io.mseed.core import _read_mseed  # slow to import; obspy.read would try to unpack archives

    with library_faults(source, "miniSEED"):
        stream = _read_mseed(io.BytesIO(source.data))
        if not stream or len(source.data) % min(trace.stats.mseed.record_length for trace in stream):
            raise source.fault("it is truncated in its last record.")
        stream.merge(-1)
        # Station 2 comes before station 10.
        traces = sorted(stream, key=lambda t: re.sub(r"\d+", lambda digits: digits[0].zfill(8), t.id))
        for earlier, later in pairwise(traces):
            if earlier.id == later.id:
                raise source.fault(f"channel {earlier.id} has a gap or an overlap at {earlier.stats.endtime}.")
        source.note(
            "miniSEED has no trigger, so time counts from the first common sample. Channels: "
            f"{traces[0].id} to {traces[-1].id}."
        )
        delays = [trace.stats.starttime - traces[0].stats.starttime for trace in traces]
        return [gather(source, [t.data for t in traces], [t.stats.delta for t in traces], delays, delay=0.0)]
