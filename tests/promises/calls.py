"""What a program asks of a release. Each release keeps these calls, and later ones replay them.

The calls run in their order, on the kept register and among the kept inputs. `provisional` marks a
result that rests on the provisional figures of Geneva 1975, whose verdict may be corrected.
"""

import shlex
import shutil

from tests.promises.kept import ACCOUNT, PASSWORD, unpack
from tests.promises.surface import form_fields, shape_of
from tests.web.conftest import Visitor


def _command(line, *, person="planner", provisional=False):
    return {"line": line, "person": person, "provisional": provisional}


def _request(line, body=None, *, provisional=False):
    return {"line": line, "body": body, "provisional": provisional}


_PATH = "--from=47.19,8.18 --to=55.4,13.7"
COMMANDS = [
    _command("stations"),
    _command("plan list"),
    _command("plan show custom"),
    _command("log"),
    _command("verify"),
    _command("verify partner.xlsx", provisional=True),
    _command("export out.csv"),
    _command("backup copy.db"),
    _command("restore copy.db --db restored.db"),
    _command("upgrade"),
    _command("init --db empty.db"),
    _command("plan copy ge75 copied.toml"),
    _command("demo"),
    _command("check proposal.toml"),
    _command("check Musterdorf --power 10kW", provisional=True),
    _command("check Beromünster --power 20kW --plan custom"),
    _command("scan Musterdorf --power 10kW", provisional=True),
    _command("audit --plan ge75", provisional=True),
    _command("screen list.csv --mapping mapping.toml", provisional=True),
    _command("orient proposal.toml"),
    _command("remedy Beromünster --power 2000kW --plan custom"),
    _command("coverage proposal.toml --min-field 57 --hours-after-sunset 2 --step 30"),
    _command("antenna vertical:0.5wl --azimuth 0 --elevation 10"),
    _command(f"field --method ebert-1970 {_PATH} --frequency 1562kHz"),
    _command("link hf --distance 2100 --fo 2.73 --height 300"),
    _command(f"link hf {_PATH} --month 6 --sunspots 100 --frequency 6MHz --power 100kW"),
    _command("link tropo --distance 200 --frequency 2200MHz --heights 10,10"),
    _command("measure recording recording.csv"),
    _command("measure evidence recording.csv --site 55.4,13.7 --case 1"),
    _command("measure curve paths.csv"),
    _command("measure compare fields.csv --method ebert-1970"),
    _command("case list --all", provisional=True),
    _command("case show 1"),
    _command("case decisions --from 2000-01-01 --to 2999-12-31"),
    _command("case coordinate 2 F objected --date 2020-03-01", provisional=True),
    _command("case withdraw 2", provisional=True),
    _command("case open proposal.toml --power 120kW"),
    _command("case recheck 6"),
    _command("case note 6 Seen"),
    _command("case attach 6 list.csv --kind application"),
    _command("case fetch 6 1 --out fetched.csv"),
    _command("case file 6 --out case.zip"),
    _command("correct Musterdorf --remark Seen --reason Visit"),
    _command("case apply 6"),  # refused, as it is not yet approved
    _command("case approve 6 --exception Historic", person="head"),
    _command("case apply 6"),
    _command("case reject 5", person="head"),
    _command("import list.csv --mapping mapping.toml"),
    _command("plan load ge75.toml"),
    _command("plan fix-reference ge75"),
    _command("user add system --role viewer --no-password"),
    _command("user change system --role planner"),
    _command("user token system"),
    _command("user list"),
    _command("user revoke keeper 1"),
]

HISTORIC = {"station": "Beromünster", "date": "1970-06-01", "power_kw": 110}
REQUESTS = [
    _request("GET /health"),
    _request("GET /api/v1/stations?limit=5"),
    _request("GET /api/v1/stations/1"),
    _request("POST /api/v1/stations/1/correct", {"remark": "Seen", "reason": "Visit"}),
    _request("POST /api/v1/cases/1/attachments?name=reply.json", {"any": "content"}),
    _request("GET /api/v1/plans"),
    _request("GET /api/v1/plans/custom"),
    _request("GET /api/v1/trail?after=0"),
    _request("GET /api/v1/cases", provisional=True),
    _request("GET /api/v1/cases/1"),
    _request("GET /api/v1/cases/99"),
    _request("POST /api/v1/checks", HISTORIC),
    _request("POST /api/v1/remedies", HISTORIC),
    _request("POST /api/v1/coverage?step_deg=45", HISTORIC),
    _request("POST /api/v1/scan", HISTORIC),
    _request("GET /api/v1/map?plan=ge75&frequency_khz=1089", provisional=True),
    _request("POST /api/v1/checks", HISTORIC | {"power_kw": -1}),
    _request("POST /api/v1/checks", {"station": "Musterdorf", "power_kw": 10}, provisional=True),
    _request(
        "POST /api/v1/cases/2/coordinate",
        {"administration": "F", "reply": "objected", "date": "2020-03-01"},
        provisional=True,
    ),
    _request("POST /api/v1/cases/2/withdraw", {"reason": "No longer wanted"}, provisional=True),
    _request("POST /api/v1/cases/5/recheck", {}),
    _request("POST /api/v1/cases/5/note", {"text": "Seen"}),
    _request("POST /api/v1/cases/5/apply", {}),  # refused, as it is not yet approved
    _request("POST /api/v1/cases/5/approve", {"exception": "Historic"}),
    _request("POST /api/v1/cases/5/apply", {}),
    _request("POST /api/v1/cases", {"proposal": HISTORIC, "file_reference": "MW-17"}),
    _request("POST /api/v1/cases/6/reject", {}),
]

PAGES = [
    *("/stations", "/check?new=1", "/check?station=1", "/cases", "/cases/2", "/import", "/plans"),
    *("/plans/ge75", "/audit", "/scan", "/links/hf", "/links/tropo", "/recordings", "/trail"),
    *("/users", "/account"),
]


def set_up(desk, release):
    """Puts the release's inputs and its upgraded register on the desk, and gives the register."""
    shutil.copytree(release / "files", desk.folder, dirs_exist_ok=True)
    shutil.copy(release / "workbooks/partner.xlsx", desk.folder)
    register = unpack(release / "register.db.gz", desk.folder / "compliance.db")
    desk.done("upgrade")
    return register


def run_command(desk, call):
    outcome = desk.acting(call["person"]).run(*shlex.split(call["line"]), "--json")
    assert outcome.status in (0, 1) and outcome.out, f"{call['line']}: {outcome.err}"
    return {"status": outcome.status, "shape": shape_of(outcome.json)}


def client(url, token=None):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return Visitor(url, headers)


def send_request(api, call):
    response = api.request(*call["line"].split(), json=call["body"])
    return {"status": response.status_code, "shape": shape_of(response.json())}


def read_forms(visitor, pages):
    """Signs in, and gives the fields of each form on these pages."""
    shown = {"/sign-in": visitor.get("/sign-in")}
    assert visitor.submit("/sign-in", name=ACCOUNT, password=PASSWORD).url.path == "/"
    shown |= {page: visitor.get(page) for page in pages}
    return {
        f"{page}: {form}": fields
        for page, response in shown.items()
        for form, fields in form_fields(response.raise_for_status().text).items()
    }
