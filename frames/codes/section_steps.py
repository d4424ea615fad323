"""The steps to a section's strength: a beam's forces at failure, and the reading of a column's P-M diagram."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import brentq

from frames.codes.steps import CalculationStep, NamedValue, area, force, moment, size, stress, taken
from sections.codes.aci318_08.general import stress_block_factor
from sections.codes.eurocode.bending import PEAK_STRAIN, ULTIMATE_STRAIN
from sections.materials import CRUSHING_STRAIN, STEEL_MODULUS_MPA
from sections.strength import LayeredSection, neutral_axis_mm

Steps = Iterator[CalculationStep]
_Force = tuple[NamedValue, NamedValue]
"""A force, positive in compression, and its depth below the compressed face."""
_BALANCE = "the depth of the neutral axis at which the forces below balance. Depths are from the compressed face"


def _bar_forces(
    section: LayeredSection,
    axis: NamedValue,
    strain: float,
    strength: NamedValue,
    block: tuple[float, NamedValue] | None = None,
) -> Iterator[tuple[CalculationStep, NamedValue]]:
    """Yield each layer's force and depth. Bars displace the concrete of a `block`, given by its depth and its fc."""
    constants = stress("Es", STEEL_MODULUS_MPA), NamedValue("εcu", strain), strength
    for number, (depth_mm, area_mm2) in enumerate(
        sorted(zip(section.bar_depths_mm, section.bar_areas_mm2, strict=True)), 1
    ):
        depth, steel, c, fy = size(f"d{number}", depth_mm), area(f"As{number}", area_mm2), axis.symbol, strength.symbol
        elastic_mpa = STEEL_MODULUS_MPA * strain * (1 - depth_mm / axis.value)
        terms: tuple[NamedValue, ...] = steel, depth, axis, *constants
        stress_mpa, text = np.clip(elastic_mpa, -strength.value, strength.value), f"Es εcu (1 - {depth.symbol} / {c})"
        text = f"min({text}, {fy})" if elastic_mpa > 0 else f"max({text}, -{fy})"
        if block and depth_mm < block[0]:
            stress_mpa, text, terms = stress_mpa - 0.85 * block[1].value, f"({text} - 0.85 fc)", (*terms, block[1])
        yield CalculationStep(force(f"F{number}", area_mm2 * stress_mpa / 1e3), f"{steel.symbol} {text}", terms), depth


def _moment_of(symbol: str, forces: Sequence[_Force]) -> CalculationStep:
    total_knm = -sum(part.value * depth.value for part, depth in forces) / 1e3
    formula = " + ".join(f"{part.symbol} {depth.symbol}" for part, depth in forces)
    return CalculationStep(
        moment(symbol, total_knm), f"-({formula})", tuple(value for pair in forces for value in pair)
    )


def block_bending(section: LayeredSection) -> Steps:
    """Yield the steps to Mn by the stress block of ACI 318, and then to the strain in the deepest bars."""
    c, fc = size("c", neutral_axis_mm(section, 0.0)), stress("fc", section.fc_mpa)
    factor = NamedValue("β1", stress_block_factor(section.fc_mpa))
    a, forces = size("a", factor.value * c.value), []
    yield taken(c, _BALANCE)
    yield CalculationStep(a, "β1 c", (factor, c))
    web, flange_mm = size("b", section.strip_widths_mm[-1]), section.strip_widths_mm[0] - section.strip_widths_mm[-1]
    parts = [("C", web, a, "")]
    if flange_mm:
        parts.append(("Cf", size("bo", flange_mm), size("af", min(a.value, section.strip_ends_mm[0])), "the overhangs"))
    for symbol, width, depth, note in parts:
        forces.append(
            (force(symbol, 0.85 * fc.value * width.value * depth.value / 1e3), size(f"d{symbol}", depth.value / 2))
        )
        yield CalculationStep(forces[-1][0], f"0.85 fc {width.symbol} {depth.symbol}", (fc, width, depth), note)
    for step, depth in _bar_forces(section, c, CRUSHING_STRAIN, stress("fy", section.fy_mpa), (a.value, fc)):
        forces.append((step.result, depth))
        yield step
    yield _moment_of("Mn", forces)
    strain = NamedValue("εt", CRUSHING_STRAIN * (depth.value / c.value - 1))
    yield CalculationStep(strain, f"εcu ({depth.symbol} / c - 1)", (NamedValue("εcu", CRUSHING_STRAIN), depth, c))


def _parabola(share: float) -> tuple[float, float]:
    """Return the force of the top `share` of the compressed zone, over fcd b x, and its depth over x."""
    depths = (np.arange(1000) + 0.5) * share / 1000
    stresses = 1 - (1 - np.minimum(ULTIMATE_STRAIN * (1 - depths) / PEAK_STRAIN, 1)) ** 2
    return float(stresses.mean() * share), float(depths @ stresses / stresses.sum())


def parabola_bending(section: LayeredSection) -> Steps:
    """Yield the steps to MRd by the parabola and rectangle of EN 1992-1-1. The section has design strengths."""
    fcd, fyd = stress("fcd", section.fc_mpa), stress("fyd", section.fy_mpa)
    web_mm, flange_mm = section.strip_widths_mm[-1], section.strip_widths_mm[0] - section.strip_widths_mm[-1]

    def lines(x_mm: float) -> Iterator[tuple[CalculationStep, NamedValue]]:
        x, parts = size("x", x_mm), [("C", size("b", web_mm), 1.0, "")]
        if flange_mm:
            parts.append(("Cf", size("bo", flange_mm), min(section.strip_ends_mm[0] / x_mm, 1.0), " in the overhangs"))
        for symbol, width, share, where in parts:
            fill, depth = _parabola(share)
            result = force(symbol, fill * fcd.value * width.value * x_mm / 1e3)
            terms = NamedValue("ψ", fill), fcd, width, x
            note = f"ψ is the share of fcd x that the stress diagram fills{where}"
            yield CalculationStep(result, f"ψ fcd {width.symbol} x", terms, note), size(f"d{symbol}", depth * x_mm)
        yield from _bar_forces(section, x, ULTIMATE_STRAIN, fyd)

    x_mm = brentq(lambda x_mm: sum(step.result.value for step, _ in lines(x_mm)), 1e-3, section.strip_ends_mm[-1])
    yield taken(size("x", x_mm), _BALANCE)
    yield from (step for step, _ in lines(x_mm))
    yield _moment_of("MRd", [(step.result, depth) for step, depth in lines(x_mm)])


def ray_to_diagram(diagram: np.ndarray, cap_kn: float, axial: NamedValue, bending: NamedValue, ratio: float) -> Steps:
    """Yield the steps to a column's ratio: its demand over the point where the same ray meets the design diagram."""
    result, p, m = NamedValue("ratio", ratio), axial.symbol, bending.symbol
    if np.isclose(axial.value / cap_kn, ratio):
        yield CalculationStep(result, f"{p} / Pmax", (axial, force("Pmax", cap_kn)), "the greatest design axial force")
        return
    edge = max(int(np.searchsorted(diagram[:, 0], axial.value / ratio).clip(max=len(diagram) - 1)), 1)
    (first_kn, first_knm), (second_kn, second_knm) = diagram[edge - 1 : edge + 1].round(6)  # so that zero prints as 0
    corners = force("Pa", first_kn), moment("Ma", first_knm), force("Pb", second_kn), moment("Mb", second_knm)
    note = "a and b are the points of the design P-M diagram, by strain compatibility, between which the ray passes"
    yield CalculationStep(
        result, f"((Pa - Pb) {m} - (Ma - Mb) {p}) / (Pa Mb - Ma Pb)", (axial, bending, *corners), note
    )
