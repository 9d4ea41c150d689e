"""The commands under `user`."""

import sys
from typing import Annotated

import typer

from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import show, show_json, show_outcome, tell

app = typer.Typer(
    help="Manage the accounts of the web application and the API.", no_args_is_help=True
)
_Name = Annotated[str, typer.Argument(metavar="NAME", help="The account's name.")]
_ROLES = "viewer, planner, approver or administrator."


def _password() -> str:
    """Never an option, which other users of the machine could see."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


@app.command()
def add(
    context: typer.Context,
    name: _Name,
    role: Annotated[str, typer.Option("--role", metavar="ROLE", help=_ROLES)],
    no_password: Annotated[
        bool, typer.Option("--no-password", help="For a system, which uses a token.")
    ] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add an account. It asks for the password, or reads it from standard input."""
    from compliance.actions import accounts as actions
    from compliance.model.account import Role
    from compliance.model.base import Name
    from compliance.model.validation import checked

    name, known = checked(Name, name, place="NAME"), checked(Role, role, place="--role")
    actions.add_account(
        name, known, None if no_password else _password(), db=register(context, db), person=person()
    )
    show_outcome(f"Added {name} as {role}.", as_json=as_json, name=name, role=role)


@app.command()
def change(
    context: typer.Context,
    name: _Name,
    role: Annotated[str | None, typer.Option("--role", metavar="ROLE", help=_ROLES)] = None,
    enabled: Annotated[
        bool | None, typer.Option("--enable/--disable", help="Disabling ends its sign-ins.")
    ] = None,
    password: Annotated[bool, typer.Option("--password", help="Ask for a new password.")] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Change an account's role or password, or disable it."""
    from compliance.actions import accounts as actions
    from compliance.errors import InputError
    from compliance.model.account import Role
    from compliance.model.validation import checked

    if role is None and enabled is None and not password:
        raise InputError("Say what to change: --role, --enable, --disable or --password.")
    actions.change_account(
        name,
        role=checked(Role | None, role, place="--role"),
        enabled=enabled,
        password=_password() if password else None,
        db=register(context, db),
        person=person(),
    )
    show_outcome(f"Changed {name}.", as_json=as_json, name=name)


@app.command("list")
def list_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the accounts, with their tokens."""
    from compliance.actions import accounts as actions
    from compliance.reports.table import table

    accounts = actions.list_accounts(register(context, db))
    if as_json:
        show_json(
            [account.model_dump(exclude={"generation", "secrets_sha256"}) for account in accounts]
        )
        return
    rows = [
        [
            a.name,
            a.role,
            "yes" if a.enabled else "no",
            ", ".join(f"{t.id} ({t.label})" for t in a.tokens if not t.revoked),
        ]
        for a in accounts
    ]
    show(
        table(["Name", "Role", "Enabled", "Tokens"], rows)
        if rows
        else "There is no account. To add one, run: compliance user add NAME --role administrator"
    )


@app.command()
def token(
    context: typer.Context,
    name: _Name,
    label: Annotated[str, typer.Option(metavar="TEXT", help="What it is for.")] = "API",
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Make a token for the API. It acts as its account."""
    from compliance.actions import accounts as actions
    from compliance.model.base import Name
    from compliance.model.validation import checked

    made = actions.add_token(
        name, checked(Name, label, place="--label"), db=register(context, db), person=person()
    )
    show_outcome(made.secret, as_json=as_json, name=name, token_id=made.id, token=made.secret)
    tell("Keep it now. It is stored only as a hash, and cannot be shown again.")


@app.command()
def revoke(
    context: typer.Context,
    name: _Name,
    token_id: Annotated[int, typer.Argument(metavar="TOKEN_ID", help="As user list shows it.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Revoke a token."""
    from compliance.actions import accounts as actions

    actions.revoke_token(name, token_id, db=register(context, db), person=person())
    show_outcome(
        f"Revoked token {token_id} of {name}.", as_json=as_json, name=name, token_id=token_id
    )
