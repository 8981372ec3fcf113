"""The sites of a survey: the manifest that lists them, and what was found at each."""

import fnmatch
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Protocol

import numpy as np

from seismo.curves import Curve
from seismo.errors import FormatError, InputError
from seismo.formats import columns as units
from seismo.formats.columns import Column
from seismo.formats.source import File, Hints, Source, opened
from seismo.formats.table import Layout, read_table
from seismo.profile import Profile

_NUMBERS = ("chainage", "x", "y", "longitude", "latitude", "dt", "spacing", "offset", "water_table")
_DEGREES = dict.fromkeys(("deg", "degrees"), 1.0)
_MANIFEST = Layout(
    "a manifest",
    (
        Column("site", "name id sitename siteid station 地点 地点名"),
        Column("chainage", "distance position 距離程", units.LENGTH),
        Column("x", "easting", units.LENGTH),
        Column("y", "northing", units.LENGTH),
        Column("longitude", "lon long lng 経度", _DEGREES),
        Column("latitude", "lat 緯度", _DEGREES),
        Column("curve", "curvefile file path"),
        Column("records", "record recordfiles shots"),
        Column("item", "window"),
        Column("dt", "", units.TIME),
        Column("spacing", "", units.LENGTH),
        Column("offset", "", units.LENGTH),
        Column("water_table", "gwt watertabledepth 地下水位", units.LENGTH),
    ),
    (("chainage", "x", "longitude"), ("curve", "records")),
)


@dataclass(frozen=True)
class Site:
    """One row of a manifest; NaN or empty where it says nothing. `fault` is what is wrong with the row."""

    name: str
    chainage: float = np.nan
    x: float = np.nan
    y: float = np.nan
    longitude: float = np.nan
    latitude: float = np.nan
    curve: str = ""
    records: str = ""
    item: str = ""
    dt: float = np.nan
    spacing: float = np.nan
    offset: float = np.nan
    water_table: float = np.nan
    fault: str = ""


@dataclass(frozen=True, eq=False)
class SiteResult:
    """A site's curve and best profile, or the `error` that stopped it."""

    site: Site
    curve: Curve | None = None
    profile: Profile | None = None
    relative_rms: float = np.nan
    resolved_depth: float = np.nan
    vs30_interval: tuple[float, float] = (np.nan, np.nan)
    warnings: tuple[str, ...] = ()
    error: str = ""


def _row_fault(site: Site) -> str:
    if bool(site.curve) == bool(site.records):
        return "give either a curve or records"
    placed = np.isfinite([site.chainage, site.x + site.y, site.longitude + site.latitude])
    if not placed.any():
        return "give a chainage, or x and y, or longitude and latitude"
    if abs(site.longitude) > 180 or abs(site.latitude) > 90:
        return "longitude must be within ±180° and latitude within ±90°"
    return "the water table must be at least 0 m deep" if site.water_table < 0 else ""


def read_manifest(file: File) -> tuple[Site, ...]:
    """The sites in a CSV or xlsx manifest. A bad row becomes a site with a `fault`, so that the rest can run."""
    with opened(file) as source:
        source.require_small()
        table, sites = read_table(source, _MANIFEST), []
        if source.encoding in ("cp932", "cp1252") and not source.data.startswith(b"PK"):
            source.note(
                f"it is not UTF-8, and was read as {source.encoding}; if names look wrong, set the option 'encoding'."
            )
        for number, row in enumerate(table.rows, 1):
            one = table.only(row)
            text = {name: one.text(name)[0] for name in ("curve", "records", "item")}
            name = one.text("site")[0] or f"site {number}"
            try:
                site = Site(name, **text, **{key: float(one.numbers(key, np.nan)[0]) for key in _NUMBERS})  # type: ignore[arg-type]
                if fault := _row_fault(site):
                    raise source.fault(f"{fault}.", row[0])
            except FormatError as error:
                site = Site(name, fault=str(error))
            sites.append(site)
        return tuple(sites)


class Files(Protocol):
    """Where a manifest's files come from."""

    def matching(self, pattern: str, hints: Hints) -> list[Source]:
        """The files that a name, a folder or a pattern with * stands for."""


@dataclass(frozen=True)
class Folder:
    """Files on disk, relative to the manifest's folder."""

    root: Path

    def matching(self, pattern: str, hints: Hints) -> list[Source]:
        path = self.root / pattern
        if path.is_dir():
            paths = [child for child in path.iterdir() if child.is_file() and not child.name.startswith(".")]
        elif path.exists() or not any(mark in pattern for mark in "*?["):
            paths = [path]
        else:
            paths = list(Path(path.anchor).glob(str(path.relative_to(path.anchor))))
        return [Source.open(found, hints) for found in sorted(paths)]


@dataclass(frozen=True)
class Uploads:
    """Files given with the manifest, by name. Nothing on disk is ever opened."""

    files: Mapping[str, bytes]

    def matching(self, pattern: str, hints: Hints) -> list[Source]:
        wanted = PurePosixPath(pattern)
        names = [name for name in self.files if f"/{name}".endswith(f"/{wanted}")] or [
            name for name in self.files if fnmatch.fnmatch(f"/{name}", f"*/{wanted}") or f"/{wanted}/" in f"/{name}"
        ]
        # A browser gives only the last part of a dropped file's path.
        names = names or [name for name in self.files if "/" not in name and fnmatch.fnmatch(name, wanted.name)]
        return [Source(PurePosixPath(name).name, self.files[name], hints) for name in sorted(names)]


def site_sources(site: Site, files: Files) -> list[Source]:
    """The files of a site. Several patterns are separated by semicolons or bars."""
    sources = []
    for pattern in filter(None, (part.strip() for part in (site.curve or site.records).replace("|", ";").split(";"))):
        found = files.matching(pattern.replace("\\", "/"), Hints(item=site.item))
        if not found:
            raise InputError(f"No file matches {pattern!r}.")
        sources += found
    return sources
