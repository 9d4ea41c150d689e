"""What a planner must know about an assessment, besides its figures."""

from collections.abc import Iterable, Iterator

from compliance.model.administrations import country
from compliance.model.antenna.towers import Towers
from compliance.model.check.assessment import Inputs, ReferenceUse
from compliance.model.check.finding import FieldFinding, ServiceFinding
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import NEIGHBOURHOOD_KM
from compliance.model.plan.service_terms import ServiceRule
from compliance.model.snapshot import Snapshot
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import Station
from compliance.model.wording import khz, listed, some
from compliance.notes import Mend, Note
from compliance.radio.antennas.lobes import main_lobe
from compliance.rules.antenna_readings import (
    constant_with_own_loss_mv_m,
    counted_constant_mv_m,
    declared_counts,
    shortfall_db,
)
from compliance.studies.check.inputs import days_on_air
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.maps import maps_in_a_check
from compliance.studies.check.rule_cautions import (
    provisional_rules,
    sky_wave_services_left_out,
    unknown_classes,
)
from compliance.studies.stations.misplaced import misplaced_points, misplaced_stations

_FAR_DB = 10


def cautions(snapshot: Snapshot, inputs: Inputs, judgement: Judgement) -> Iterator[Note]:
    """The notes on a check's plans, rules, antennas and stations. A removal has none."""
    if inputs.after is not None:
        yield from _about_plans(snapshot, inputs)
        yield from _about_rules(inputs, judgement)
        yield from _about_antennas(inputs, judgement)
        yield from maps_in_a_check(inputs, judgement.findings)
        yield from _about_references(snapshot, inputs)
        yield from assumptions([inputs.after, *filter(None, [inputs.before]), *inputs.others])
        yield from misplaced_stations([inputs.after, *_sharing_stations(inputs, judgement)])


def _sharing_stations(inputs: Inputs, judgement: Judgement) -> list[Station]:
    """The other stations that share a limit with the proposed one, or set one."""
    strictest = judgement.strictest
    names = {s.name for s in strictest.stations} if isinstance(strictest, ServiceFinding) else set()
    names.update(
        c.station
        for f in judgement.findings
        if isinstance(f, FieldFinding)
        for c in f.contributions
    )
    return [station for station in inputs.others if station.name in names]


def _about_references(snapshot: Snapshot, inputs: Inputs) -> Iterator[Note]:
    held = snapshot.held_beside(inputs.station)
    foreign = [h for h in held if h.administration != inputs.station.administration]
    if foreign and not snapshot.knows_season(inputs.station):
        seasons = some(sorted(filter(None, snapshot.known_seasons(inputs.station))))
        yield Note(
            "season-unknown",
            f"The register knows foreign transmissions only for {seasons}. The verdict says "
            "nothing of others, outside those dates.",
        )
    for plan in inputs.plans:
        if (
            plan.referenced_rules
            and plan.governs(inputs.station)
            and _has_no_foreign_neighbour(plan, inputs)
        ):
            yield Note(
                "channel-without-neighbour",
                f"The register holds no foreign station on {khz(inputs.station.frequency_khz)} or "
                f"beside it. Check that the extract of {plan.name} covers this channel.",
            )


def about_the_record(inputs: Inputs, uses: Iterable[ReferenceUse]) -> Iterator[Note]:
    """Notes on where the register and a plan's record differ, and on what the record lacks."""
    names, present = {plan.id: plan.name for plan in inputs.plans}, inputs.before
    befores = {extract.plan: extract.before for extract in inputs.records}
    for use in uses:
        name, recorded = names[use.plan], befores.get(use.plan, present)
        if present and not recorded:
            yield Note(
                "station-not-on-record",
                f"{present.name} is not on record under {name}, so it is judged as a new station.",
            )
        elif (
            present
            and recorded
            and not recorded.radiates_as(present, but_for=("conductivity_ms_m",))
        ):
            yield Note(
                "entry-differs-from-record",
                f"The register's entry of {present.name} is not what is on record under {name}. "
                f"The change is measured from the record: {recorded.emission}.",
            )
        if use.not_on_record:
            yield Note(
                "protected-off-record",
                f"Protected under {name}, though not on record as the register has them: "
                f"{some(use.not_on_record, 8)}.",
            )
        if use.nothing_on_record:
            yield Note(
                "countries-not-on-record",
                f"Nothing is on record under {name} for these countries within "
                f"{NEIGHBOURHOOD_KM:,} km, the nearest first: "
                f"{some(map(country, use.nothing_on_record), 8)}.",
            )


def _has_no_foreign_neighbour(plan: Plan, inputs: Inputs) -> bool:
    own, within_khz = inputs.station, max(rule.widest_khz for rule in plan.referenced_rules)
    return not any(
        s.administration != own.administration
        and abs(s.frequency_khz - own.frequency_khz) < within_khz
        for s in inputs.others
    )


def plan_cautions(plan: Plan) -> list[Note]:
    """Notes on what looks like a typing error in a plan."""
    return [*plan.likely_slips(), *misplaced_points(plan)]


def _about_plans(snapshot: Snapshot, inputs: Inputs) -> Iterator[Note]:
    if not snapshot.plans:
        yield Note("no-plan", "The register holds no plan.", mend=Mend("load-plan"))
    elif not inputs.plans:
        held = listed(f"{plan.id} ({plan.validity})" for plan in snapshot.plans)
        yield Note("no-plan-in-force", f"The register holds {held}.", mend=Mend("choose-plan"))
    for plan in snapshot.plans:
        if plan in inputs.plans:
            yield from plan_cautions(plan)
            if not plan.first_day_in(inputs.date, days_on_air(inputs.after, inputs.date)[1]):
                yield Note(
                    "plan-not-in-force",
                    f"{plan.name} was applied by name. It is in force {plan.validity}, "
                    f"not on {inputs.date}.",
                )


def _about_rules(inputs: Inputs, judgement: Judgement) -> Iterator[Note]:
    yield from provisional_rules(judgement.findings)
    for finding in judgement.findings:
        if isinstance(finding, FieldFinding):
            if (
                isinstance(finding, ServiceFinding)
                and finding is not judgement.strictest
                and (finding.margin_db or _FAR_DB) >= _FAR_DB
            ):
                continue  # what the method leaves out there cannot matter
            for contribution in finding.contributions:
                yield from contribution.path.notes
        elif finding.mend or (
            finding.verdict == "undetermined" and finding.source and finding.kind != "allotment"
        ):
            yield finding.note
    station = inputs.station
    for plan in inputs.plans:
        if plan.governs(station):
            by_night = [rule for rule in plan.rules if "night" in rule.periods_for(station)]
            yield from sky_wave_services_left_out(plan, by_night, _neighbours(plan, inputs))
            foreign = (
                s for s in _neighbours(plan, inputs) if s.administration != station.administration
            )
            yield from unknown_classes(plan, foreign)
        not_applied = [rule for rule in plan.rules if not rule.periods_for(station)]
        for rule in not_applied:
            for channel_khz in rule.channels_khz:
                on_channel = station.model_copy(update={"frequency_khz": channel_khz})
                overlaps = abs(channel_khz - station.frequency_khz) < plan.channel_width_khz
                if overlaps and rule.periods_for(on_channel):
                    yield Note(
                        "overlapping-rule",
                        f'The rule "{rule.id}" of {plan.name} was not applied. It is for '
                        f"{khz(channel_khz)}, which the station's channel overlaps.",
                    )


def _neighbours(plan: Plan, inputs: Inputs) -> list[Station]:
    """The other stations on the proposed channel and beside it."""
    rules = (rule for rule in plan.rules if isinstance(rule, ServiceRule | ProtectedContour))
    within_khz = max((rule.widest_khz for rule in rules), default=0)
    own_khz = inputs.station.frequency_khz
    return [other for other in inputs.others if abs(other.frequency_khz - own_khz) < within_khz]


def _about_antennas(inputs: Inputs, judgement: Judgement) -> Iterator[Note]:
    with_fields = {f.plan for f in judgement.findings if isinstance(f, FieldFinding)}
    for plan in inputs.plans:
        for station in (inputs.station, *inputs.others):
            if plan.id in with_fields and not declared_counts(plan, station):
                yield _refused_constant(plan, station)
        if plan.id in with_fields:
            yield from _refused_loss(plan, inputs.station)
    if any(finding.tried_kw is not None for finding in judgement.findings):
        yield Note(
            "power-found-by-trial",
            "Below 1 kW the nulls of an expanded pattern do not fall with the power. So the "
            "maximum powers were found by trial, and do not follow from the margins.",
        )
    before, after = inputs.before, inputs.station
    if after.antenna.kind == "tabulated":
        yield _table_understood(after, is_new=not before or before.antenna != after.antenna)
    if before and before.stated_mv_m and not after.stated_mv_m:
        yield Note(
            "stated-radiation-lapses",
            "The stated c.m.f. or e.m.r.p. belongs to the present antenna, and lapses with it.",
        )
    if (
        before
        and before.antenna.declared_k_mv_m
        and before.frequency_khz != after.frequency_khz
        and after.antenna == before.antenna.retuned(from_khz=before.frequency_khz)
    ):
        yield Note(
            "declared-constant-lapses",
            f"The antenna's constant was declared for {khz(before.frequency_khz)}. "
            f"On {khz(after.frequency_khz)} the integrated one is used.",
        )
    if after.antenna.kind == "tower-array" and after.antenna.raise_only:
        yield Note(
            "augmentations-raise-only",
            "The array's augmentations and special quadrature factor count only where they raise "
            f"the field. State them anew for {khz(after.frequency_khz)} to have them all count.",
        )
    if before and before.frequency_khz != after.frequency_khz and after.antenna.kind == "tabulated":
        yield Note(
            "table-on-new-frequency",
            f"Check that the antenna's table holds for {khz(after.frequency_khz)}.",
        )


def _table_understood(station: Station, *, is_new: bool) -> Note:
    """So that a planner sees at once if a table was read upside down or turned round."""
    pattern = station.antenna.pattern(station.frequency_khz)
    azimuth_deg, elevation_deg, _, ratio_db = main_lobe(pattern)
    ratio = "infinite" if ratio_db is None else f"{ratio_db:z.1f} dB"
    peak = (
        f"is alike in every azimuth, with its peak at elevation {elevation_deg:g}°"
        if pattern.omnidirectional
        else f"has its peak at azimuth {azimuth_deg:g}° and elevation {elevation_deg:g}°, and its "
        f"front-to-back ratio is {ratio}"
    )
    text = f"The table of {station.name} {peak}."
    return Note("table-understood", text, "major" if is_new else "minor")


def _refused_loss(plan: Plan, station: Station) -> Iterator[Note]:
    """A note if the antenna states more loss than counts."""
    antenna = station.antenna
    if not isinstance(antenna, Towers) or not antenna.loss_ohm:
        return
    allowed = constant_with_own_loss_mv_m(plan, station)
    if allowed > antenna.constant_with_loss(station.frequency_khz, antenna.loss_ohm):
        extent = "not at all" if plan.tower_loss_ohm is None else "only in part"
        yield Note(
            "tower-loss-refused",
            f"The loss of {antenna.loss_ohm:g} Ω in each tower of {station.name} counts {extent} "
            f"under {plan.name}, and leaves a constant of {allowed:.1f} mV/m.",
        )


def _refused_constant(plan: Plan, station: Station) -> Note:
    antenna = station.antenna
    low_db = shortfall_db(plan, station, antenna.stated_k_mv_m)
    if antenna.declared_k_mv_m is None:
        return Note(
            "table-loss-refused",
            f"The table of {station.name} radiates {low_db:.1f} dB less than it is fed. "
            f"{plan.name} accepts no such loss, so all its gains are raised by that much.",
        )
    return Note(
        "declared-constant-refused",
        f"{plan.name} does not accept the constant of {antenna.declared_k_mv_m:g} mV/m declared "
        f"for {station.name}, which is {low_db:.1f} dB below its pattern's. The integrated "
        f"{counted_constant_mv_m(plan, station):.1f} mV/m is used.",
    )
