"""The fields that the editor has for each kind of antenna."""

from typing import Literal, NamedTuple


class Field(NamedTuple):
    key: str
    """The antenna's key; for a length, the stem of its keys."""
    label: str
    units: tuple[str, ...] = ()
    """As `UNITS` names them. With several, each has a key of its own and must be written."""
    hint: str = ""
    form: Literal["number", "count", "tick"] = "number"
    required: bool = False
    ticked: bool = False
    """What a tick's key means where it is left out."""

    @property
    def keys(self) -> dict[str, str]:
        """The antenna's keys that it stands for, each with the sign that is shown after it."""
        if len(self.units) < 2:
            return {self.key: ""}
        return {f"{self.key}_{unit}": UNITS[unit][0] for unit in self.units}


class Rows(NamedTuple):
    """A table, for a key that holds a list."""

    key: str
    noun: str
    hint: str
    columns: tuple[Field, ...]


class Kind(NamedTuple):
    label: str
    main: tuple[Field, ...] = ()
    tables: tuple[Rows, ...] = ()
    own_extras: tuple[Field, ...] = ()

    @property
    def extras(self) -> tuple[Field, ...]:
        return (*self.own_extras, *_OF_ANY_KIND)

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*self.main, *self.extras)


UNITS = {
    "m": (" m", "m", "metre", "metres", "meter", "meters"),
    "wavelengths": (" λ", "λ", "wl", "lambda", "wavelength", "wavelengths"),
    "deg": ("°", "°", "º", "deg", "degree", "degrees"),
    "db": (" dB", "db"),
    "khz": (" kHz", "khz"),
    "kw": (" kW", "kw"),
    "mv_m": (" mV/m", "mv/m"),
    "ohm": (" Ω", "ω", "ohm", "ohms"),
}
"""Each unit as it is shown, and then its spellings in lower case."""

_DEG, _ELECTRICAL = ("deg",), ("deg", "m")
_OF_ANY_KIND = (
    Field("declared_k_mv_m", "Declared constant (mV/m)", ("mv_m",)),
    Field("null_floor_db", "Deepest null (dB below the peak)", ("db",)),
)
_HEIGHT = Field(
    "height", "Height (m or λ)", ("m", "wavelengths"), "As in 96 m or 0.5 λ", required=True
)
_TURN = Field("axis_azimuth_deg", "Turned by (°)", _DEG, "Clockwise; not at all if empty")
_BEAM = Field("axis_azimuth_deg", "Bearing of the beam (°)", _DEG, required=True)
_DIPOLES = Field("dipoles_per_row", "Dipoles in a row", form="count", required=True)
_LOSS = Field("loss_ohm", "Loss of each tower (Ω)", ("ohm",), "The plan's if empty")
_TOWER = Field("height", "Height (° or m)", _ELECTRICAL, "As in 90° or 48 m", required=True)
_LOADING = (
    Field("top_loading", "Top loading (° or m)", _ELECTRICAL),
    Field("section", "Lower section (° or m)", _ELECTRICAL),
    Field("section_loading", "Its loading (° or m)", _ELECTRICAL),
)
_TOWERS = Rows(
    "towers",
    "Tower",
    "Write lengths with their unit, as in 90° or 48 m. An empty ratio is 1, and an empty phase, "
    "spacing or bearing 0. To remove a tower, empty its row.",
    (
        _TOWER,
        Field("field_ratio", "Field ratio"),
        Field("phase_deg", "Phase (°)", _DEG),
        Field("spacing", "Spacing (° or m)", _ELECTRICAL),
        Field("bearing_deg", "Bearing (°)", _DEG),
        Field("from_previous", "From the tower before", form="tick"),
        *_LOADING,
    ),
)
_AUGMENTATIONS = Rows(
    "augmentations",
    "Augmentation",
    "They need the expanded pattern, and the power for which they are stated.",
    (
        Field("azimuth_deg", "Azimuth (°)", _DEG, required=True),
        Field("span_deg", "Span (°)", _DEG, required=True),
        Field("field_mv_m", "Field at 1 km (mV/m)", ("mv_m",), required=True),
    ),
)

KINDS = {
    "short-vertical": Kind("Short vertical"),
    "vertical": Kind("Mast", (_HEIGHT,)),
    "tower": Kind("Loaded or sectionalised tower", (_TOWER, *_LOADING), (), (_LOSS,)),
    "tower-array": Kind(
        "Array of towers",
        (_TURN, Field("standard_pattern", "Expanded (standard) pattern", form="tick")),
        (_TOWERS, _AUGMENTATIONS),
        (
            _LOSS,
            Field("quadrature_mv_m", "Special quadrature Q (mV/m)", ("mv_m",)),
            Field("pattern_power_kw", "Q and augmentations hold for (kW)", ("kw",)),
            Field("raise_only", "They count only where they raise the field", form="tick"),
        ),
    ),
    "dipole-array": Kind(
        "High-angle dipole array",
        (
            _DIPOLES._replace(hint="There are as many rows"),
            _HEIGHT._replace(hint="As in 38 m or 0.2 λ"),
            Field("axis_azimuth_deg", "Bearing of the dipoles (°)", _DEG, required=True),
            Field("dipole_length_m", "Dipole length (m)", ("m",), "Half a wavelength if empty"),
        ),
    ),
    "curtain": Kind(
        "Curtain",
        (
            _DIPOLES,
            Field("rows", "Rows", form="count", required=True),
            Field("height_wavelengths", "Lowest row (λ)", ("wavelengths",), required=True),
            _BEAM,
            Field("slew_deg", "Slew (°)", _DEG),
            Field("design_frequency_khz", "Built for (kHz)", ("khz",), "The station's if empty"),
            Field("reflector", "With a reflector", form="tick", ticked=True),
        ),
    ),
    "dish": Kind(
        "Dish",
        (
            Field("diameter_m", "Diameter (m)", ("m",), required=True),
            _BEAM,
            Field("height_m", "Height of its centre (m)", ("m",), "10 if empty"),
        ),
    ),
    "tabulated": Kind(
        "Pattern from a file",
        (_TURN._replace(hint="Clockwise; for a model, where its x axis points"),),
        (),
        (Field("real_ground", "Computed over finite ground", form="tick"),),
    ),
    "directional": Kind("Directional, pattern not known"),
    "assumed-short-vertical": Kind("Not known"),
}
