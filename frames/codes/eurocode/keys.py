"""The keys of a frame file under the Eurocodes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, cast

from pydantic import BeforeValidator

from frames.codes.eurocode.edition import LEVELS
from frames.codes.eurocode.seismic_basis import SCALES, Options, spectrum_of
from frames.codes.eurocode.spectrum import GROUND_TYPES, EurocodeSpectrum, Shape, recommended_shape
from frames.hazard import Hazard, Spectrum
from frames.io import frame_schema as schema
from frames.io.dialect import Dialect, Option
from frames.io.frame_schema import Drift, Keys, ReturnPeriod, Scale, required_table
from frames.io.reading.settings import choice, number, whole
from frames.io.reading.text import fold
from frames.model.frame import NO_DRIFT_LIMIT, Frame
from sections.codes.eurocode.materials import CONCRETE_CLASSES_MPA, EurocodeMaterials
from sections.errors import InputError

_FACTORS = "alpha_cc", "gamma_c", "gamma_s"
_IMPORTANCE = {"i": 0.8, "ii": 1.0, "iii": 1.2, "iv": 1.4}  # EN 1998-1 4.2.5(5)
_SPELLINGS = {"\u03b1cc": "alpha_cc", "\u03b3c": "gamma_c", "\u03b3s": "gamma_s", "tbs": "TB", "tcs": "TC", "tds": "TD"}


class _Scales(Keys):
    DL: Scale = SCALES["DL"]
    SD: Scale = SCALES["SD"]
    NC: Scale = SCALES["NC"]


class _Drifts(Keys):
    DL: Drift = NO_DRIFT_LIMIT
    SD: Drift = NO_DRIFT_LIMIT
    NC: Drift = NO_DRIFT_LIMIT


class _ReturnPeriods(Keys):
    DL: ReturnPeriod = 225.0
    SD: ReturnPeriod = 475.0
    NC: ReturnPeriod = 2475.0


class _HazardKeys(Keys):
    spectrum: Annotated[str, choice("eurocode")]
    agR: Annotated[float, number(0.01, 0.8, schema.IN_G, (0.01, "agR is in g, not percent"))]
    ground: Annotated[str, choice(*GROUND_TYPES)]
    type: Annotated[int, whole(1, 2)] = 1
    importance: Annotated[float, number(0.5, 2), BeforeValidator(lambda own: _IMPORTANCE.get(fold(str(own)), own))] = (
        1.0
    )
    q: Annotated[float, number(1.5, 4.5)] | None = None
    torsion: schema.Torsion | None = None
    scale: _Scales = _Scales()


class _MaterialKeys(schema.MaterialKeys):
    concrete: Annotated[str, choice(*CONCRETE_CLASSES_MPA)] | None = None
    steel_class: Annotated[str, choice("B", "C")] = EurocodeMaterials.steel_class


class _Checks(schema.Checks):
    detailing: Annotated[str, choice(*schema.DETAILINGS, "DCL", "DCH")] | None = None
    drift: _Drifts = _Drifts()  # type: ignore[assignment]
    damage_limit: Annotated[float, number(0.001, 0.01, (0.01, "A drift limit is a fraction, not a percentage"))] = (
        Options().damage_limit
    )


class _RiskKeys(schema.RiskKeys):
    return_periods: Annotated[_ReturnPeriods, schema.by_level(LEVELS)] = _ReturnPeriods()  # type: ignore[assignment]


class _Annex(Keys):
    alpha_cc: Annotated[float, number(0.8, 1)] = EurocodeMaterials.alpha_cc
    gamma_c: Annotated[float, number(1, 2)] = EurocodeMaterials.gamma_c
    gamma_s: Annotated[float, number(1, 1.5)] = EurocodeMaterials.gamma_s
    S: Annotated[float, number(0.5, 3)] | None = None
    TB: Annotated[float, number(0.01, 1)] | None = None
    TC: Annotated[float, number(0.1, 2)] | None = None
    TD: Annotated[float, number(0.5, 6)] | None = None


def _respelled(table: object) -> object:
    return (
        {_SPELLINGS.get(fold(str(key)), key): value for key, value in table.items()}
        if isinstance(table, Mapping)
        else table
    )


class _FrameFile(schema.FrameFile):
    materials: _MaterialKeys = required_table()
    hazard: _HazardKeys = required_table()  # type: ignore[assignment]
    checks: _Checks = _Checks()
    risk: _RiskKeys | None = None
    annex: Annotated[_Annex, BeforeValidator(_respelled)] = _Annex()


def _changed(values: Mapping[str, Any], defaults: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value != getattr(defaults, key)}


class EurocodeDialect(Dialect):
    schema = _FrameFile
    comments: ClassVar[Mapping[str, str]] = {
        "fc_MPa": 'fck and fyk. concrete = "C30/37" may stand for the first',
        "agR": "reference peak acceleration on rock, in g",
        "ground": "A to E",
        "type": "of the spectrum: 1 or 2",
        "importance": '0.8, 1, 1.2 or 1.4; or the class, "I" to "IV"',
        "torsion": "1 + 1.2 x / L, from the frame's place in plan",
        "detailing": "the ductility class",
        "live_share": "psi_2, in the seismic combination, the mass and the pushover",
        "damage_limit": "0.005 with brittle partitions, 0.0075 with ductile ones, 0.01 if detached",
        "steel_class": '"C", or "B", which needs more hoops',
    }
    optional: ClassVar[Mapping[str, list[Option]]] = {
        "loads": [("wind_kN = 20", "wind_kip = 5", "characteristic: one number, or one a floor")],
        "materials": [("hoop_fy_MPa = 500", "", "by default, that of the bars")],
        "hazard": [
            ("q = 3.9", "", "the behavior factor; by default, from the frame's shape"),
            ("torsion = 1.3", "", "1 + 1.2 x / L, from the frame's place in plan; by default, 1.6, as at the edge"),
        ],
        "checks": [
            ('analysis = "modal"', "", 'or "lateral-force", the default wherever the standard allows it'),
            ("drift = { DL = 0.01, SD = 0.02, NC = 0.04 }", "", "your own limits in the pushover"),
        ],
        "risk": [("return_periods = { DL = 225, SD = 475, NC = 2475 }", "", "in years, of the hazard's scales")],
        "annex": [
            ("alpha_cc = 0.85", "", "national values; by default, the recommended ones"),
            ("gamma_c = 1.5", "", "partial factor of concrete"),
            ("gamma_s = 1.15", "", "and of steel"),
            ("S = 1.2", "", "the soil factor"),
            ("TB = 0.15", "", "and the corner periods, in s"),
            ("TC = 0.5", "", "where the plateau ends"),
            ("TD = 2.0", "", "from where the displacement is constant"),
        ],
    }
    other_ways: ClassVar[Mapping[str, list[str]]] = {"loads": [], "hazard": []}

    def hazard(self, file: _FrameFile, detailing: str, folder: Path) -> Hazard:
        keys, national = file.hazard, {name: value for name in Shape._fields if (value := getattr(file.annex, name))}
        shape = recommended_shape(keys.type, keys.ground)._replace(**national)
        if not shape.TB < shape.TC < shape.TD:
            raise InputError(
                "annex: TB, TC and TD are {:g}, {:g} and {:g} s. Give periods that rise.".format(*shape[1:])
            )
        spectrum = EurocodeSpectrum(keys.agR, keys.ground, keys.type, keys.importance, shape)
        return Hazard(cast(Spectrum, spectrum), tuple(vars(keys.scale).values()), levels=LEVELS, torsion=keys.torsion)

    def materials(self, file: _FrameFile) -> EurocodeMaterials:
        keys = file.materials
        if keys.concrete and keys.fc_MPa:
            raise InputError("materials.concrete and materials.fc_MPa each give the concrete. Remove one.")
        if keys.concrete:
            keys = keys.model_copy(update={"fc_MPa": CONCRETE_CLASSES_MPA[keys.concrete]})
        plain = super().materials(file.model_copy(update={"materials": keys}))
        factors = {name: getattr(file.annex, name) for name in _FACTORS}
        return EurocodeMaterials(**vars(plain), **factors, steel_class=keys.steel_class)

    def options(self, file: _FrameFile) -> Options:
        return Options(file.hazard.q, file.checks.damage_limit)

    def settings(self, frame: Frame) -> dict[str, dict[str, Any]]:
        spectrum, materials = spectrum_of(frame), cast(EurocodeMaterials, frame.materials)
        national = _changed({name: getattr(materials, name) for name in _FACTORS}, _Annex())
        national |= _changed(spectrum.shape._asdict(), recommended_shape(spectrum.kind, spectrum.ground))
        tables = super().settings(frame) | {
            "checks": {"damage_limit": frame.code_options.damage_limit},
            "annex": national,
        }
        tables["materials"]["steel_class"] = materials.steel_class
        return tables

    def hazard_settings(self, frame: Frame) -> dict[str, Any]:
        spectrum, options = spectrum_of(frame), frame.code_options
        return {
            "spectrum": "eurocode",
            "agR": spectrum.reference_g,
            "ground": spectrum.ground,
            "type": spectrum.kind,
            "importance": spectrum.importance,
            "scale": dict(zip(LEVELS, frame.hazard.scales, strict=True)),
            **({"q": options.behavior_factor} if options.behavior_factor else {}),
            **({"torsion": frame.hazard.torsion} if frame.hazard.torsion else {}),
        }
