"""How a letter cites a treaty."""

from compliance.model.base import Flag, Frozen, Text


class Titles(Frozen):
    """The treaty's name in the languages of the letters. The plan's title stands in for a gap."""

    en: Text | None = None
    fr: Text | None = None
    de: Text | None = None
    it: Text | None = None
    es: Text | None = None


class Citation(Frozen):
    titles: Titles | None = None
    request: Text | None = None
    """The clause under which agreement is sought."""
    agreement: Text | None = None
    objection: Text | None = None
    information: Text | None = None
    """Those under which an administration agrees, objects, or asks for information."""
    deadline: Text | None = None
    """The one that sets the time to answer, and says what silence means."""
    from_publication: Flag = False
    """That time runs from the proposal's publication, and not from the request."""
