"""Columns whose heading asks about a station's signal, and whose cells answer yes or no."""

from compliance.files.values.vocabulary import meaning_of, tokens


def marked_field(heading: str) -> str | None:
    """The field that a heading such as "DRM?", "Digital (yes/no)" or "Sky wave" asks about."""
    words = [word for word in tokens(heading) if not meaning_of(word, "yes", "no")]
    if words and all(word in ("drm", "drm30") or meaning_of(word, "digital") for word in words):
        return "modulation"
    return "sky_wave_service" if meaning_of(" ".join(words), "sky_wave") else None


def answer(text: str) -> bool | None:
    """Whether a cell says yes; None if it says neither yes nor no."""
    said = "yes" if text == "1" else meaning_of(text, "yes", "no")
    if said:
        return said == "yes"
    return False if is_empty(text) else None


def is_empty(text: str) -> bool:
    """A dash or "none" is empty too, but "?" and "unknown" leave the answer open."""
    says_nothing = meaning_of(text, "nothing") and not meaning_of(text, "not_known")
    return bool(says_nothing or not text.strip("-–— "))
