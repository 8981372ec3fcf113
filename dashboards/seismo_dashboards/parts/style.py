"""One style sheet for every widget. Each lives in a shadow root of its own, so each must be given it."""

from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

import panel as pn
from bokeh.models import Column, Row

Model = TypeVar("Model", bound=Any)


@cache
def asset(name: str) -> str:
    """The text of a file in static/."""
    return files("seismo_dashboards").joinpath("static", name).read_text(encoding="utf-8")


def styled(model: Model, *classes: str) -> Model:
    """A Bokeh model with the style sheet and these classes."""
    model.update(stylesheets=[asset("widgets.css")], css_classes=list(classes), margin=None)
    return model


class _LastingPane(pn.pane.Bokeh):
    """Panel wipes a model's callbacks as its pane leaves the page, but a tab that is left comes back."""

    priority = 0  # so that `panel.panel` still chooses its own

    def _cleanup(self, root: Any = None) -> None:
        model = self.object
        callbacks = model._callbacks, model._event_callbacks
        super()._cleanup(root)
        model._callbacks, model._event_callbacks = callbacks


def _box(bokeh_kind: Any, panel_kind: Any, children: tuple[Any, ...], classes: str) -> Any:
    if any(isinstance(child, pn.viewable.Viewable) for child in children):
        panes = [child if isinstance(child, pn.viewable.Viewable) else _LastingPane(child) for child in children]
        return panel_kind(*panes, css_classes=classes.split(), stylesheets=[asset("widgets.css")], margin=0)
    return styled(bokeh_kind(children=list(children)), *classes.split())


def row(*children: Any, classes: str = "") -> Any:
    """Widgets side by side, wrapping where there is no room."""
    return _box(Row, pn.Row, children, f"row {classes}")


def column(*children: Any, classes: str = "") -> Any:
    """Things one above another."""
    return _box(Column, pn.Column, children, f"column {classes}")


def fill(*children: Any) -> Any:
    """A column that takes all the room that there is."""
    return column(*children, classes="fill")


def grid(areas: str, **children: Any) -> Any:
    """Equal cells, filling the room. `areas` names each row's cells, with / between the rows."""
    rows = [line.split() for line in areas.split("/")]
    for name, child in children.items():
        child.styles = {"grid-area": name}
    box = _box(Column, pn.Column, tuple(children.values()), "grid")
    box.styles = {
        "grid-template-areas": " ".join(f'"{" ".join(line)}"' for line in rows),
        "grid-template-columns": f"repeat({len(rows[0])}, minmax(0, 1fr))",
        "grid-template-rows": f"repeat({len(rows)}, minmax(0, 1fr))",
    }
    return box
