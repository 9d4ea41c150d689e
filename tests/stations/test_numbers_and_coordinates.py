import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.values.coordinates import CoordinateError, pair, position
from compliance.files.values.numbers import figure

LATITUDES = st.tuples(
    st.integers(0, 89), st.integers(0, 59), st.integers(0, 59), st.sampled_from("NS")
)
LONGITUDES = st.tuples(
    st.integers(0, 179), st.integers(0, 59), st.integers(0, 59), st.sampled_from("EW")
)
FORMS = (
    "{d} {m:02} {s:02}{h}",
    "{h} {d}°{m}'{s}\"",
    "{d}° {m:02}′ {s:02}″ {h}",
    "{d}{h}{m:02} {s:02}",
    "{padded}{m:02}{s:02}{h}",
    "{h}{padded}{m:02}{s:02}",
    "{d}:{m:02}:{s:02} {h}",
    "{d}-{m:02}-{s:02}{h}",
    "{d}d{m}m{s}s {h}",
)


def written(form, angle):
    d, m, s, h = angle
    return form.format(d=d, m=m, s=s, h=h, padded=f"{d:0{2 if h in 'NS' else 3}}")


def degrees(angle):
    d, m, s, h = angle
    return (d + m / 60 + s / 3600) * (-1 if h in "SW" else 1)


@pytest.mark.parametrize("form", FORMS)
@given(north=LATITUDES, east=LONGITUDES, gap=st.sampled_from([" ", ", ", "; ", " / "]))
def test_every_spelling_gives_the_same_site_in_one_cell_or_two(form, north, east, gap):
    expected = pytest.approx((degrees(north), degrees(east)), abs=1e-9)
    latitude, longitude = written(form, north), written(form, east)
    assert position(latitude, longitude) == expected
    assert pair(latitude + gap + longitude) == expected
    assert pair(longitude + gap + latitude) == expected


@given(st.integers(-899_999, 899_999), st.integers(-1_799_999, 1_799_999), st.sampled_from(".,"))
def test_decimal_degrees_with_either_mark(north, east, mark):
    texts = [f"{value / 1e4:.4f}".replace(".", mark) for value in (north, east)]
    expected = pytest.approx((north / 1e4, east / 1e4))
    assert position(*texts) == expected
    assert position(f"{north / 1e4:E}", f"{east / 1e4:E}") == expected
    assert pair("; ".join(texts)) == expected
    assert pair(",".join(texts)) == expected


@pytest.mark.parametrize(
    ("text", "latitude", "longitude"),
    [
        ("13E07 47N22", 47 + 22 / 60, 13 + 7 / 60),
        ("013E0747N22", 47 + 22 / 60, 13 + 7 / 60),
        ("454513N0253625E", 45 + 45 / 60 + 13 / 3600, 25 + 36 / 60 + 25 / 3600),
        ("20 42 60S 139 30 00E", -(20 + 43 / 60), 139.5),
        ("47°11.5'N 8°10.25'E", 47 + 11.5 / 60, 8 + 10.25 / 60),
        ("-0 30 00; -0 15 00", -0.5, -0.25),
        ("POINT(8.2 47.1)", 47.1, 8.2),
        ("47.1 Nord, 8.2 Ost", 47.1, 8.2),
    ],
)
def test_pairs_worked_by_hand(text, latitude, longitude):
    assert pair(text) == pytest.approx((latitude, longitude))


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [
        ("147", "8"),
        ("147.2", "8.1"),
        ("47", "181"),
        ("47 60 00N", "8 10 00E"),
        ("47 10 61N", "8 10 00E"),
        ("-47N", "8E"),
        ("47E", "8N"),
        ("47N", "8O"),
        ("47.5 10", "8"),
        ("471896", "8.1755"),
        ("nan", "8"),
    ],
)
def test_impossible_or_doubtful_coordinates_are_refused(latitude, longitude):
    with pytest.raises(CoordinateError):
        position(latitude, longitude)


@given(st.text("0123456789NSEWO°'\" .,;:-+", max_size=24))
def test_any_text_is_a_site_on_earth_or_an_error(text):
    try:
        latitude, longitude = pair(text)
    except CoordinateError as error:
        assert str(error)
    else:
        assert abs(latitude) <= 90
        assert abs(longitude) <= 180


@given(
    st.integers(0, 10**9),
    st.sampled_from(["", " ", "'", "’", "\u00a0", "\u202f", "other"]),
    st.sampled_from([("point", ".", ","), ("comma", ",", ".")]),
    st.sampled_from(["", " kW", "W"]),
)
def test_numbers_with_any_grouping_and_mark(hundredths, grouping, marks, unit):
    _, mark, other = marks
    whole = f"{hundredths // 100:,}".replace(",", other if grouping == "other" else grouping)
    found = figure(f"{whole}{mark}{hundredths % 100:02}{unit}")
    assert not found.is_ambiguous
    assert (found.value("point"), found.unit) == (hundredths / 100, unit.strip())


def test_three_digits_after_one_mark_are_ambiguous():
    assert figure("1,562")[:2] == (1562, 1.562)
    assert figure("1.562")[:2] == (1.562, 1562)
    assert not figure("0,562").is_ambiguous


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "5/10", "1 2", "1,2,3", "", "5-10"])
def test_what_is_no_single_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        figure(text)
