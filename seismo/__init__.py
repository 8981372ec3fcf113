"""Seismo: waves in the top 30 metres of the ground."""

from seismo.curves import Curve
from seismo.errors import InputError, SeismoError
from seismo.forward.harmonic import harmonic_response, pair_response
from seismo.forward.modes import dispersion, ellipticity, mode_shape
from seismo.forward.plane_wave import plane_wave_response, transfer_function
from seismo.forward.pseudo import pseudo_velocity
from seismo.profile import Profile
from seismo.version import __version__
