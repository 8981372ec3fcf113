"""seismo survey"""

from pathlib import Path

import click

from seismo.cli.liquefaction import scenario_from, scenario_options
from seismo.cli.options import PATH, check_output, hint_options, read
from seismo.cli.output import json_option, print_json, print_table, progress, warn
from seismo.errors import Cancelled, InputError
from seismo.formats.saving import write_file
from seismo.formats.source import Hints
from seismo.formats.table import write_table
from seismo.hazard.liquefaction import SAND_OR_CLAY
from seismo.hazard.scenario import Soil, read_strength_curve
from seismo.project.library import data_folder
from seismo.project.sites import Folder, read_manifest
from seismo.project.store import Project
from seismo.project.summary import Summary
from seismo.project.survey import QUICK, run_survey


@click.command()
@click.argument("manifest", type=PATH)
@click.option("--layers", default=QUICK.layers, help="Counting the half-space.")
@click.option("--members", default=0, help="Size of each site's ensemble, for an interval on Vs30.")
@click.option("--seed", default=0)
@scenario_options
@click.option("--output", type=PATH, help="Write the table here: .csv or .xlsx.")
@click.option("--geojson", type=PATH, help="Write the sites here as GeoJSON.")
@click.option("--crs", default="", help="The system of x and y for GeoJSON, such as EPSG:32611.")
@click.option("--cache", type=PATH, help="Where finished sites are kept for resuming; in the data folder by default.")
@click.option("--workers", type=click.IntRange(1), help="Local processes; every core by default.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler instead.")
@hint_options
@json_option
def command(
    manifest: Path,
    layers: int,
    members: int,
    seed: int,
    pga: float | None,
    gal: float | None,
    magnitude: float | None,
    water_table: float | None,
    k0: float,
    method: str,
    fines: float,
    e_min: float,
    strength_curve: Path | None,
    output: Path | None,
    geojson: Path | None,
    crs: str,
    cache: Path | None,
    workers: int | None,
    scheduler: str | None,
    hints: Hints,
    as_json: bool,
) -> None:
    """Pick, invert and assess every site in a manifest. Run it again to resume."""
    for path in output, geojson, cache:
        check_output(path, manifest)
    scenario = None if (pga, gal, magnitude) == (None,) * 3 else scenario_from(pga, gal, magnitude, water_table, k0)
    assessing = (
        scenario,
        method,
        Soil("sand", fines, e_min),
        read(read_strength_curve, strength_curve) if strength_curve else None,
    )
    Summary(()).geojson(crs)  # a bad name should fail now, not after the run
    sites = read(read_manifest, manifest, hints)
    settings = QUICK.replace(layers=layers, members=members, seed=seed)
    if cache is None:
        data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    store = Project(cache or data_folder() / "survey-cache.sqlite")
    with progress() as monitor:
        results = run_survey(
            sites, Folder(manifest.parent), settings, cache=store, workers=workers, scheduler=scheduler, monitor=monitor
        )
    if len(results) < len(sites):
        warn(f"Stopped after {len(results)} of {len(sites)} sites. Run it again to resume.")
        raise Cancelled
    if all(result.error for result in results):
        raise InputError(f"No site could be inverted. {results[0].site.name}: {results[0].error}")
    for result in results:
        if result.error:
            warn(f"{result.site.name} failed: {result.error}")
    warn(
        f"Every layer was taken as sand. {SAND_OR_CLAY}"
        if scenario
        else "Liquefaction was not assessed; it needs --pga, --magnitude and --water-table."
    )
    summary = Summary(results, *assessing)
    if output:
        write_file(output, write_table(summary.columns(), workbook=output.suffix.lower() == ".xlsx"))
    if geojson:
        write_file(geojson, summary.geojson(crs))
    if as_json:
        rows = zip(summary.rows(), results, strict=True)
        print_json({"sites": [row | {"profile": result.profile and result.profile.to_dict()} for row, result in rows]})
        return
    columns = summary.columns()
    notes = [
        "failed"
        if r.error
        else "poor fit"
        if any("fit is poor" in w for w in r.warnings)
        else "simulated" * bool(r.curve and r.curve.simulated)
        for r in results
    ]
    shown = (
        "site",
        "chainage",
        "vs30",
        "relative_rms",
        "resolved_depth",
        *("liquefiable_thickness", "lpi") * bool(scenario),
    )
    print_table({name: columns[name] for name in shown} | {"": notes})
    if scenario:
        click.echo(f"\nLiquefaction by {max(columns['method'])}.")
