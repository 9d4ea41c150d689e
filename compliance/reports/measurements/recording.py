"""The outlines of a recording's statistics, and of a recording as evidence."""

from compliance.model.measurements.recording import Evidence, RecordingStudy, Spell
from compliance.model.wording import counted, site
from compliance.reports.outline import Amount, Outline, Table, facts, listing

_MOST_NIGHTS_SHOWN = 31


def _span(seconds: float) -> str:
    size, unit = next(
        (
            (size, unit)
            for size, unit in ((86_400, "days"), (3600, "h"), (60, "min"))
            if seconds >= 2 * size
        ),
        (1, "s"),
    )
    return f"{seconds / size:,.1f} {unit}"


def _spells(title: str, heading: str, spells: tuple[Spell, ...], unit: str) -> Table:
    rows: list[tuple[str | Amount, ...]] = [
        (
            s.name,
            Amount(s.duration_s / 60, 0),
            *(Amount(db, 2) for db in (s.lower_decile_db, s.median_db, s.upper_decile_db)),
        )
        for s in spells
    ]
    headings = (heading, "Minutes", *(f"{percent} % ({unit})" for percent in (90, 50, 10)))
    return Table(title, headings, rows, long=not 1 < len(rows) <= _MOST_NIGHTS_SHOWN)


def recording_outline(study: RecordingStudy) -> Outline:
    source, unit = study.inputs, study.unit
    when = (
        f", from {study.start[:19]} to {study.end[:19]} UTC".replace("T", " ", 2)
        if study.start and study.end
        else ""
    )
    gaps = f" {_span(study.gap_s)} of gaps count for nothing." if study.gap_s else ""
    answer = [
        f"Median {study.median_db:.2f} {unit}. {study.upper_decile_db:.2f} is exceeded for 10 % of "
        f"the time, and {study.lower_decile_db:.2f} for 90 %.",
        *(
            f"The {fit.law.replace('rayleigh', 'Rayleigh')} law fits "
            f"{'well' if study.fits_well else 'best, though not well'}: within "
            f"{fit.rms_error_db:.2f} dB r.m.s."
            for fit in study.fits[:1]
        ),
        f'{counted(study.samples, "sample")} of "{source.level_column}" cover '
        f"{_span(study.duration_s)}{when}.{gaps}",
    ]
    laws = listing(
        "Laws",
        study.fits,
        {
            "law": ("Law", None),
            "median_db": (f"Median ({unit})", 2),
            "spread": ("Spread", 2),
            "rms_error_db": ("R.m.s. error (dB)", 2),
            "largest_error_percent": ("Largest error (% of the time)", 1),
        },
        "The spread is the standard deviation: in dB, or for the linear-normal law over its "
        "median.",
    )
    nightly = []
    if medians := study.nightly_medians:
        nightly.append(
            facts(
                "Nightly medians",
                ("Nights", medians.nights, 0, ""),
                ("Exceeded on 10 % of the nights", medians.upper_decile_db, 2, unit),
                ("Median", medians.median_db, 2, unit),
                ("Exceeded on 90 % of the nights", medians.lower_decile_db, 2, unit),
                ("Spread upwards", medians.upper_spread_db, 2, "dB"),
                ("Spread downwards", medians.lower_spread_db, 2, "dB"),
                ("Whole spread", medians.total_spread_db, 2, "dB"),
                ("Standard deviation", medians.sd_db, 2, "dB"),
            )
        )
    curve = listing(
        "Exceedance",
        study.exceedance,
        {"percent": ("Time (%)", 1), "level_db": (f"Level ({unit})", 2)},
    )
    zone = source.logger.timezone or "UTC"
    return Outline(
        result=study,
        title=f"Recording {source.file}",
        answer=answer,
        tables=[
            laws,
            *nightly,
            _spells("Hours", f"Hour ({zone})", study.hours, unit),
            _spells("Nights", f"Night ({source.logger.night})", study.nights, unit),
            curve._replace(long=True),
        ],
        source="Ebert 1956, with each sample weighted by its time",
        inputs=source,
        chart="The trace, and the exceedance curve on Rayleigh and normal scales",
        notes=study.notes,
    )


def evidence_outline(evidence: Evidence) -> Outline:
    recording = recording_outline(evidence.recording)
    when = f" by {evidence.period}" if evidence.period else ""
    figures = facts(
        "Against the limit",
        (
            f"Exceeded for {evidence.time_percent:g} % of the time{when}",
            evidence.field_dbuv_m,
            2,
            "dBµV/m",
        ),
        ("Limit", evidence.limit_dbuv_m, 2, "dBµV/m"),
        ("Margin", evidence.margin_db, 2, "dB"),
        ("Its uncertainty, at 95 %", evidence.uncertainty_db, 2, "dB"),
        ("Days recorded", evidence.days, 0, ""),
        ("Days needed", evidence.days_needed, 0, ""),
    )
    return Outline(
        result=evidence,
        title=f"Evidence from {evidence.file}",
        answer=[
            f"{evidence.verdict.upper()}{when}. {evidence.reason}",
            f'Rule "{evidence.rule}" of {evidence.plan}, at '
            f"{site(evidence.latitude, evidence.longitude)}"
            + (f", for {evidence.station}." if evidence.station else "."),
            f'The chart and the statistics show all of "{evidence.recording.inputs.level_column}", '
            "at every time of day.",
            f"SHA-256 of the file: {evidence.sha256}",
            *([f"Attached to case {evidence.case}."] if evidence.case else []),
        ],
        tables=[figures, *(part._replace(long=True) for part in recording.tables)],
        source=recording.source,
        inputs=recording.inputs,
        chart=recording.chart,
        notes=evidence.notes,
        verdict=evidence.verdict,
    )
