"""The office that keeps the register, and how it reaches its partners."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field

from compliance.model.administrations import Symbol
from compliance.model.base import Frozen, Name, unwritten_at
from compliance.notes import Mend, Note

Language = Literal["en", "fr", "de", "it", "es"]
LANGUAGES: dict[Language, str] = {
    "en": "English",
    "fr": "French",
    "de": "German",
    "it": "Italian",
    "es": "Spanish",
}
LetterKind = Literal["request", "reminder", "agreed", "objected", "information-requested"]
LETTER_KINDS: tuple[LetterKind, ...] = get_args(LetterKind)
Address = Annotated[tuple[Name, ...], Field(max_length=8)]
"""Line by line."""

NO_OFFICE = Note(
    "no-office",
    "The register does not know whose office it is. Once it does, it tells a neighbour's proposal "
    "from your side, watches the day by which you must answer, and writes your letters.",
    mend=Mend("set-office"),
)


class Contact(Frozen):
    """Where a partner's letters go, and in which language."""

    administration: Symbol
    name: Name | None = None
    address: Address = ()
    email: Name | None = None
    language: Language = "en"


class OwnTemplate(Frozen):
    """A Word file that takes the place of a bundled template."""

    kind: LetterKind
    language: Language
    file: Name
    sha256: str


class Office(Frozen):
    """The administration whose register this is."""

    administration: Symbol
    also: tuple[Symbol, ...] = ()
    """Further symbols that it acts for, such as those of overseas territories."""
    name: Name | None = None
    address: Address = ()
    contacts: tuple[Contact, ...] = ()
    templates: Annotated[tuple[OwnTemplate, ...], unwritten_at(())] = ()
    """The letters' templates that it has replaced."""

    @property
    def symbols(self) -> tuple[str, ...]:
        """Of all the stations that are ours, the office's own symbol first."""
        return tuple(dict.fromkeys([self.administration, *self.also]))

    def contact(self, symbol: str) -> Contact:
        """An empty one, in English, for a partner that has none."""
        known = (each for each in self.contacts if each.administration == symbol)
        return next(known, Contact(administration=symbol))

    def with_contact(self, symbol: str, contact: Contact | None) -> Self:
        """With this in place of the partner's contact."""
        kept = [each for each in self.contacts if each.administration != symbol]
        contacts = sorted([*kept, *filter(None, [contact])], key=lambda c: c.administration)
        return self.model_copy(update={"contacts": tuple(contacts)})

    def template(self, kind: LetterKind, language: Language) -> OwnTemplate | None:
        own = (each for each in self.templates if (each.kind, each.language) == (kind, language))
        return next(own, None)

    def with_template(self, kind: LetterKind, language: Language, new: OwnTemplate | None) -> Self:
        """With this in place of its template for that letter."""
        kept = [each for each in self.templates if (each.kind, each.language) != (kind, language)]
        templates = sorted([*kept, *filter(None, [new])], key=lambda t: (t.language, t.kind))
        return self.model_copy(update={"templates": tuple(templates)})
