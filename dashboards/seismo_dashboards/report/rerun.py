"""What a report holds so that its numbers can be computed again: files, and commands."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from seismo.formats.curves import curve_bytes
from seismo.formats.picks import picks_bytes
from seismo.formats.profiles import profile_bytes, profile_columns
from seismo.formats.table import write_table
from seismo.inversion.inputs import Settings
from seismo.inversion.run import Inversion
from seismo_dashboards.state import State

_FLAGS = {"vs_bounds": "--vs", "poisson_bounds": "--poisson", "qs": "--q"}


def attachments(state: State) -> dict[str, bytes]:
    """The files from which the numbers can be computed again."""
    columns: dict[str, Any] = profile_columns(state.profile)
    if state.soils:
        for heading, name in ("soil", "kind"), ("fines", "fines"), ("e_min", "e_min"):
            columns[heading] = [getattr(soil, name) for soil in state.soils]
    made, found = {"profile.csv": write_table(columns)}, state.inversion
    if (curve := state.reported_curve) is not None:
        made["curve.csv"] = curve_bytes(curve)
    if (picks := (found and found.observations.picks) or state.picks) is not None:
        made["picks.csv"] = picks_bytes(picks)
    if found is not None and found.settings.start is not None:
        made["start.csv"] = profile_bytes(found.settings.start)
    if state.strength_curve is not None:
        made["strength.csv"] = write_table(
            {"g_n": state.strength_curve.modulus, "strength": state.strength_curve.strength}
        )
    return made


def _invert_words(found: Inversion) -> Iterator[str]:
    yield "seismo invert curve.csv"
    for item in fields(Settings):
        value = getattr(found.settings, item.name)
        flag = _FLAGS.get(item.name, f"--{item.name.replace('_', '-')}")
        if value == item.default and item.name != "seed":
            continue
        if isinstance(value, bool):
            yield flag if value else f"--no-{flag[2:]}"
        elif item.name == "start":
            yield "--start start.csv"
        else:
            groups = value if item.name.endswith("bounds") else [value if isinstance(value, tuple) else (value,)]
            yield from (f"{flag} {','.join(map(repr, group))}" for group in groups)
    if found.observations.picks is not None:
        yield "--picks picks.csv"
    if found.observations.predominant_frequency is not None:
        yield f"--predominant-frequency {found.observations.predominant_frequency!r}"


def commands(state: State) -> list[str]:
    """The command lines that compute the report's numbers from the attachments."""
    lines = ["seismo forward profile.csv"]
    if state.inversion is not None:
        lines.append(" ".join(_invert_words(state.inversion)))
    if state.assessed:
        options = " ".join(f"--{name.replace('_', '-')} {value!r}" for name, value in vars(state.scenario).items())
        own = " --strength-curve strength.csv" * (state.strength_curve is not None)
        lines.append(f"seismo liquefaction profile.csv {options} --method {state.method}{own}")
    return lines
