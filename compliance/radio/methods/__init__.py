"""Propagation methods by name. A new one is a file here and an entry below."""

from compliance.radio.methods import ebert_1970, ground_wave

METHODS = {method.name: method for method in (ebert_1970.METHOD, ground_wave.METHOD)}
