"""Makes the name of a user's file fit for a folder or an archive on any system."""

import re
import unicodedata

from compliance.model.base import clean

_MOST_BYTES, _LONGEST_SUFFIX = 120, 12
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def without_folders(name: str) -> str:
    """The last part of a path of any system, as one line of visible text."""
    visible = "".join(each for each in clean(name) if unicodedata.category(each) != "Cf")
    return _shortened(re.split(r"[/\\]", visible)[-1].strip(), 200) or "file"


def portable_name(name: str) -> str:
    """A name that leads to no other folder or device, and that is no hidden file or option."""
    plain = re.sub(r'[<>:"|?*]', "_", without_folders(name))
    plain = _shortened(plain.lstrip(".- "), _MOST_BYTES).rstrip(". ") or "file"
    return f"_{plain}" if _DEVICE.match(plain) else plain


def _shortened(name: str, most_bytes: int) -> str:
    """It keeps its suffix, by which programs know the kind of file."""
    if len(name.encode()) <= most_bytes:
        return name
    _, dot, suffix = name.rpartition(".")
    end = dot + suffix if dot and len(suffix) <= _LONGEST_SUFFIX else ""
    return name.encode()[: most_bytes - len(end.encode())].decode(errors="ignore") + end
