"""What a correction of a station has done, as text."""

from compliance.model.stations.corrections import Corrected
from compliance.model.wording import listed


def corrected_text(result: Corrected) -> str:
    changes = ", ".join(
        f"{key} {_quoted(old)} → {_quoted(new)}" for key, (old, new) in result.changes.items()
    )
    lines = [f"Corrected: {changes}."]
    lines += [f"  No. {id_}: {station}" for id_, station in result.stations.items()]
    if numbers := [str(number) for number in result.cases]:
        subject = "case {} goes" if len(numbers) == 1 else "cases {} go"
        lines.append(f"The pending {subject.format(listed(numbers))} on as before.")
    return "\n".join(lines)


def _quoted(value: str | None) -> str:
    return "none" if value is None else f'"{value}"'
