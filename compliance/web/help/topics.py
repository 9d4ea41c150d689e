"""The place in the manual that each page's help link leads to."""

PREFIX = "/help"
_GENERAL = "tasks/web.md"
TOPICS = {
    "account": "tasks/web.md#accounts",
    "audit": "treaties/geneva-1975.md#audit-the-register",
    "audit_form": "treaties/geneva-1975.md#audit-the-register",
    "case": "tasks/cases.md#from-opening-to-the-register",
    "cases": "tasks/cases.md",
    "channel": "tasks/live-map.md",
    "check": "reference/checks.md#verdicts",
    "check_choose": "reference/checks.md",
    "check_form": "reference/checks.md#proposals",
    "coverage": "tasks/orientation-and-coverage.md#coverage",
    "import": "reference/station-lists.md",
    "import_done": "tasks/record-and-doubts.md#the-record-and-the-register",
    "import_preview": "reference/station-lists.md#columns",
    "link_hf": "reference/links.md#a-circuit-between-two-places",
    "link_tropo": "reference/links.md#troposcatter",
    "maps": "reference/maps.md",
    "measure_compare": "reference/measurements.md#a-method-against-measurements",
    "measure_curve": "reference/measurements.md#a-curve-from-many-paths",
    "office": "tasks/neighbours.md#set-the-office",
    "orientation": "tasks/orientation-and-coverage.md#the-best-axis",
    "plan": "reference/plans.md#rules",
    "plans": "reference/plans.md",
    "recording": "reference/measurements.md#a-recording",
    "reference": "treaties/geneva-1975.md#fix-the-reference-situation",
    "remedies": "tasks/remedies.md#the-result",
    "scan": "treaties/geneva-1975.md#look-for-a-better-channel",
    "scan_form": "treaties/geneva-1975.md#look-for-a-better-channel",
    "screening": "tasks/screening.md#see-what-touches-you",
    "screening_form": "tasks/screening.md",
    "station": "tasks/record-and-doubts.md#the-record-and-the-register",
    "stations": "tasks/web.md#lists",
    "trail": "tasks/cases.md#the-trail",
    "users": "tasks/web.md#accounts",
    "verification": "tasks/cases.md#the-trail",
}
"""By template. Any other page leads to the overview of the pages."""


def help_url(template: str) -> str:
    return f"{PREFIX}/docs/{TOPICS.get(template, _GENERAL)}"
