"""The inhabitants of the towns that a station serves."""

from compliance.model.base import Frozen


class People(Frozen):
    """The inhabitants of some towns."""

    at_home: int
    """In the towns of the station's own administration."""
    abroad: int
    towns: int
    """How many towns they are."""

    @property
    def total(self) -> int:
        return self.at_home + self.abroad


class Town(Frozen):
    name: str
    administration: str
    latitude: float
    longitude: float
    inhabitants: int


class Change(People):
    """The towns that a change gains, or those that it loses."""

    largest: tuple[Town, ...]
    """The ten largest."""
