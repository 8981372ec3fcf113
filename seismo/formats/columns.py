"""What a column's heading may say: its name in several spellings, and its unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from seismo.records import GRAVITY

FOOT = 0.3048
# Each unit, without punctuation, and its size in SI.
Units = Mapping[str, float]
PURE: Units = {}
LENGTH: Units = {"m": 1, "meters": 1, "metres": 1, "cm": 0.01, "mm": 1e-3, "km": 1e3, "ft": FOOT, "feet": FOOT}
TIME: Units = {"s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "μs": 1e-6}
FREQUENCY: Units = {"hz": 1, "1s": 1, "khz": 1e3}
SPEED: Units = {
    f"{length}{per}": LENGTH[length] for length in ("m", "km", "cm", "ft") for per in ("s", "sec", "s1", "ps", "pers")
} | {"fps": FOOT}
SLOWNESS: Units = {"sm": 1, "skm": 1e-3, "msm": 1e-3, "sft": 1 / FOOT}
DENSITY: Units = {"kgm3": 1, "knm3": 1e3 / GRAVITY, "pcf": 16.018463, "lbft3": 16.018463} | dict.fromkeys(
    ("gcm3", "gcc", "gmcc", "tm3", "mgm3"), 1e3
)
ACCELERATION: Units = {"g": GRAVITY, "gal": 0.01, "cms2": 0.01, "ms2": 1, "mss": 1, "cmss": 0.01, "fts2": FOOT}
PERCENT: Units = {"%": 1, "percent": 1, "pct": 1}
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")


def _bare(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    return "".join(c for c in decomposed if c.isalnum() or c == "%")


@dataclass(frozen=True, eq=False)
class Column:
    """A column that a table may have. `spellings` are blank-separated; `units` is None for text."""

    name: str
    spellings: str = ""
    units: Units | None = None

    @cached_property
    def names(self) -> frozenset[str]:
        """Every spelling, without punctuation or letter case."""
        return frozenset(map(_bare, [self.name, *self.spellings.split()]))

    def unit_in(self, heading: str) -> str | None:
        """The unit in a heading that names this column, "" if it has none, or None if it names another."""
        heading = unicodedata.normalize("NFKC", heading)
        if _bare(_BRACKETS.sub("", heading)) in self.names:
            bracketed = _BRACKETS.findall(heading)
            unit = _bare(bracketed[-1]) if bracketed and self.units else ""
            return "" if unit in self.names else unit
        # A unit without brackets, as in frequency_Hz or "Vs, m/s".
        for gap in re.finditer(r"[\s_,/-]+(?:in\s+)?", heading):
            if _bare(heading[: gap.start()]) in self.names and _bare(heading[gap.end() :]) in (self.units or ()):
                return _bare(heading[gap.end() :])
        return None

    def unit_alone(self, cell: str) -> str | None:
        """The unit in a cell of a row of units."""
        return _bare(cell) if _bare(cell) in (self.units or ()) else None


def recognise(headings: Sequence[str], columns: Sequence[Column]) -> list[tuple[Column, str, int]]:
    """Each heading that names a column: the column, the unit and the position."""
    found = []
    for at, heading in enumerate(headings):
        if 0 < len(heading) < 80:
            matches = ((column, column.unit_in(heading)) for column in columns)
            found += [(column, unit, at) for column, unit in matches if unit is not None][:1]
    return found
