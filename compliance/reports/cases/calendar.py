"""The deadlines of the pending cases, as an iCalendar file (RFC 5545)."""

import datetime
import uuid
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from icalendar import Alarm, Calendar, Event

from compliance.model.administrations import country
from compliance.model.cases import PENDING, CaseView
from compliance.reports.cases.text import case_sentences
from compliance.version import VERSION

MEDIA_TYPE = "text/calendar; charset=utf-8"
_REMINDER = datetime.timedelta(days=14)


class _Deadline(NamedTuple):
    key: str
    """Tells it from the case's other deadlines, and stays when its day moves."""
    day: datetime.date
    summary: str
    is_ours: bool


def deadlines_calendar(cases: Sequence[CaseView]) -> bytes:
    """An event of a whole day for each. Those that we must meet remind two weeks before."""
    calendar = Calendar()
    calendar.add("prodid", f"-//frequency-compliance//{VERSION}//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Coordination deadlines")
    for case in (case for case in cases if case.state in PENDING):
        for deadline in _deadlines(case):
            calendar.add_component(_event(case, deadline))
    content: bytes = calendar.to_ical()
    return content


def _deadlines(case: CaseView) -> Iterator[_Deadline]:
    station = case.station
    about = f"{station.name}, {case.file_reference}"
    if case.awaits_our_answer and case.due:
        summary = f"Our answer to {country(station.administration)} is due: {about}"
        yield _Deadline("ours", case.due, summary, is_ours=True)
    if case.has_expired:
        return
    for partner in case.coordination:
        if partner.due and partner.status != "agreed-by-silence":
            summary = f"The answer of {country(partner.administration)} is due: {about}"
            yield _Deadline(partner.administration, partner.due, summary, is_ours=False)
    if case.expiry:
        yield _Deadline(
            "final", case.expiry.last_day, f"Last day to make it final: {about}", is_ours=True
        )


def _event(case: CaseView, deadline: _Deadline) -> Event:
    # The time of opening keeps apart the cases that two registers have under one number.
    name = f"{case.revisions[0].time}/{case.id}/{deadline.key}"
    event = Event()
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, name)))
    event.add("dtstamp", datetime.datetime.fromisoformat(case.acts[-1].time))
    event.add("sequence", case.version)
    event.add("dtstart", deadline.day)
    event.add("dtend", deadline.day + datetime.timedelta(days=1))
    event.add("summary", deadline.summary)
    event.add("description", "\n".join(case_sentences(case)))
    event.add("transp", "TRANSPARENT")
    if deadline.is_ours:
        alarm = Alarm()
        alarm.add("action", "DISPLAY")
        alarm.add("description", deadline.summary)
        alarm.add("trigger", -_REMINDER)
        event.add_component(alarm)
    return event
