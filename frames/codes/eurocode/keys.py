"""The keys of a frame file under the Eurocodes, where they differ from those of `frames.io.frame_schema`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, cast

from pydantic import BeforeValidator

from frames.codes.eurocode.edition import LEVELS
from frames.codes.eurocode.seismic_basis import SCALES, Options, spectrum_of
from frames.codes.eurocode.spectrum import GROUND_TYPES, EurocodeSpectrum, Shape, recommended_shape
from frames.hazard import Hazard, Spectrum
from frames.io import frame_schema
from frames.io.declarations import key, required_table
from frames.io.dialect import Dialect, Parts, material_fields
from frames.io.frame_schema import DETAILINGS, DRIFT_AS_FRACTION, Drift, ReturnPeriod, Scale, Torsion, by_level
from frames.io.key_types import IN_G, Keys
from frames.io.reading.settings import FileName, choice, number, whole
from frames.io.reading.text import fold
from frames.model.frame import NO_DRIFT_LIMIT, Frame
from sections.codes.eurocode.materials import CONCRETE_CLASSES_MPA, EurocodeMaterials
from sections.errors import InputError

_IMPORTANCE_FACTORS = {"i": 0.8, "ii": 1.0, "iii": 1.2, "iv": 1.4}  # EN 1998-1 4.2.5(5)
_ANNEX_SPELLINGS = {
    "\u03b1cc": "alpha_cc",
    "\u03b3c": "gamma_c",
    "\u03b3s": "gamma_s",
    "tbs": "TB",
    "tcs": "TC",
    "tds": "TD",
}
_RECOMMENDED = "the recommended value"


def _importance_factor(value: object) -> object:
    """Turn an importance class into its factor, and let a number through."""
    return _IMPORTANCE_FACTORS.get(fold(str(value)), value)


def _respell_annex(table: object) -> object:
    """Accept Greek letters in the names of the factors, and a unit after those of the periods."""
    if not isinstance(table, Mapping):
        return table
    return {_ANNEX_SPELLINGS.get(fold(str(name)), name): value for name, value in table.items()}


class _Scales(Keys):
    DL: Scale = key("Factor on the spectrum at damage limitation. The three may not fall", SCALES["DL"])
    SD: Scale = key("Factor on the spectrum at significant damage", SCALES["SD"])
    NC: Scale = key("Factor on the spectrum at near collapse", SCALES["NC"])


class _Drifts(Keys):
    DL: Drift = key("Your own limit on story drift at DL, as a fraction", NO_DRIFT_LIMIT, default_text="none")
    SD: Drift = key("That limit at SD", NO_DRIFT_LIMIT, default_text="none")
    NC: Drift = key("That limit at NC", NO_DRIFT_LIMIT, default_text="none")


class _ReturnPeriods(Keys):
    DL: ReturnPeriod = key("Return period of the hazard at DL, in years. The three must rise", 225.0)
    SD: ReturnPeriod = key("Return period at SD", 475.0)
    NC: ReturnPeriod = key("Return period at NC", 2475.0)


class _HazardKeys(Keys):
    spectrum: Annotated[str, choice("eurocode")] = key("The spectrum of EN 1998-1")
    agR: Annotated[float, number(0.01, 0.8, IN_G, (0.01, "agR is in g, not percent"))] = key(
        "Reference peak acceleration on rock, in g", attribute="hazard.spectrum.reference_g"
    )
    ground: Annotated[str, choice(*GROUND_TYPES)] = key("Ground type", attribute="hazard.spectrum.ground")
    type: Annotated[int, whole(1, 2)] = key(
        "Type of the spectrum, 1 or 2", 1, attribute="hazard.spectrum.kind", always_stored=True
    )
    importance: Annotated[float, number(0.5, 2), BeforeValidator(_importance_factor)] = key(
        'Importance factor, or the class, `"I"` to `"IV"`, for 0.8, 1, 1.2 or 1.4',
        1.0,
        attribute="hazard.spectrum.importance",
        example=1.2,
        always_stored=True,
    )
    scale: _Scales = key(
        "Factor on the spectrum at each level", _Scales(), attribute="hazard.scales", always_stored=True
    )
    q: Annotated[float, number(1.5, 4.5)] | None = key(
        "Behavior factor",
        None,
        default_text="from the frame's shape",
        attribute="code_options.behavior_factor",
        example=3.9,
    )
    torsion: Torsion | None = key(
        "Factor for [accidental torsion](../buildings.md#accidental-torsion), 1 + 1.2 x / L, "
        "from the frame's place in plan",
        None,
        default_text="1.6, as at the edge",
        attribute="hazard.torsion",
        example=1.3,
    )
    records: FileName | None = frame_schema.records_key()


class _MaterialKeys(frame_schema.MaterialKeys):
    concrete: Annotated[str, choice(*CONCRETE_CLASSES_MPA)] | None = key(
        "Strength class of the concrete, in place of `fc_MPa`, which is fck",
        None,
        note='fc_MPa and fy_MPa are fck and fyk. A class, such as concrete = "C30/37", may replace the first.',
    )
    steel_class: Annotated[str, choice("B", "C")] = key(
        "Ductility class of the bars, of which B needs more hoops",
        EurocodeMaterials.steel_class,
        attribute="materials.steel_class",
        always_stored=True,
        before="beam_fc_MPa",
    )


class _Checks(frame_schema.Checks):
    detailing: Annotated[str, choice(*DETAILINGS, "DCL", "DCH")] | None = key(
        'Ductility class; all but `"DCM"` are refused', None, default_text='`"DCM"`', attribute="detailing"
    )
    drift: _Drifts = key(  # type: ignore[assignment]
        "Your own limits on story drift, as fractions",
        _Drifts(),
        attribute="drift_limits",
        always_stored=True,
        example={"DL": 0.01, "SD": 0.02, "NC": 0.04},
    )
    damage_limit: Annotated[float, number(0.001, 0.01, DRIFT_AS_FRACTION)] = key(
        "Limit on the design drift: 0.005 with brittle partitions, 0.0075 with ductile ones, 0.01 if detached",
        Options().damage_limit,
        attribute="code_options.damage_limit",
        always_stored=True,
        before="nonstandard",
    )


class _RiskKeys(frame_schema.RiskKeys):
    return_periods: Annotated[_ReturnPeriods, by_level(LEVELS)] = key(  # type: ignore[assignment]
        "Return period of the hazard at each level, in years",
        _ReturnPeriods(),
        attribute="risk.return_periods",
        always_stored=True,
        example=vars(_ReturnPeriods()),
    )


class _Annex(Keys):
    alpha_cc: Annotated[float, number(0.8, 1)] = key(
        "National factor on the concrete's strength",
        EurocodeMaterials.alpha_cc,
        attribute="materials.alpha_cc",
        example=0.85,
    )
    gamma_c: Annotated[float, number(1, 2)] = key(
        "Partial factor of concrete", EurocodeMaterials.gamma_c, attribute="materials.gamma_c", example=1.5
    )
    gamma_s: Annotated[float, number(1, 1.5)] = key(
        "Partial factor of steel", EurocodeMaterials.gamma_s, attribute="materials.gamma_s", example=1.15
    )
    S: Annotated[float, number(0.5, 3)] | None = key("Soil factor", None, default_text=_RECOMMENDED, example=1.2)
    TB: Annotated[float, number(0.01, 1)] | None = key(
        "Period at which the spectrum's plateau starts, in s", None, default_text=_RECOMMENDED, example=0.15
    )
    TC: Annotated[float, number(0.1, 2)] | None = key(
        "Period at which the plateau ends, in s", None, default_text=_RECOMMENDED, example=0.5
    )
    TD: Annotated[float, number(0.5, 6)] | None = key(
        "Period from which the displacement is constant, in s", None, default_text=_RECOMMENDED, example=2.0
    )


class _FrameFile(frame_schema.FrameFile):
    materials: _MaterialKeys = required_table()
    hazard: _HazardKeys = required_table()  # type: ignore[assignment]
    checks: _Checks = _Checks()
    risk: _RiskKeys | None = None
    annex: Annotated[_Annex, BeforeValidator(_respell_annex)] = _Annex()


class EurocodeDialect(Dialect):
    """The frame file of the Eurocodes, with their spectrum, concrete classes and national annex."""

    schema = _FrameFile

    def hazard(self, file: _FrameFile, parts: Parts, code: str, detailing: str, folder: Path) -> Hazard:
        national = {name: value for name in Shape._fields if (value := getattr(file.annex, name))}
        shape = recommended_shape(file.hazard.type, file.hazard.ground)._replace(**national)
        if not shape.TB < shape.TC < shape.TD:
            raise InputError(
                f"annex: TB, TC and TD are {shape.TB:g}, {shape.TC:g} and {shape.TD:g} s. Give periods that rise."
            )
        spectrum = EurocodeSpectrum(shape=shape, **parts["hazard.spectrum"])
        return Hazard(cast(Spectrum, spectrum), levels=LEVELS, **parts["hazard"])

    def materials(self, file: _FrameFile, parts: Parts) -> EurocodeMaterials:
        keys, given = file.materials, parts["materials"]
        if keys.concrete and keys.fc_MPa:
            raise InputError("materials.concrete and materials.fc_MPa each give the concrete. Remove one.")
        if keys.concrete:
            given = given | {"fc_mpa": CONCRETE_CLASSES_MPA[keys.concrete]}
        return EurocodeMaterials(**material_fields(file, given))

    def code_options(self, parts: Parts) -> Options:
        return Options(**parts["code_options"])

    def settings_by_hand(self, frame: Frame) -> dict[str, Any]:
        spectrum = spectrum_of(frame)
        recommended = recommended_shape(spectrum.kind, spectrum.ground)
        national = {
            f"annex.{name}": value
            for name, value in spectrum.shape._asdict().items()
            if value != getattr(recommended, name)
        }
        return {"hazard.spectrum": "eurocode", **national}
