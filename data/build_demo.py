"""Invents the stations of demo-office/stations.csv: python data/build_demo.py

Each stands at a random place well inside its country, and its name begins with that language's word
for "sample". A seed makes the list the same each time.
"""

import csv
import random
from pathlib import Path
from typing import NamedTuple

from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.territories import country_at

SEED = 1975
CHANNELS_KHZ = [
    khz
    for khz in range(531, 1603, 9)
    if not 1071 <= khz <= 1107  # the manual's figures for Musterdorf rest on these
    and not 1548 <= khz <= 1575  # and Ebert's case on these
    and khz not in (1485, 1584, 1602)  # the low-power channels
]
POWERS_KW = (1, 2, 5, 5, 10, 10, 20, 20, 50, 100, 300)
SPACING_KM = {0: 700, 9: 200}
"""The least distance between two stations, by the difference of their frequencies."""
MARGIN_DEG = 0.08
"""So far north, south, east and west of a site is still its country."""


class Names(NamedTuple):
    pattern: str
    first: str
    second: str


SWISS = Names("{}{}", "Muster Beispiel Probe", "au bach feld hausen horn see stein tal wald wil")
GERMAN = SWISS._replace(second="born burg furt hafen hof ingen rode stadt stedt weiler")
AUSTRIAN = SWISS._replace(second="alm brunn egg kirchen markt")
FRENCH = Names(
    "{}-{}",
    "Exemple Fictif Modele",
    "le-Lac le-Pont le-Roc le-Bas le-Haut le-Gue le-Puy du-Val du-Bois la-Tour les-Pins les-Pres",
)
ITALIAN = Names(
    "{1} {0}",
    "Esempio Fittizio Modello",
    "Borgo Campo Castel Colle Monte Poggio Ponte Pian Rio Sasso",
)
SPANISH = Names(
    "{1} {0}", "Ejemplo Ficticio Modelo", "Campo Castillo Cerro Monte Puente Valle Llano Prado Pozo"
)
ENGLISH = Names("{}{}", "Sample Mock Dummy", "bridge bury field ford ham wick gate well")
POLISH = Names("{} {}", "Przyklad Wzor Fikcja", "Dolny Gorny Maly Nowy Stary Wielki")
CZECH = Names("{1} {0}", "Priklad Vzor Vymysl", "Dolni Horni Maly Novy Stary Velky")
DUTCH = Names("{}{}", "Voorbeeld Proef", "dam dijk hoven veen wijk")
NORDIC = Names("{}{}", "Exempel Fiktiv Prov", "berg by dal holm lund vik")
HUNGARIAN = Names("{}{}", "Pelda Minta", "falva halom haza hegy var")
PORTUGUESE = Names("{1} {0}", "Exemplo Amostra", "Castelo Foz Ponte Serra Vila")
ROMANIAN = Names("{} {}", "Exemplu Mostra", "Mare Mic Nou Vechi de-Jos de-Sus")

# The number of stations, their names, and the south, north, west and east of their sites.
COUNTRIES = {
    "SUI": (14, SWISS, (46, 47.7, 6.2, 10.2)),
    "D": (30, GERMAN, (47.5, 54.5, 6, 15)),
    "AUT": (12, AUSTRIAN, (46.5, 49, 9.6, 17)),
    "F": (36, FRENCH, (42.5, 51, -4.5, 8)),
    "I": (30, ITALIAN, (37, 46.8, 7, 18.3)),
    "E": (27, SPANISH, (36.2, 43.6, -9, 3)),
    "G": (24, ENGLISH, (50.2, 58, -6, 1.6)),
    "POL": (18, POLISH, (49.3, 54.6, 14.3, 24)),
    "CZE": (12, CZECH, (48.7, 51, 12.3, 18.7)),
    "HOL": (6, DUTCH, (51.3, 53.3, 4, 7)),
    "S": (14, NORDIC, (55.5, 62, 11.5, 18.5)),
    "HNG": (9, HUNGARIAN, (46, 48.4, 16.3, 22.6)),
    "POR": (9, PORTUGUESE, (37.1, 42, -9.3, -6.4)),
    "ROU": (12, ROMANIAN, (43.8, 48, 20.6, 29)),
}


def site_in(symbol: str, box: tuple[float, float, float, float], dice: random.Random) -> Position:
    steps = ((0, 0), (MARGIN_DEG, 0), (-MARGIN_DEG, 0), (0, MARGIN_DEG), (0, -MARGIN_DEG))
    while True:
        latitude, longitude = round(dice.uniform(*box[:2]), 3), round(dice.uniform(*box[2:]), 3)
        if all(country_at(Position(latitude + n, longitude + e)) == symbol for n, e in steps):
            return Position(latitude, longitude)


def channel_for(site: Position, taken: list[tuple[int, Position]], dice: random.Random) -> int:
    """One of the least used channels on which the site keeps its distance."""
    apart = [(khz, distance_and_azimuth(site, Points.of(other))[0][0]) for khz, other in taken]
    free = [
        khz
        for khz in CHANNELS_KHZ
        if all(km >= SPACING_KM.get(abs(khz - other), 0) for other, km in apart)
    ]
    return min(dice.sample(free, min(4, len(free))), key=[khz for khz, _ in taken].count)


def main() -> None:
    dice, rows = random.Random(SEED), []
    taken: list[tuple[int, Position]] = []
    for symbol, (count, names, box) in COUNTRIES.items():
        all_names = [
            names.pattern.format(first, second).upper()
            for first in names.first.split()
            for second in names.second.split()
        ]
        for name in dice.sample(all_names, count):
            site = site_in(symbol, box, dice)
            khz = channel_for(site, taken, dice)
            taken.append((khz, site))
            power_kw = dice.choice(POWERS_KW)
            mast_m = round((0.25 if power_kw < 100 else 0.45) * 299_792 / khz)
            period = "day" if power_kw <= 2 and dice.random() < 0.5 else "always"
            soil = dice.choice((3, 3, 10))
            rows.append((khz, name, symbol, *site, power_kw, f"vertical:{mast_m}m", soil, period))
    target = Path(__file__).with_name("demo-office") / "stations.csv"
    with target.open("w", encoding="utf-8", newline="") as file:
        file.write(
            "# Every station here is fictitious.\nfrequency_khz,name,administration,latitude,"
            "longitude,power_kw,antenna,conductivity_ms_m,period\n"
        )
        csv.writer(file, lineterminator="\n").writerows(sorted(rows))


if __name__ == "__main__":
    main()
