"""Which records a curve was picked from, so that it is not shown beside others as though it were theirs."""

import hashlib

from seismo.curves import Curve
from seismo_dashboards.state import State


def _of_curve(curve: Curve) -> str:
    return hashlib.sha256(curve.frequency.tobytes() + curve.velocity.tobytes()).hexdigest()


def _of_records(state: State) -> str:
    layouts = [
        (r.checksum, r.name, [None if v is None else float(v) for v in (r.dt, r.delay, r.source)])
        + (() if r.receivers is None else tuple(r.receivers.tolist()))
        for r in state.records
    ]
    return hashlib.sha256(repr(layouts).encode()).hexdigest()


def remember(state: State, curve: Curve) -> None:
    """Note that a curve comes from the records as they are now."""
    state.picked_from = tuple((dict(state.picked_from) | {_of_curve(curve): _of_records(state)}).items())


def use_picked(state: State, curve: Curve) -> None:
    """Use such a curve."""
    remember(state, curve)
    state.use_curve(curve)


def outdated(state: State, curve: Curve) -> str:
    """A warning if the curve was picked from records that have since changed."""
    then = dict(state.picked_from).get(_of_curve(curve))
    if then is None or then == _of_records(state):
        return ""
    return "The records or their geometry have changed since this curve was picked. Pick and invert it again."
