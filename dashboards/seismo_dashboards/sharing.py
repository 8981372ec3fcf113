"""A profile alone, as the query of a URL."""

import base64
import json
import zlib

from seismo.errors import InputError
from seismo.profile import Profile


def to_query(profile: Profile) -> str:
    """The value of ?profile= that opens this profile. Its leading 1 is the version of the form."""
    packed = zlib.compress(json.dumps(profile.to_dict(), separators=(",", ":")).encode(), 9)
    return "1" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def from_query(text: str) -> Profile:
    """The inverse of `to_query`."""
    try:
        if not text.startswith("1"):
            raise ValueError("it is of another release's form")
        unpacker = zlib.decompressobj()
        values = json.loads(unpacker.decompress(base64.urlsafe_b64decode(text[1:] + "=="), 2**20))
        if not unpacker.eof:
            raise ValueError("it is cut short")
        return Profile.from_dict(values)
    except (ValueError, zlib.error, RecursionError) as error:
        cause = f" {error}" if isinstance(error, InputError) else ""
        raise InputError(
            f"The profile in this link is incomplete or damaged, so the example is shown instead.{cause}"
        ) from None
