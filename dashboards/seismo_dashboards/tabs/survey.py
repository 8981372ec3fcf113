"""Survey: many sites along a line."""

from functools import lru_cache
from typing import Any

import numpy as np
from bokeh.models import HoverTool, LinearColorMapper
from bokeh.palettes import RdBu11, Viridis256, interp_palette

from seismo import examples
from seismo.checks import Floats
from seismo.errors import InputError
from seismo.formats.curves import curve_bytes
from seismo.formats.source import Source
from seismo.formats.table import write_table
from seismo.hazard.scenario import Scenario, StrengthCurve
from seismo.project.sites import SiteResult, Uploads, read_manifest
from seismo.project.store import Project
from seismo.project.summary import Summary
from seismo.project.survey import run_survey
from seismo_dashboards.page import View
from seismo_dashboards.parts import colours, common, controls, files, text
from seismo_dashboards.parts.chart import Chart, largest, round_up
from seismo_dashboards.parts.style import column, fill, grid, row
from seismo_dashboards.rooms import Member

_COLOURED = {"vs30": "Vs30 (m/s)", "liquefiable_thickness": "F_L ≤ 1 (m)", "lpi": "LPI"}
_EXPORTS = {"csv": ".csv", "xlsx": ".xlsx", "geojson": ".geojson"}
_CHAINAGE = "Chainage (m)"


def _example_files() -> dict[str, bytes]:
    """A simulated line across a buried channel of loose sand."""
    chainage, base, made = np.arange(0, 240, 20), examples.LOOSE_SAND, {}
    for at, place in enumerate(chainage):
        firmness = 1 - np.exp(-(((place - 120) / 55) ** 2))
        site = base.replace(vs=base.vs * (1 + firmness * np.array([0.55, 0.6, 0.45, 0.25, 0.1])))
        made[f"site{at + 1}.csv"] = curve_bytes(examples.noisy_curve(site, at))
    columns: dict[str, Any] = {
        "site": [f"S{at + 1}" for at in range(chainage.size)],
        "chainage": chainage,
        "x": 0.9 * chainage,
        "y": 40 * np.sin(chainage / 90),
    }
    return made | {"manifest.csv": write_table(columns | {"curve": list(made)})}


@lru_cache(maxsize=4)
def _drawn(
    results: tuple[SiteResult, ...], scenario: Scenario, method: str, curve: StrengthCurve | None
) -> tuple[Summary, dict[str, Any], Floats, Floats, Floats]:
    """The summary, its columns, and both sections on an even grid: chainage, depth and (2, depth, chainage)."""
    summary = Summary(results, scenario, method, curve=curve)
    return summary, summary.columns(), *summary.even_sections()


class Survey(View):
    """Sections and a plan of the sites' results."""

    page: Member
    watches = ("survey", "survey_colour", "scenario", "method", "strength_curve")

    def build(self) -> Any:
        page = self.page
        self._files: dict[str, bytes] = {}
        self._summary = Summary(())
        self.vs = Chart("vs_section", "Vs", _CHAINAGE, common.DEPTH, down=True, fixed="xy")
        self.safety = Chart("safety_section", "Factor of safety", _CHAINAGE, common.DEPTH, down=True, fixed="xy")
        self._vs_colours = self.vs.image("Vs", Viridis256, scale=common.VS)
        self.safety.image("F_L", interp_palette(RdBu11[::-1], 40), 0, 2, scale="F_L (2 or more is blue)")
        self.plan = Chart("plan", "Plan", "East (m)", "North (m)", equal=True)
        self._plan_colours = LinearColorMapper(palette=Viridis256)
        self.plan.points(
            "sites",
            colours.PROFILE,
            size=11,
            fill_color={"field": "value", "transform": self._plan_colours},
            line_width=0.3,
        )
        sites = self.plan.renderer("sites")
        sites.data_source.data = {"x": [], "y": [], "value": [], "site": []}
        self.plan.points("failed", colours.WRONG, "x", 10)
        self.plan.figure.add_tools(
            HoverTool(renderers=[sites], tooltips=[("Site", "@site"), ("Value", "@value{0.0}")], visible=False)
        )
        self._bar = self.plan.colour_bar(self._plan_colours, "")
        for chart in self.vs, self.safety:
            chart.on_tap(page, lambda x, _: self._open(abs(self._summary.chainage() - x)))
        self.plan.on_tap(page, lambda x, y: self._open(np.hypot(*(np.array(self._summary.plan()).T - (x, y)).T)))
        self._note, self._waiting = text.block(), text.block()
        content = fill(
            row(
                controls.select(controls.bound(page, "survey_colour"), "Colour the plan by", _COLOURED),
                files.save_menu(page, "Export…", "survey", _EXPORTS, self._export),
            ),
            grid(
                "v v v p p / f f f t t",
                v=self.vs.figure,
                f=self.safety.figure,
                p=self.plan.figure,
                t=column(self._note, classes="scroll side"),
            ),
        )
        advice = (
            "Drop a manifest with its curves or records on the box above, then run it. "
            "The manifest is a CSV or xlsx with "
            "“manifest” in its name, and the columns site, chainage (or x and y, "
            "or longitude and latitude) and curve (or records)."
        )
        self._either = common.Either(
            content,
            "Screen many sites at once",
            advice,
            controls.button(page, "Try a simulated line", self._example, "primary"),
        )
        top = row(
            files.Dropper(page, self._receive).layout,
            self._waiting,
            controls.button(page, "Run survey", self._run, "primary"),
            classes="tight middle",
        )
        return fill(top, *self._either.parts)

    def _receive(self, dropped: dict[str, bytes]) -> None:
        self._files = {name: data for name, data in self._files.items() if name not in dropped} | dropped
        self._waiting.text = text.paragraph(f"{len(self._files)} files")

    def _example(self) -> None:
        self._receive(_example_files())
        self._run()

    def _run(self) -> None:
        named = [name for name in self._files if "manifest" in name.rpartition("/")[2].lower()]
        if named:
            files.read_asking(self.page, named[-1], self._files[named[-1]], self._start)
        elif tables := [name for name in self._files if name.lower().endswith((".csv", ".xlsx", ".txt"))]:
            self.page.notices.ask(
                "Which file is the manifest?",
                tables,
                lambda name: files.read_asking(self.page, name, self._files[name], self._start),
            )
        else:
            raise InputError("Drop a manifest and the sites' files on the box first.")

    def _start(self, source: Source) -> None:
        sites = read_manifest(source)
        uploads = Uploads(dict(self._files))
        workspace = self.page.room.workspace
        workspace.save_now()
        cache = Project(workspace.library.folder / "projects" / f"{workspace.id}.survey-cache", "The survey's progress")

        def done(results: tuple[SiteResult, ...]) -> None:
            self.state.survey = results or self.state.survey
            if len(results) < len(sites):
                self.page.notices.say(f"Stopped after {len(results)} of {len(sites)} sites. Run it again to resume.")

        self.page.run(lambda monitor: run_survey(sites, uploads, cache=cache, monitor=monitor), done)

    def _export(self, form: str) -> bytes:
        return (
            self._summary.geojson()
            if form == "geojson"
            else write_table(self._summary.columns(), workbook=form == "xlsx")
        )

    def _open(self, distance: Floats) -> None:
        result = self._summary.results[int(np.nan_to_num(distance, nan=np.inf).argmin())]
        if result.profile is None or result.curve is None:
            raise InputError(f"{result.site.name} failed: {result.error}")
        self.state.adopt(result.profile, ())
        self.state.use_curve(result.curve.replace(name=result.site.name))
        fit = f"Vs30 {result.profile.vs30:.0f} m/s, misfit {result.relative_rms:.1%}"
        self.page.notices.say(
            f"{result.site.name} is on the sliders, and its curve is in Explore and Invert: {fit}.", *result.warnings
        )

    def draw(self) -> None:
        state = self.state
        if self._either.show(bool(state.survey)):
            arguments = state.survey, state.scenario, state.method, state.strength_curve
            self.page.compute(self, lambda: _drawn(*arguments), self._draw_results)

    def _draw_results(self, drawn: tuple[Summary, dict[str, Any], Floats, Floats, Floats]) -> None:
        self._summary, columns, along, depth, (vs, safety) = drawn
        state, simulated = self.state, " (simulated)" * any(columns["simulated"])
        self._vs_colours.update(
            low=0 if np.isnan(vs).all() else np.nanmin(vs), high=round_up(np.nanpercentile(np.append(vs, 1.0), 97))
        )
        for chart, name, values in (self.vs, "Vs", vs), (self.safety, "F_L", np.minimum(safety, 2)):
            chart.set_image(name, along, depth, values)
            chart.limit(x=(along[0], along[-1]), y=(0, 30))
        self.vs.retitle(f"Vs, blank where unresolved{simulated}")
        self.safety.retitle(f"F_L at {state.scenario.pga:.3g} g, magnitude {state.scenario.magnitude:g}{simulated}")
        (x, y), value = self._summary.plan(), np.array(columns[state.survey_colour])
        good = np.isfinite(value)
        self._plan_colours.update(low=value[good].min(initial=largest(value)), high=largest(value) + 0.1)
        self.plan.set("sites", x[good], y[good], value=value[good], site=np.array(columns["site"])[good].tolist())
        self.plan.set("frame", *((x, y) if np.isfinite(x + y).any() else ([-1, 1], [-1, 1])))
        self.plan.set("failed", x[~good], y[~good])
        self._bar.title = _COLOURED[state.survey_colour]
        poor = sum("fit is poor" in warnings for warnings in columns["warnings"])
        failed = [
            f"{site} failed: {error}" for site, error in zip(columns["site"], columns["error"], strict=True) if error
        ]
        scenario = (
            f"{max(columns['method'])}, with the Liquefaction tab's scenario: "
            f"water at {state.scenario.water_table:g} m unless the manifest says otherwise."
        )
        self._note.text = (
            text.paragraph(f"{good.sum()} of {good.size} sites inverted{simulated}", "heading")
            + text.paragraph(
                f"Best fits only, without uncertainty; click a site to invert it fully. Liquefaction by {scenario}"
            )
            + text.warnings(
                [
                    "Every layer is taken as clean sand, which Vs cannot tell from clay.",
                    f"{poor} sites fit poorly." * bool(poor),
                ]
            )
            + "".join(text.paragraph(line, "error") for line in failed[:50])
        )
