"""seismo projects"""

import click

from seismo.cli.output import json_option, print_json, print_table
from seismo.project.library import Library


@click.command()
@json_option
def command(as_json: bool) -> None:
    """List the saved projects. Open one at /?project=ID, or give its ID to `seismo report`."""
    library = Library()
    rows = [vars(item) | {"file": str(library.project(item.id).path)} for item in library.listing()]
    if as_json:
        print_json({"projects": rows})
        return
    print_table(
        {
            "name": [row["name"] for row in rows],
            "changed (UTC)": [row["updated"][:16] for row in rows],
            "id": [row["id"] for row in rows],
        }
    )
    click.echo(f"\nKept in {library.folder}")
