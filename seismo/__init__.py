"""Seismo: waves in the top 30 metres of the ground."""

from seismo.curves import Curve
from seismo.errors import InputError, SeismoError
from seismo.profile import Profile
from seismo.version import __version__

__all__ = ["Curve", "InputError", "Profile", "SeismoError", "__version__"]
