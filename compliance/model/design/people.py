"""The inhabitants of the towns that a station serves."""

from pydantic import computed_field

from compliance.model.base import Frozen


class People(Frozen):
    at_home: int
    """In the towns of the station's own administration."""
    abroad: int
    towns: int

    @computed_field  # type: ignore[prop-decorator]
    @property
    def total(self) -> int:
        return self.at_home + self.abroad


class Town(Frozen):
    name: str
    administration: str
    latitude: float
    longitude: float
    inhabitants: int
