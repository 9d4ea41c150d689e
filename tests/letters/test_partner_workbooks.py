"""A partner's workbook holds what its own findings need, and gives the same figures."""

from tests.letters.support import SWISS, opened
from tests.support import DEMO, HEADER


def sent(desk, case, symbol):
    """The inputs and the text of the partner's workbook, which must verify with our figures."""
    ours = desk.done("case", "show", case, "--partner", symbol, "--xlsx", "p.xlsx", "--json").json
    assert desk.run("verify", "p.xlsx", "--json").json["problems"] == []
    told, text = opened((desk.folder / "p.xlsx").read_bytes())
    findings = [f for f in ours["assessment"]["findings"] if f["administration"] == symbol]
    assert findings
    assert [f | {"reason": ""} for f in told["findings"]] == [f | {"reason": ""} for f in findings]
    return told["inputs"], text


def names(inputs):
    return {station["name"] for station in inputs["others"]}


def test_geneva_keeps_the_interferers_and_hides_what_others_agreed(desk):
    desk.after(*SWISS)
    first = desk.done(
        "case", "open", "Musterdorf", "--power", "10kW", "--file-reference", "Secret-1", "--json"
    )
    for symbol in (each["administration"] for each in first.json["coordination"]):
        cap = {"F": "12.5kW", "D": "11.375kW"}.get(symbol)
        desk.done("case", "coordinate", 1, symbol, "asked")
        desk.done("case", "coordinate", 1, symbol, "agreed", *(["--max-power", cap] if cap else []))
    desk.acting("head").done("case", "approve", 1)
    desk.done("case", "apply", 1)
    bilateral = (
        'id = "own"\ntitle = "Secret treaty"\nchannel_list = "none"\n[[rules]]\nid = "cap"\n'
    )
    bilateral += 'kind = "power-cap"\nsource = "1"\nscope = "station"\nmax_power_kw = 99\n'
    desk.done("plan", "load", desk.write("own.toml", bilateral))
    proposal = 'title = "Secret plan"\nstation = "Musterdorf"\npower_kw = 20\n'
    desk.done("case", "open", desk.write("more.toml", proposal))

    inputs, text = sent(desk, 2, "F")
    assert [word for word in ("Secret", "11.375", "Germany") if word in text] == []
    assert [cap["max_power_kw"] for cap in inputs["agreed_caps"]] == [12.5]
    assert {s for a in inputs["records"][0]["amendments"] for s in a["agreed_by"]} <= {"F"}
    assert [plan["id"] for plan in inputs["plans"]] == ["ge75"]
    # 1098 kHz is two channels from Exempleville, and so cannot disturb it.
    assert not names(inputs) & {"ERFUNDEN", "VYMYSLOV"}
    assert {"EXEMPLEVILLE", "BEISPIELBERG"} <= names(inputs)
    assert {inputs["others"][b["station"]]["name"] for b in inputs["boundaries"]} == {
        "EXEMPLEVILLE"
    }


def test_small_steps_that_count_against_the_partner_stay(desk):
    desk.after(*SWISS).done("case", "open", "Musterdorf", "--power", "2kW")
    desk.acting("head").done("case", "approve", 1)
    desk.done("case", "apply", 1)
    desk.done("case", "open", "Musterdorf", "--power", "3kW")
    (amendment,) = sent(desk, 2, "F")[0]["records"][0]["amendments"]
    assert amendment["after"]["power_kw"] == 2


def test_rio_keeps_only_the_pending_cases_that_count(desk):
    desk.in_rio()
    desk.done("case", "open", "San Ninguno", "--power", "0.9kW", "--file-reference", "Secret-1")
    desk.done("case", "open", DEMO / "rj81-proposal.toml")
    inputs, text = sent(desk, 2, "ARG")
    assert ("Secret" in text, "earlier_cases" in inputs) == (False, False)
    assert "CAMPO DO FAZ DE CONTA" not in names(inputs)
    inputs, text = sent(desk, 2, "PRG")
    assert ("Secret" in text, inputs["earlier_cases"][0]["case"]) == (False, 1)


def test_copenhagen_keeps_the_network_that_shares_the_limit(office):
    rows = "Relay,SUI,1562,46.9,8.25,1,vertical:0.5wl,always\n"
    office.imported(HEADER + rows + "Noon,SUI,1562,46.5,7,1,vertical:0.5wl,day\n")
    office.done("case", "open", DEMO / "proposal.toml", "--period", "night")
    assert names(sent(office, 1, "S")[0]) == {"Relay"}


def test_short_wave_keeps_only_the_partner_s_transmissions(desk):
    desk.after(
        ("init",), ("plan", "load", DEMO / "hf-plan.toml"), ("import", DEMO / "hf-stations.csv")
    )
    desk.done("case", "open", DEMO / "hf-proposal.toml")
    inputs, text = sent(desk, 1, "POR")
    assert "fictitious evening" not in text
    assert "Exempleville" not in names(inputs)
