"""Makes a register, by running the migrations."""

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, insert

from compliance.model.administrations import administrations
from compliance.register import tables
from compliance.register.database import Location, is_blank, locate, transaction
from compliance.resources import bundled


def create_register(location: Location) -> bool:
    """Whether it had to be made. An existing register is left as it is."""
    path = locate(location)
    path.parent.mkdir(parents=True, exist_ok=True)
    with transaction(path, write=True) as connection:
        if not is_blank(connection, path):
            return False
        command.upgrade(alembic_config(connection), "head")
        rows = [{"symbol": a.symbol, "name": a.name} for a in administrations().values()]
        connection.execute(insert(tables.administrations), rows)
    return True


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config
