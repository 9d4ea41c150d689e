"""The stations whose contours a rule protects, as every face lists them."""

from collections.abc import Iterable
from typing import NamedTuple

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import ContourPoint, FieldFinding, Service, ServiceFinding
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.wording import exact, limit_kw, site
from compliance.reports.check import sentences
from compliance.reports.table import NOTHING, figure

HEADINGS = (
    "Class",
    ">kHz",
    "Rule",
    "When",
    "Worst point",
    ">Field",
    ">Limit",
    ">Margin",
    ">Max. power",
    ">People lost",
)
KEY = "Field and limit are the proposed station's, in dBµV/m on the other's contour. Margins in dB."
INTERFERERS_KEY = "Each interferer in the night sum is in dBµV/m, with its protection ratio added."
NONE_ALLOWED = "no field"


class Protected(NamedTuple):
    service: Service
    point: ContourPoint
    rule: str
    """In a word: co-channel, adjacent or overlap."""

    @property
    def name(self) -> str:
        return f"{self.service.name} ({self.service.administration})"

    @property
    def cells(self) -> list[str]:
        """One for each of the `HEADINGS`."""
        service = self.service
        return [
            self.point.station_class or "?",
            exact(service.frequency_khz),
            self.rule,
            sentences.when(service),
            site(service.latitude, service.longitude),
            figure(service.field_dbuv_m),
            NONE_ALLOWED if service.limit_dbuv_m is None else figure(service.limit_dbuv_m),
            figure(service.margin_db, "+.2f"),
            NOTHING if service.max_power_kw is None else limit_kw(service.max_power_kw),
            figure(service.people_lost, ","),
        ]

    @property
    def limit_set_by(self) -> str:
        point, limit = self.point, self.service.limit_dbuv_m
        if limit is not None and limit == point.accepted_dbuv_m:
            return "what is on record"
        if point.network_dbuv_m is not None:
            return "what the network leaves"
        if point.permitted_dbuv_m is None:
            return "a site within the contour"
        if point.sum:
            return "the night sum"
        return "its field at the border" if point.on_border else "the contour"


def affected(assessment: Assessment) -> list[Protected]:
    """The foreign ones, the worst first, once for each sort of rule and time of day."""
    return [each for each in _foreign(assessment) if each.service.affected]


def closest(assessment: Assessment) -> list[Protected]:
    """Of the foreign ones that pass, each partner's closest under each sort of rule."""
    found: dict[tuple[str, str], Protected] = {}
    for each in _foreign(assessment):
        if not each.service.affected:
            found.setdefault((each.service.administration, each.rule), each)
    return list(found.values())


def own(assessment: Assessment) -> list[Protected]:
    return _protected(assessment, assessment.own_stations)


def rule_of(assessment: Assessment, finding: FieldFinding) -> str | None:
    """The sort of rule, if the finding is about a contour."""
    stations = finding.stations[:1] if isinstance(finding, ServiceFinding) else ()
    return next((each.rule for each in _protected(assessment, stations)), None)


def _foreign(assessment: Assessment) -> list[Protected]:
    return _protected(assessment, sentences.other_services(assessment))


def _protected(assessment: Assessment, services: Iterable[Service]) -> list[Protected]:
    """The worst first. A station of unknown class meets every class's rule, and is listed once."""
    overlaps = {
        service
        for finding in assessment.findings
        if isinstance(finding, ServiceFinding) and finding.kind == "contour-overlap"
        for service in finding.stations
    }
    found: dict[tuple[object, ...], Protected] = {}
    for each in sentences.worst_first(services):
        if each.contour:
            rule = "overlap" if each in overlaps else _channel(assessment, each)
            key = each.administration, each.name, each.licence, each.frequency_khz, each.period
            found.setdefault((*key, rule), Protected(each, each.contour, rule))
    return list(found.values())


def _channel(assessment: Assessment, service: Service) -> str:
    """A station between two channels is protected as on either, so its ratio tells which."""
    apart_khz = abs(service.frequency_khz - assessment.inputs.station.frequency_khz)
    is_shared = any(
        ratio.offset_khz == 0
        and rule.fits(0, apart_khz)
        and service.ratio_db in (ratio.ratio_db, ratio.synchronised_db)
        for plan in assessment.inputs.plans
        for rule in plan.rules
        if isinstance(rule, ProtectedContour)
        for ratio in rule.ratios
    )
    return "co-channel" if is_shared else "adjacent"
