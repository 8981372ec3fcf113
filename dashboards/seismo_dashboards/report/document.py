"""The report's text: what was measured, what was done, what was found, and what it rests on."""

import base64
import hashlib
import platform
from collections.abc import Iterator, Mapping
from dataclasses import fields
from html import escape
from importlib.metadata import version
from typing import Any

import numpy as np

from seismo.errors import InputError
from seismo.formats.curves import curve_bytes
from seismo.formats.picks import picks_bytes
from seismo.formats.profiles import profile_bytes, profile_columns
from seismo.formats.table import write_table
from seismo.hazard.liquefaction import METHODS, SAND_OR_CLAY
from seismo.hazard.scenario import OWN_FIT, Soil
from seismo.inversion.appraisal import predict
from seismo.inversion.inputs import Settings
from seismo.inversion.refraction import invert_refraction
from seismo.inversion.run import Inversion
from seismo.project.review import now
from seismo.project.summary import Summary
from seismo.version import __version__
from seismo_dashboards import assessments
from seismo_dashboards.parts import findings, text
from seismo_dashboards.parts.style import asset
from seismo_dashboards.report import figures
from seismo_dashboards.state import State
from seismo_dashboards.workspace import Contents

_LIMITS = (
    "The ground is taken as flat, uniform, isotropic layers. Surface waves average over the length of the array.",
    (
        "Many profiles fit one curve. The interval holds the data's errors and the choice of layers, "
        "but not wrong mode labels or ground that changes along the line."
    ),
    "Density and Q are assumed, not measured, unless the settings say otherwise.",
    (
        "Liquefaction is a screening for level ground of young, uncemented soil. It does not replace borings, "
        "and says nothing of settlement or lateral spread."
    ),
)
_FLAGS = {"vs_bounds": "--vs", "poisson_bounds": "--poisson", "qs": "--q"}


def _section(heading: str, *parts: str) -> str:
    return f"<h2>{escape(heading)}</h2>{''.join(parts)}"


def _attachments(state: State) -> dict[str, bytes]:
    """The files from which the numbers can be computed again."""
    made, found = {"profile.csv": profile_bytes(state.profile)}, state.inversion
    if (curve := state.curve if found is None else found.observations.curve) is not None:
        made["curve.csv"] = curve_bytes(curve)
    if (picks := (found and found.observations.picks) or state.picks) is not None:
        made["picks.csv"] = picks_bytes(picks)
    if found is not None and found.settings.start is not None:
        made["start.csv"] = profile_bytes(found.settings.start)
    if state.soils:
        soils = {
            heading: [getattr(soil, name) for soil in state.soils]
            for heading, name in (("soil", "kind"), ("fines", "fines"), ("e_min", "e_min"))
        }
        made["profile.csv"] = write_table({**profile_columns(state.profile), **soils})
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


def _commands(state: State) -> list[str]:
    commands = ["seismo forward profile.csv"]
    if state.inversion is not None:
        commands.append(" ".join(_invert_words(state.inversion)))
    if state.assessed:
        options = " ".join(f"--{name.replace('_', '-')} {value!r}" for name, value in vars(state.scenario).items())
        own = " --strength-curve strength.csv" * (state.strength_curve is not None)
        commands.append(f"seismo liquefaction profile.csv {options} --method {state.method}{own}")
    return commands


def _profile(state: State) -> str:
    profile = state.profile
    found = state.inversion
    soils = state.soils or (Soil(),) * state.profile.layers
    columns = (
        profile.top,
        np.append(profile.thickness, np.inf),
        profile.vs,
        profile.vp,
        profile.poisson.round(3),
        profile.density,
        profile.qs,
    )
    described = [
        f"{soil.kind}, {soil.fines:g} % fines, e_min {soil.e_min:g}" if state.soils else "not given" for soil in soils
    ]
    rows = zip(range(1, profile.layers + 1), *columns, described, strict=True)
    if found is None:
        origin = text.paragraph(
            "This profile does not come from an inversion in this project, and has no uncertainty.", "warning"
        )
    elif profile == found.profile:
        origin = text.paragraph("This profile is the inversion's best fit.")
    else:
        origin = text.paragraph(
            "This profile, which the liquefaction assessment uses, is not the inversion's best fit.", "warning"
        )
    return _section(
        "Profile",
        text.paragraph(f"Vs30 {profile.vs30:.0f} m/s; site period {profile.site_period:.3f} s", "heading"),
        origin,
        findings.of_site_class(profile.vs30, False),
        text.table(("Layer", "Top (m)", "Thickness (m)", "Vs (m/s)", "Vp (m/s)", "ν", "ρ (kg/m³)", "Q", "Soil"), rows),
    )


def _fit(state: State) -> str:
    found = state.inversion
    curve = state.curve if found is None else found.observations.curve
    drawn = []
    words = ""
    if curve is not None:
        predictions = {"the project's profile": predict(state.profile, curve)} | (
            {"best fit": found.prediction} if found else {}
        )
        drawn.append(figures.fit(curve, predictions))
        own = predictions["the project's profile"].relative_rms
        words = text.paragraph(f"The project's profile misses {curve.label} by {own:.1%} relative RMS.")
    drawn.append(figures.profiles(state.profile, found, state.log))
    return _section(
        "Inversion" if found else "Fit",
        findings.of_inversion(found) if found else "",
        words,
        f'<div class="figures">{"".join(drawn)}</div>',
    )


def _liquefaction(state: State) -> str:
    if not state.assessed:
        return _section("Liquefaction", text.paragraph("Not assessed."))
    scenario = state.scenario
    every = assessments.by_method(state)
    ensemble = assessments.ensemble_of(state)
    spread = (
        assessments.spread(ensemble, state.profile, scenario, state.method, state.soils, state.strength_curve)
        if ensemble
        else None
    )
    shaking = (
        f"Peak acceleration {scenario.pga:.3g} g, magnitude {scenario.magnitude:g}, "
        f"water table at {scenario.water_table:g} m, K₀ {scenario.k0:g}."
    )
    return _section(
        "Liquefaction",
        text.paragraph(shaking),
        findings.of_liquefaction(list(every.values()), assessments.titles(state)),
        findings.of_spread(spread, METHODS[state.method].title) if spread else "",
        text.warnings(
            [
                SAND_OR_CLAY + " Every layer was taken as clean sand." * (not state.soils),
                f"The G_N curve is {OWN_FIT}." * (state.strength_curve is None),
            ]
        ),
        text.warnings(f"{METHODS[name].title}: {warning}" for name, each in every.items() for warning in each.warnings),
        text.warnings([assessments.unresolved(state)]),
        figures.safety(every, spread),
    )


def _first_arrivals(state: State) -> str:
    if state.picks is None:
        return ""
    heading = f"First arrivals of {state.picks_wave.upper()} waves{' (simulated)' * state.picks.simulated}"
    try:
        found = invert_refraction(state.picks)
    except InputError as error:
        return _section(heading, text.paragraph(str(error), "warning"))
    return _section(heading, text.warnings(found.warnings), figures.refraction(found))


def _survey(state: State) -> str:
    if not state.survey:
        return ""
    summary = Summary(state.survey, state.scenario, state.method, curve=state.strength_curve)
    columns, scenario = summary.columns(), state.scenario
    shown = {
        "site": "Site",
        "chainage": "Chainage (m)",
        "vs30": "Vs30 (m/s)",
        "relative_rms": "Misfit (ratio)",
        "resolved_depth": "Resolved to (m)",
    }
    shown |= {"liquefiable_thickness": "F_L ≤ 1 (m)", "lpi": "LPI", "error": "Fault"}
    words = (
        f"Best fits without uncertainty. Liquefaction by {max(columns['method'])}, as clean sand, at "
        f"{scenario.pga:.3g} g and magnitude {scenario.magnitude:g}, "
        f"with water at {scenario.water_table:g} m unless a site gives its own."
    )
    table = text.table(list(shown.values()), zip(*(columns[name] for name in shown), strict=True))
    return _section(
        f"Survey{' (simulated)' * any(columns['simulated'])}", text.paragraph(words), figures.section(summary), table
    )


def _review(contents: Contents) -> str:
    names = {item.id: item.name for item in contents.versions.values()}
    rows = [
        (item.name, item.author, item.created[:16].replace("T", " "), item.profile.layers, item.profile.vs30)
        for item in contents.versions.values()
    ]
    comments = [findings.of_comment(comment, names.get(comment.version, "?")) for comment in contents.comments.values()]
    versions = (
        text.table(("Version", "By", "Kept (UTC)", "Layers", "Vs30 (m/s)"), rows)
        if rows
        else text.paragraph("No versions were kept.")
    )
    return _section("Versions and comments", versions, *comments)


def _data(state: State) -> str:
    made = _attachments(state)
    rows = [(record.label, record.checksum or "made by Seismo") for record in state.records]
    rows += [(name, hashlib.sha256(data).hexdigest()) for name, data in made.items()]
    links = " · ".join(
        f'<a download="{name}" href="data:text/csv;base64,{base64.b64encode(data).decode()}">{name}</a>'
        for name, data in made.items()
    )
    layouts = [
        (
            r.label,
            r.channels,
            r.dt or np.nan,
            r.delay,
            np.nan if r.source is None else r.source,
            "unknown" if r.receivers is None else f"{r.receivers[0]:g} to {r.receivers[-1]:g}",
        )
        for r in state.records
    ]
    processing = (
        f"Processing: {state.imaging}, {state.image_band} Hz, {state.image_velocities} m/s, {state.conditioning}."
    )
    software = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    cut_short = state.inversion is not None and not state.inversion.complete
    return _section(
        "Data, settings and software",
        text.table(("File", "SHA-256"), rows),
        text.table(("Record", "Channels", "Interval (s)", "Delay (s)", "Source (m)", "Receivers (m)"), layouts)
        + text.paragraph(processing)
        if layouts
        else "",
        f'<p class="screen">This file holds {links}.</p>',
        text.paragraph(
            "With those files, these commands give the same numbers"
            + ", except that the inversion was cancelled early" * cut_short
            + ":"
        ),
        f"<pre>{escape(chr(10).join(_commands(state)))}</pre>",
        text.paragraph(f"Seismo {__version__} on Python {platform.python_version()}, with {software}."),
    )


def report(stored: Mapping[str, Any], name: str = "The project") -> str:
    """The report on a project's stored values."""
    contents = Contents(stored, name)
    state = State(**contents.values)
    used = [
        state.curve,
        state.inversion and state.inversion.observations.curve,
        state.picks,
        *state.records,
        *(r.curve for r in state.survey),
    ]
    body = (
        f"<h1>{escape(state.title)}</h1>",
        text.paragraph(f"Written by Seismo {__version__} on {now()[:10]}.", "quiet"),
        text.paragraph(
            "This project holds simulated data." * any(item is not None and item.simulated for item in used), "error"
        ),
        *(part(state) for part in (_profile, _fit, _liquefaction, _first_arrivals, _survey)),
        _review(contents),
        _section("Assumptions and limits", *map(text.paragraph, _LIMITS)),
        _data(state),
    )
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    head = (
        '<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
        f'content="{policy}"><title>{escape(state.title)}</title>'
    )
    return (
        "<!doctype html>\n<html "
        f'lang="en"><head>{head}<style>{asset("report.css")}</style></head><body>{"".join(body)}</body></html>\n'
    )
