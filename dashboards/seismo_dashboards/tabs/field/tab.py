"""Field data: from a seismograph's files to curves and first-arrival profiles."""

from typing import Any

from seismo.errors import FormatError
from seismo.formats.records import read_records
from seismo.formats.source import Ambiguous, Source
from seismo.records import Record
from seismo_dashboards.page import Switcher, View
from seismo_dashboards.parts import controls, files
from seismo_dashboards.parts.style import fill, row
from seismo_dashboards.tabs.field import shots
from seismo_dashboards.tabs.field.arrivals import FirstArrivals
from seismo_dashboards.tabs.field.multichannel import Multichannel
from seismo_dashboards.tabs.field.pair import TwoStations
from seismo_dashboards.tabs.field.records import Records


def _read(dropped: dict[str, bytes]) -> tuple[list[Record], dict[str, FormatError]]:
    records, faults = [], {}
    for name, data in dropped.items():
        try:
            records += read_records(Source(name.rpartition("/")[2], data))
        except FormatError as fault:
            faults[name] = fault
    return records, faults


class Field(View):
    """A place to drop records, and four views of them."""

    def build(self) -> Any:
        page, names = self.page, self.state.param.field_view.objects
        self._faults: list[str] = []
        self._views = Switcher(
            page, "field_view", dict(zip(names, (Records, Multichannel, TwoStations, FirstArrivals), strict=True))
        )
        dropper = files.Dropper(page, self._receive)
        return fill(
            row(controls.radio(controls.bound(page, "field_view"), names, "views"), dropper.layout, classes="tight"),
            self._views.layout,
        )

    def show(self, shown: bool) -> None:
        self._views.show(shown)

    def _receive(self, dropped: dict[str, bytes]) -> None:
        if not self.page.notices.last_error:
            self._faults.clear()

        def done(result: tuple[list[Record], dict[str, FormatError]]) -> None:
            self._add(result[0])
            self._faults += [str(fault) for fault in result[1].values()]
            if self._faults:
                self.page.notices.error(*self._faults)
            for name, fault in result[1].items():
                if isinstance(fault, Ambiguous):
                    files.read_asking(self.page, name, dropped[name], lambda source: self._add(read_records(source)))

        # Files arrive in batches, each of which must be read; so each has a key of its own.
        self.page.compute(object(), lambda: _read(dropped), done)

    def _add(self, records: list[Record]) -> None:
        # An example must not be averaged with real shots, and the same file twice would count double.
        kept = [record for record in self.state.records if record.checksum]
        known = {(record.checksum, record.name) for record in kept}
        if fresh := [record for record in records if (record.checksum, record.name) not in known]:
            ordered = sorted([*kept, *fresh], key=lambda record: (len(record.name), record.name))
            shots.replace_records(self.page, tuple(ordered), 0)
            if self.state.picks is not None and self.state.picks.simulated:
                self.state.param.update(picks=None, use_picks=False)
