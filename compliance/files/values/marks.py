"""Tells from a column of figures whether 3.846 is less than four or nearly four thousand."""

from collections.abc import Iterable
from contextlib import suppress

from compliance.files.values.numbers import Mark, figure
from compliance.model.stations.station_list import Cell


class DoubtfulMarkError(ValueError):
    def __init__(self, text: str) -> None:
        mark = "comma" if "," in text else "dot"
        super().__init__(f'the {mark} in "{text}" may mark decimals or thousands.')


def decimal_mark(cells: Iterable[Cell], *, comma_likely: bool) -> Mark | None:
    """The mark that most figures prove; None if no figure has one. Raises `DoubtfulMarkError`.

    Without proof, dots mark decimals only if every figure has one, and nothing else about the file
    makes a decimal `comma_likely`.
    """
    proofs, doubtful, whole = {"point": 0, "comma": 0}, [], False
    for cell in cells:
        with suppress(ValueError):
            if (found := figure(cell)).proves:
                proofs[found.proves] += 1
            elif found.is_ambiguous:
                doubtful.append(str(cell))
            else:
                whole = True
    if any(proofs.values()):
        return "point" if proofs["point"] >= proofs["comma"] else "comma"
    if commas := [text for text in doubtful if "," in text]:
        raise DoubtfulMarkError(commas[0])
    if doubtful and (whole or comma_likely):
        raise DoubtfulMarkError(doubtful[0])
    return "point" if doubtful else None
