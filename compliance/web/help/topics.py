"""The place in the manual that each page's help link leads to."""

PREFIX = "/help"
_CONTENTS = "README.md#manual"
TOPICS = {
    "account": "reference/browser.md#accounts",
    "audit": "tasks/prepare-for-an-audit.md#does-every-station-keep-the-treaty",
    "audit_form": "tasks/prepare-for-an-audit.md",
    "case": "tasks/coordinate-a-change.md",
    "cases": "tasks/coordinate-a-change.md",
    "channel": "reference/browser.md#the-map",
    "check": "tasks/check-a-change.md#read-the-verdict",
    "check_choose": "tasks/check-a-change.md",
    "check_form": "tasks/check-a-change.md#describe-the-change",
    "coverage": "reference/coverage.md",
    "import": "tasks/set-up-an-office.md#import-the-stations",
    "import_done": "tasks/record-and-doubts.md#the-record",
    "import_preview": "reference/station-lists.md#columns",
    "incoming_case": "tasks/answer-a-neighbour.md#give-your-answer",
    "link_hf": "reference/links.md#a-circuit-between-two-places",
    "link_tropo": "reference/links.md#troposcatter",
    "maps": "reference/maps.md",
    "measure_compare": "reference/measurements.md#a-method-against-measurements",
    "measure_curve": "reference/measurements.md#a-curve-from-many-paths",
    "office": "tasks/set-up-an-office.md#name-your-office",
    "orientation": "reference/remedies.md#the-best-axis",
    "plan": "reference/plans.md#rules",
    "plans": "tasks/set-up-an-office.md#load-a-plan",
    "recording": "reference/measurements.md#a-recording",
    "reference": "tasks/record-and-doubts.md#the-record",
    "remedies": "tasks/find-a-remedy.md#choose-one",
    "scan": "reference/remedies.md#the-channel-search",
    "scan_form": "reference/remedies.md#the-channel-search",
    "screening": "reference/screening.md#the-result",
    "screening_form": "tasks/answer-a-neighbour.md#screen-a-whole-circular",
    "station": "tasks/record-and-doubts.md#the-record",
    "stations": "reference/browser.md#lists",
    "trail": "tasks/prepare-for-an-audit.md#who-changed-what",
    "users": "tasks/set-up-an-office.md#give-your-colleagues-accounts",
    "verification": "tasks/prepare-for-an-audit.md#has-anything-been-altered-since",
}
"""By template, or by the topic that a page names. Any other page leads to the contents."""


def help_url(template: str) -> str:
    return f"{PREFIX}/docs/{TOPICS[template]}" if template in TOPICS else f"{PREFIX}/{_CONTENTS}"
