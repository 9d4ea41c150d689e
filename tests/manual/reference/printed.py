"""What each command prints with `--json`, under the sections of the page."""

from typing import Any

from compliance.actions.maps import HeldMap, MapChange
from compliance.actions.plans import PlanView
from compliance.model.cases import CaseView
from compliance.model.check.assessment import Assessment
from compliance.model.check.path import FieldStudy
from compliance.model.design.coverage import Coverage
from compliance.model.design.orientation import Orientation
from compliance.model.design.radiation import Radiation
from compliance.model.design.remedies import Remedies
from compliance.model.links.short_wave import CircuitStudy, HopStudy
from compliance.model.links.troposcatter import TropoStudy
from compliance.model.measurements.paths import Comparison, CurveStudy
from compliance.model.measurements.recording import Evidence, RecordingStudy
from compliance.model.office import Office
from compliance.model.plan.audit import Audit, Scan
from compliance.model.screening.result import Screening
from compliance.model.trail import RegisterVerification, WorkbookVerification
from compliance.web.api_v1.attachments import NumberedAttachment
from compliance.web.api_v1.cases import CaseWithAssessment
from compliance.web.api_v1.register import TrailEntry
from compliance.web.api_v1.stations import CorrectedStation, StationRow
from tests.manual.reference import outcomes

_STEPS = "recheck", "coordinate", "answer", "approve", "reject", "withdraw", "apply", "note"
SECTIONS: dict[str, dict[str, Any]] = {
    "Checks": {"check": Assessment, "demo": Assessment},
    "Screening, audits and channel searches": {"screen": Screening, "audit": Audit, "scan": Scan},
    "Design studies": {
        "remedy": Remedies,
        "orient": Orientation,
        "coverage": Coverage,
        "antenna": Radiation,
        "field": FieldStudy,
    },
    "Cases": {
        "case open": CaseView,
        "case receive": CaseView,
        **{f"case {step}": CaseView | outcomes.Refusal for step in _STEPS},
        "case list": list[CaseView],
        "case show": CaseWithAssessment,
        "case ask": outcomes.AskedPartners | outcomes.Refusal,
        "case letter": outcomes.WrittenLetter | outcomes.Refusal,
        "case attach": NumberedAttachment,
        "case fetch": outcomes.FetchedAttachment,
        "case file": outcomes.CaseFile,
        "case decisions": list[outcomes.ListedDecision],
    },
    "Stations, plans and maps": {
        "stations": list[StationRow],
        "correct": CorrectedStation | outcomes.Refusal,
        "import": outcomes.Import,
        "export": outcomes.Export,
        "plan list": list[PlanView],
        "plan show": PlanView,
        "plan load": outcomes.LoadedPlan,
        "plan copy": outcomes.CopiedPlan,
        "plan fix-reference": outcomes.FixedReference,
        "map list": list[HeldMap],
        "map load": MapChange,
        "map remove": MapChange,
    },
    "The office and its register": {
        "office set": Office | outcomes.Refusal,
        "office show": Office | outcomes.NoOffice,
        "office contact": Office,
        "office template load": Office,
        "office template reset": Office,
        "office template list": outcomes.Templates,
        "office template copy": outcomes.WrittenFile,
        "init": outcomes.MadeRegister,
        "backup": outcomes.Backup,
        "restore": outcomes.RestoredRegister,
        "upgrade": outcomes.Upgrade,
        "log": list[TrailEntry],
        "verify": RegisterVerification | WorkbookVerification,
        "user list": list[outcomes.Account],
        "user add": outcomes.AddedAccount,
        "user change": outcomes.ChangedAccount,
        "user token": outcomes.NewToken,
        "user revoke": outcomes.RevokedToken,
    },
    "Links": {"link hf": HopStudy | CircuitStudy, "link tropo": TropoStudy},
    "Measurements": {
        "measure recording": RecordingStudy,
        "measure evidence": Evidence,
        "measure curve": CurveStudy,
        "measure compare": Comparison,
    },
}
PRINTED = {command: kind for section in SECTIONS.values() for command, kind in section.items()}
