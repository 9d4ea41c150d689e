"""python -m tests.benchmarks.maps"""

import json
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.audit import write_plan_extract
from tests.benchmarks.measure import COMPLIANCE, race, report, report_memory, run
from tests.plan.world_maps.drawn import feature, layer, zone

SOILS_MS_M = (0.1, 0.3, 1, 3, 10, 30)
POINTS_PER_EDGE = 46


def write_conductivity_map(path):
    """Nearly 200 MB: a patch with wavy edges for each square degree from 56°S to 72°N."""
    rng, along = np.random.default_rng(1), np.linspace(0, 1, POINTS_PER_EDGE, endpoint=False)
    x = np.concatenate([along, np.ones_like(along), 1 - along, 0 * along, [0]])
    y = np.concatenate([0 * along, along, np.ones_like(along), 1 - along, [0]])
    wavy = np.column_stack([x + 0.1 * np.sin(4 * np.pi * y), y + 0.1 * np.sin(4 * np.pi * x)])
    with path.open("w", encoding="utf-8") as file:
        for number, corner in enumerate(np.mgrid[-180:180, -56:72].reshape(2, -1).T):
            patch = feature({"gnd_cond": rng.choice(SOILS_MS_M)}, (wavy + corner).round(6).tolist())
            file.write("," if number else '{"type":"FeatureCollection","features":[')
            file.write(json.dumps(patch, separators=(",", ":")))
        file.write("]}")


def main():
    with tempfile.TemporaryDirectory() as name:
        soil, zones, stations = (Path(name, file) for file in ("soil.json", "zones.json", "a.csv"))
        write_conductivity_map(soil)
        zones.write_text(layer(zone("A", (-30, 50, 180, 80)), zone("B", (-30, -40, 180, 50))))
        write_plan_extract(stations, 5000)
        plain, mapped = ([*COMPLIANCE, "--db", Path(name, db)] for db in ("plain.db", "mapped.db"))
        for program in (plain, mapped):
            for step in (["init"], ["plan", "load", "ge75"], ["import", stations]):
                run([*program, *step])
        load = run([*mapped, "map", "load", soil])
        parse = run([COMPLIANCE[0], "-c", f"import json; json.load(open({str(soil)!r}))"])
        report(f"load of {soil.stat().st_size / 1e6:.0f} MB / json.load", load[0], parse[0], most=4)
        report_memory("load", load[1], most=1000)
        run([*mapped, "map", "load", zones])
        for step, rounds in (
            (["plan", "fix-reference", "ge75"], 0),
            (["audit", "--plan", "ge75", "--json"], 0),
            (["check", "S1", "--power", "500kW", "--json"], 3),
        ):
            commands = [[*program, *step] for program in (mapped, plain)]
            times = race(*commands, rounds=rounds) if rounds else [run(c)[0] for c in commands]
            report(f"{' '.join(step[:2])} with both maps / without", *times, most=3)


if __name__ == "__main__":
    main()
