"""The place in the manual that each page's help link leads to."""

PREFIX = "/help"
_GENERAL = "web.md"
TOPICS = {
    "account": "web.md#accounts",
    "audit": "geneva-1975.md#audit-the-register",
    "audit_form": "geneva-1975.md#audit-the-register",
    "case": "cases.md#from-opening-to-the-register",
    "cases": "cases.md",
    "channel": "live-map.md",
    "check": "checks.md#verdicts",
    "check_choose": "checks.md",
    "check_form": "checks.md#proposals",
    "coverage": "orientation-and-coverage.md#coverage",
    "import": "station-lists.md",
    "import_done": "record-and-doubts.md#the-record-and-the-register",
    "import_preview": "station-lists.md#columns",
    "link_hf": "links.md#a-circuit-between-two-places",
    "link_tropo": "links.md#troposcatter",
    "maps": "maps.md",
    "measure_compare": "measurements.md#a-method-against-measurements",
    "measure_curve": "measurements.md#a-curve-from-many-paths",
    "office": "neighbours.md#set-the-office",
    "orientation": "orientation-and-coverage.md#the-best-axis",
    "plan": "plans.md#rules",
    "plans": "plans.md",
    "recording": "measurements.md#a-recording",
    "reference": "geneva-1975.md#fix-the-reference-situation",
    "remedies": "remedies.md#the-result",
    "scan": "geneva-1975.md#look-for-a-better-channel",
    "scan_form": "geneva-1975.md#look-for-a-better-channel",
    "screening": "screening.md#see-what-touches-you",
    "screening_form": "screening.md",
    "station": "record-and-doubts.md#the-record-and-the-register",
    "stations": "web.md#lists",
    "trail": "cases.md#the-trail",
    "users": "web.md#accounts",
    "verification": "cases.md#the-trail",
}
"""By template. Any other page leads to the overview of the pages."""


def help_url(template: str) -> str:
    return f"{PREFIX}/docs/{TOPICS.get(template, _GENERAL)}"
