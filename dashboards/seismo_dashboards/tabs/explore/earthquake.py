"""An accelerogram passed through the sliders' profile."""

from typing import Any

import numpy as np

from seismo import examples
from seismo.checks import Floats
from seismo.formats.accelerograms import read_accelerogram
from seismo.forward.earthquake import PERIODS, response_spectrum, surface_motion
from seismo.profile import Profile
from seismo.records import GRAVITY, Accelerogram
from seismo_dashboards.page import View
from seismo_dashboards.parts import colours, controls, files, text
from seismo_dashboards.parts.chart import Chart
from seismo_dashboards.parts.common import Either
from seismo_dashboards.parts.style import fill, grid, row
from seismo_dashboards.tabs.explore import curves

_Shaking = tuple[Accelerogram, Floats]


@curves.remembered
def _shaking(motion: Accelerogram, profile: Profile | None = None, reference: str = "") -> _Shaking:
    """A motion and its spectrum: at the surface of a profile, or as it was given."""
    motion = surface_motion(profile, motion, reference) if profile else motion
    return motion, response_spectrum(motion)


class Earthquake(View):
    """The motion and its response spectrum, below and at the surface."""

    watches = ("profile", "motion", "reference")

    def build(self) -> Any:
        page = self.page
        self.motion = Chart("accelerogram", "Acceleration", "Time (s)", "Acceleration (g)")
        self.spectrum = Chart(
            "spectrum", "Response spectrum, 5 % damping", "Period (s)", "Pseudo-acceleration (g)", log="x"
        )
        for chart, width in (self.motion, 1), (self.spectrum, 2):
            chart.line("surface", colours.FIT, width, legend=True)
            chart.line("input", colours.PSEUDO, width, legend=True)
            chart.legend()
        self._note = text.block("", "grow")

        def opener(*classes: str) -> Any:
            return files.upload(
                page,
                "Load an accelerogram",
                lambda source: setattr(self.state, "motion", read_accelerogram(source)),
                *classes,
            )

        places = {"outcrop": "on an outcrop of the half-space", "within": "in a boring, at the half-space"}
        content = fill(
            row(opener(), controls.select(controls.bound(page, "reference"), "Recorded", places), self._note),
            grid("m / s", m=self.motion.figure, s=self.spectrum.figure),
        )
        self._either = Either(
            content,
            "Shake the profile",
            (
                "Load a PEER AT2 or K-NET record, or two columns of time and acceleration, "
                "to see the motion at the surface."
            ),
            opener("primary"),
            controls.button(
                page, "Try a simulated motion", lambda: setattr(self.state, "motion", examples.noise_burst())
            ),
        )
        return fill(*self._either.parts)

    def draw(self) -> None:
        motion, profile, reference = self.state.motion, self.state.profile, self.state.reference
        if self._either.show(motion is not None):
            self.motion.retitle(motion.name)
            self._note.text = text.paragraph("Computing…", "quiet")
            self.page.compute(
                self, lambda: (_shaking(motion), _shaking(motion, profile, reference)), self._draw_shaking
            )

    def _draw_shaking(self, both: tuple[_Shaking, _Shaking]) -> None:
        for name, (motion, spectrum) in zip(("input", "surface"), both, strict=True):
            self.motion.set(name, motion.time, motion.acceleration / GRAVITY)
            self.spectrum.set(name, PERIODS, spectrum)
        below, above = (motion.peak for motion, _ in both)
        strong = "Real soil softens in shaking this strong; this is a linear estimate." * bool(np.round(above, 2) > 0.1)
        self._note.text = text.paragraph(
            f"Peak {below:.3g} g in, {above:.3g} g at the surface", "heading"
        ) + text.paragraph(strong, "warning")
