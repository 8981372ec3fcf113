"""One open project: its shared state and its saving. All of it runs on the server's event loop."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from tornado.ioloop import IOLoop

from seismo.errors import FormatError, SeismoError
from seismo.project.library import Library
from seismo.project.review import Comment, Version
from seismo_dashboards.state import FIELDS, State

_DELAY, _RETRY = 0.4, 3.0  # s
SAVED, SAVING = "Saved", "Saving…"


class Contents:
    """What a project holds, checked: the state's values, the versions and the comments."""

    def __init__(self, stored: Mapping[str, Any], name: str = "The project") -> None:
        try:
            self.values = State(**{key: stored[key] for key in FIELDS if key in stored}).values()
        except (TypeError, ValueError) as error:
            raise FormatError(f"{name} is damaged: {error}") from None
        by_age = sorted(
            (item for item in stored.values() if isinstance(item, Version | Comment)), key=lambda item: item.created
        )
        self.versions = {item.id: item for item in by_age if isinstance(item, Version)}
        self.comments = {item.id: item for item in by_age if isinstance(item, Comment)}

    @staticmethod
    def key(item: Version | Comment) -> str:
        """Where a version or a comment is stored."""
        return f"{type(item).__name__.lower()}/{item.id}"

    def stored(self) -> dict[str, Any]:
        """Everything, by its key in a project."""
        items: list[Version | Comment] = [*self.versions.values(), *self.comments.values()]
        return self.values | {self.key(item): item for item in items}


class Workspace(Contents):
    """Changes are saved shortly after they stop, on a thread; `status` says "Saved" only once they are on disk."""

    def __init__(self, library: Library, identifier: str, owner: str, on_status: Callable[[], None]) -> None:
        self.library, self.id, self._owner, self._on_status = library, identifier, owner, on_status
        self._project = library.project(identifier)
        stored = self._project.load()
        super().__init__(stored)
        self.exists, self.status = bool(stored), SAVED if stored else ""
        self._unsaved: set[str] = set()
        self._writer = ThreadPoolExecutor(1, "save")
        self._loop = IOLoop.current()
        self._busy = False

    def _set_status(self, status: str) -> None:
        if status != self.status:
            self.status = status
            self._on_status()

    def _write(self, values: Mapping[str, Any]) -> Future[None]:
        # The first save takes everything, so that the project never depends on a later release's defaults.
        values = dict(values) if self.exists else self.values | dict(values)
        title = self.values["title"]

        def write() -> None:
            self.library.touch(self.id, self._owner, title)
            self._project.save(values)
            self.exists = True

        return self._writer.submit(write)

    def change(self, values: Mapping[str, Any], worth_keeping: bool = True) -> None:
        """Take new values. Those not `worth_keeping` are saved too, but do not start a project."""
        self.values |= values
        if worth_keeping or self.exists:
            self._unsaved |= values.keys()
            if self.status in ("", SAVED):
                self._set_status(SAVING)
            self._save_after(_DELAY)

    def _save_after(self, delay: float) -> None:
        if not self._busy:
            self._busy = True
            self._loop.call_later(delay, self._save)

    def _save(self) -> None:
        keys, self._unsaved = self._unsaved, set()

        def written(future: Any) -> None:
            self._busy = False
            if error := future.exception():
                self._unsaved |= keys
                self._set_status(f"NOT SAVED. {error}")
            else:
                self._set_status(SAVING if self._unsaved else SAVED)
            if self._unsaved:
                self._save_after(_RETRY if error else _DELAY)

        self._loop.add_future(self._write({key: self.values[key] for key in keys}), written)

    @property
    def settled(self) -> bool:
        """Whether nothing is waiting to be saved."""
        return not self._busy and not self._unsaved

    def save_now(self, values: Mapping[str, Any] | None = None) -> None:
        """Write these and whatever is waiting, and return only when they are on disk."""
        self._write({key: self.values[key] for key in self._unsaved} | dict(values or {})).result()
        if self.settled:
            self._set_status(SAVED)

    def keep(self, item: Version | Comment) -> None:
        """Add or replace a version or a comment. If it cannot be saved, it is not added."""
        self.save_now({self.key(item): item})
        if isinstance(item, Version):
            self.versions[item.id] = item
        else:
            self.comments[item.id] = item

    def close(self) -> str:
        """Finish saving. Returns the error, if that failed."""
        try:
            if not self.settled:
                self.save_now()
        except SeismoError as error:
            return str(error)
        finally:
            self._writer.shutdown()
        return ""
