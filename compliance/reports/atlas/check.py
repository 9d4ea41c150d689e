"""The map of a check: the site, the deciding points and the boundaries that it affects."""

from collections.abc import Iterator

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import DistanceFinding
from compliance.radio.earth.geodesy import Position
from compliance.reports.atlas.features import Json, Sites, area, collection, feature, point, site
from compliance.reports.check.deciding import in_frame, located_findings, place_key
from compliance.studies.atlas.check import protected_stations


def check_geojson(assessment: Assessment) -> Json:
    """`opens_on` has the places to frame, the deciding one first."""
    before, station = assessment.inputs.before, assessment.inputs.station
    features = [site(station, role="proposed")]
    if before and before.position != station.position:
        features.append(site(before, role="present"))
    for part in assessment.parts:
        features += [*_points(part), *_boundaries(part)]
    framed = in_frame(located_findings(assessment))
    return collection(features, opens_on=[place_key(finding) for finding in framed])


def _points(part: Assessment) -> Iterator[Json]:
    for finding in located_findings(part):
        if isinstance(finding, DistanceFinding):
            figures: Json = {"coordination_distance_km": finding.coordination_distance_km}
        else:
            figures = {"period": finding.period, "margin_db": finding.margin_db}
        yield feature(
            "point",
            point(Position(finding.latitude, finding.longitude)),
            name=country(finding.administration),
            place=place_key(finding),
            rule=finding.rule,
            verdict=finding.verdict,
            distance_km=finding.distance_km,
            max_power_kw=finding.max_power_kw,
            **figures,
        )


def _boundaries(part: Assessment) -> Iterator[Json]:
    sites, drawn = Sites(filter(None, (*part.inputs.others, part.inputs.before))), set()
    for service, station, radii_km in protected_stations(part):
        summed = service.contour.sum if service.contour else None
        counted = [term for term in summed.terms if term.counted] if summed else []
        facts = {
            **service.model_dump(include={"name", "administration", "frequency_khz", "period"}),
            **service.model_dump(include={"affected", "margin_db", "max_power_kw", "distance_km"}),
            "place": place_key(service),
            "rise_db": service.increase_db,
            "interferers": sites.of(service.interferers or counted),
        }
        yield feature("point", point(Position(service.latitude, service.longitude)), **facts)
        if station and radii_km:
            yield feature("boundary", area(station.position, radii_km), **facts)
        if station and station not in drawn:
            drawn.add(station)
            yield site(station, place=facts["place"], interferers=facts["interferers"])
