"""A person or a system that may use the web application and the API."""

from typing import Literal, get_args

from compliance.model.base import Flag, Frozen, Name

Role = Literal["viewer", "planner", "approver", "administrator"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that the ones before it may."""


class Token(Frozen):
    """A token for the API, without its secret."""

    id: int
    label: Name
    created_at: str
    revoked: Flag


class Account(Frozen):
    name: Name
    role: Role
    enabled: Flag
    generation: int
    """Rises when the account is disabled or gets a new password, which ends its sign-ins."""
    tokens: tuple[Token, ...]
    secrets_sha256: str
    """Of the stored hashes, so that the trail covers them without showing them."""

    def may(self, role: Role) -> bool:
        return self.enabled and ROLES.index(self.role) >= ROLES.index(role)
