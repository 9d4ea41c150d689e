"""The options that say how a station list is read."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import doubt
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.stations.station_list import Mapping

Administration = Annotated[str | None, doubt("SYMBOL", "The country of stations that name none.")]
Column = Annotated[
    list[str] | None, doubt("FIELD=HEADING", "What a column holds, as in power_w=Output.")
]
CountryCodes = Annotated[
    str | None, doubt("itu|iso", "Whether a code such as MRT is the ITU's or ISO's.")
]
OMeans = Annotated[str | None, doubt("east|west", "Whether O in a longitude is Ost or ouest.")]
Bands = Annotated[str | None, doubt("all", "Take stations at short wave and above too.")]
SiteFile = Annotated[str | None, doubt("FILE", "The site file of an HFCC schedule.")]
MappingFile = Annotated[
    Path | None, doubt("FILE", "Take these answers from a file that --save-mapping wrote.")
]
SaveMapping = Annotated[Path | None, doubt("FILE", "Keep these answers in a .toml file.")]


def mapping_of(context: typer.Context) -> "Mapping":
    """The saved mapping, with the command's options laid over it."""
    from compliance.files.stations.mapping import overlaid, read_mapping
    from compliance.model.stations.station_list import Mapping
    from compliance.model.validation import build

    options = context.params
    answers = {key: options[key] for key in Mapping.model_fields if key != "columns"}
    given = build(
        Mapping, {**answers, "columns": options["column"] or ()}, place="The command line"
    )
    return overlaid(read_mapping(Path(options["mapping"])), given) if options["mapping"] else given


def check_targets(file: Path, *targets: tuple[Path | None, str]) -> None:
    """Each target comes with its suffix. None may be the list itself."""
    from compliance.reports.saving import check_target

    for target, suffix in targets:
        if target:
            check_target(target, suffix)
            if target.resolve() == file.resolve():
                raise InputError(f"{target} is the list that is being read. Name another file.")
