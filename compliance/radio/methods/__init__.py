"""Propagation methods by name. A new one is a file here and an entry below."""

from compliance.radio.methods import (
    curve,
    ebert_1970,
    ge75,
    ground_wave,
    hf,
    p1147,
    rj81,
    troposcatter,
)
from compliance.radio.methods.method import Method

METHODS: dict[str, Method] = {
    module.METHOD.name: module.METHOD
    for module in (ebert_1970, ground_wave, ge75, rj81, p1147, hf, troposcatter, curve)
}
