"""seismo respond"""

from pathlib import Path

import click

from seismo.cli.options import PATH, check_output, hint_options, read
from seismo.cli.output import json_option, print_json, print_table
from seismo.formats.accelerograms import read_accelerogram
from seismo.formats.profiles import read_profile
from seismo.formats.saving import write_file
from seismo.formats.source import Hints
from seismo.formats.table import write_table
from seismo.forward.earthquake import PERIODS, response_spectrum, surface_motion


@click.command()
@click.argument("profile_file", metavar="PROFILE", type=PATH)
@click.argument("motion_file", metavar="MOTION", type=PATH)
@click.option(
    "--reference", type=click.Choice(["outcrop", "within"]), default="outcrop", help="Where the motion was recorded."
)
@click.option("--damping", default=0.05, help="Damping ratio of the response spectrum.")
@click.option("--output", type=PATH, help="Write the surface motion here, as CSV.")
@hint_options
@json_option
def command(
    profile_file: Path,
    motion_file: Path,
    reference: str,
    damping: float,
    output: Path | None,
    hints: Hints,
    as_json: bool,
) -> None:
    """Pass an accelerogram through a profile of linear soil."""
    check_output(output, profile_file, motion_file)
    motion = read(read_accelerogram, motion_file, hints)
    surface = surface_motion(read(read_profile, profile_file), motion, reference)
    below, above = (response_spectrum(each, PERIODS, damping) for each in (motion, surface))
    if output:
        write_file(output, write_table({"time (s)": surface.time, "acceleration (m/s2)": surface.acceleration}))
    if as_json:
        print_json(
            {
                "input_peak": motion.peak,
                "surface_peak": surface.peak,
                "period": PERIODS,
                "input_spectrum": below,
                "surface_spectrum": above,
            }
        )
        return
    print_table({"period (s)": PERIODS[::3], "input PSA (g)": below[::3], "surface PSA (g)": above[::3]})
    click.echo(
        f"\nPeak acceleration: {motion.peak:.3g} g in, {surface.peak:.3g} g at the surface. "
        "The soil is taken as linear."
    )
