"""A program written against a release keeps working in each later one."""

import pytest

import compliance
from tests.promises import calls
from tests.promises.kept import of_every_release, read_json
from tests.promises.surface import SURFACES, broken_keys, broken_parts, shape_of
from tests.web.conftest import serving


def broken_answers(kept_calls, answer, *, verdict_statuses=()):
    for call in kept_calls:
        found, provisional = answer(call), call["provisional"]
        allowed = (call["status"], *(verdict_statuses if provisional else ()))
        if found["status"] not in allowed:
            yield f"{call['line']}: the status was {call['status']}, and is {found['status']}"
        for fault in broken_keys(call["shape"], found["shape"], provisional=provisional):
            yield f"{call['line']}: {fault}"


@of_every_release("surface.json")
@pytest.mark.parametrize("section", SURFACES)
def test_nothing_is_gone_or_has_become_required(kept, section):
    assert list(broken_parts(read_json(kept)[section], SURFACES[section]())) == []


@of_every_release("surface.json")
def test_commands_give_every_key_that_they_gave(desk, kept):
    calls.set_up(desk, kept.parent)
    faults = broken_answers(
        read_json(kept)["command calls"],
        lambda call: calls.run_command(desk, call),
        verdict_statuses=(0, 1),
    )
    assert list(faults) == []


@of_every_release("surface.json")
def test_api_gives_every_key_that_it_gave_to_the_kept_token(desk, kept):
    token = read_json(kept.with_name("stored.json.gz"))["token"]
    with serving(calls.set_up(desk, kept.parent)) as url, calls.client(url, token) as api:
        faults = broken_answers(
            read_json(kept)["api calls"], lambda call: calls.send_request(api, call)
        )
        assert list(faults) == []


@of_every_release("surface.json")
def test_forms_have_every_field_that_they_had_behind_the_kept_password(desk, kept):
    surface = read_json(kept)
    with serving(calls.set_up(desk, kept.parent)) as url, calls.client(url) as visitor:
        forms = calls.read_forms(visitor, surface["pages"])
    assert list(broken_parts(surface["forms"], forms)) == []


@of_every_release("files/proposal.toml")
def test_python_program_gets_the_1223_kw_of_the_demo(office, kept):
    result = compliance.check(compliance.read_proposal(kept), db="compliance.db", at=None)
    assert isinstance(result, compliance.Assessment)
    assert (result.verdict, result.max_power_kw) == ("compliant", 1223)
    with pytest.raises(compliance.InputError):
        compliance.check(compliance.Proposal(station="Nowhere", power_kw=1))


@pytest.mark.parametrize(
    ("present", "faults"),
    [
        ({"body": "optional", "body.a": "optional", "--new": "optional"}, []),
        ({"body": "optional", "body.a": "optional", "body.b.c": "required"}, []),
        ({"body": "optional"}, ["x: body.a is gone"]),
        ({"body": "required", "body.a": "required"}, ["x: body has become required"]),
        (
            {"body": "optional", "body.a": "required", "body.b": "required"},
            ["x: body.b has become required"],
        ),
    ],
)
def test_parts_may_be_added_or_eased_and_nothing_else(present, faults):
    kept = {"x": {"body": "optional", "body.a": "required"}}
    assert list(broken_parts(kept, {"x": present})) == faults


@pytest.mark.parametrize(
    ("present", "provisional", "faults"),
    [
        ({"a": [{"b": 2.5, "new": 1}], "c": "text"}, False, []),
        ({"a": [{"b": 1}]}, True, ["$.c is gone"]),
        ({"a": [{"renamed": 1}], "c": None}, True, ["$.a[].b is gone"]),
        ({"a": [{"b": "1"}], "c": None}, True, ["$.a[].b was number, and is string"]),
        ({"a": [], "c": None}, False, ["$.a[] is gone", "$.a[].b is gone"]),
        ({"a": [], "c": None}, True, []),
    ],
)
def test_keys_may_be_added_and_only_a_provisional_result_emptied(present, provisional, faults):
    kept = shape_of({"a": [{"b": 1}], "c": None})
    assert list(broken_keys(kept, shape_of(present), provisional=provisional)) == faults
