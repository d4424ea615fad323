"""Section strength against the rectangular columns of the PEER Structural Performance Database."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from frames.io.reading.tables import Table, read_table
from frames.io.reading.text import fold
from sections.errors import InputError
from sections.materials import Materials, bar_area_mm2
from sections.strength import layered_section, nominal_moment_knm

FAILURES = ("flexure", "flexure-shear", "shear")
_POSITIVE = ("b_mm", "h_mm", "fc_MPa", "fy_MPa", "corner_bar_mm", "peak_moment_kNm")
_NEEDED = (*_POSITIVE, "axial_kN", "cover_h_mm", "tie_mm", "intermediate_per_b_face", "intermediate_per_h_face")


class ColumnTests(NamedTuple):
    """The tests that have every needed value. Each array has one entry for each test."""

    failures: np.ndarray
    """The mode of failure, one of FAILURES."""
    exact: np.ndarray
    """False where the measured moment is only a lower bound."""
    axial_ratios: np.ndarray
    measured_knm: np.ndarray
    calculated_knm: np.ndarray
    left_out: int
    """The number of tests that lack a value."""

    @property
    def ratios(self) -> np.ndarray:
        """Measured over calculated moment."""
        return self.measured_knm / self.calculated_knm

    def samples(self) -> dict[str, np.ndarray]:
        """Return the ratios of each reported set of tests that has at least two."""
        flexure, axial = self.failures == "flexure", self.axial_ratios
        chosen = {
            "Flexure, all": flexure,
            "Flexure, n up to 0.3": flexure & (axial <= 0.3),
            "Flexure, n from 0.3 to 0.5": flexure & (axial > 0.3) & (axial <= 0.5),
            "Flexure, n above 0.5": flexure & (axial > 0.5),
            "Flexure, moment known exactly": flexure & self.exact,
            "Flexure-shear": self.failures == "flexure-shear",
            "Shear": self.failures == "shear",
        }
        return {name: self.ratios[rows] for name, rows in chosen.items() if rows.sum() > 1}


def calculated_moment_knm(test: Mapping[str, float]) -> float:
    """Return the nominal moment Mn at the test's axial load, from the measured strengths."""
    h_mm, edge_mm = test["h_mm"], test["cover_h_mm"] + test["tie_mm"] + test["corner_bar_mm"] / 2
    intermediate_bar_mm2 = bar_area_mm2(np.nan_to_num(test["intermediate_bar_mm"]))
    face_mm2 = 2 * bar_area_mm2(test["corner_bar_mm"]) + test["intermediate_per_b_face"] * intermediate_bar_mm2
    side_layers_mm2 = [2 * intermediate_bar_mm2] * int(test["intermediate_per_h_face"])
    areas_mm2 = [face_mm2, *side_layers_mm2, face_mm2]
    layers = list(zip(np.linspace(edge_mm, h_mm - edge_mm, len(areas_mm2)), areas_mm2, strict=True))
    section = layered_section([(test["b_mm"], h_mm)], layers, Materials(test["fc_MPa"], test["fy_MPa"]))
    return nominal_moment_knm(section, test["axial_kN"])


def _numbers_or_blanks(table: Table, column: str) -> np.ndarray:
    """Return a column's numbers, with NaN for a blank cell, whose value is not known."""
    known = np.flatnonzero(np.array(table.texts(column)) != "").tolist()
    numbers, rows = np.full(len(table), np.nan), table.rows()
    if known:
        cells = list(zip(*(rows[row] for row in known), strict=True))
        numbers[known] = replace(table, lines=[table.lines[row] for row in known], _cells=cells).numbers(column)
    return numbers


def _choices(table: Table, column: str, options: tuple[str, ...]) -> np.ndarray:
    known = {fold(option): option for option in (*options, "")}
    texts = table.texts(column)
    for row, text in enumerate(texts):
        if fold(text) not in known:
            raise InputError(f"{table.place(row, column)}: {text[:40]!r} is none of {', '.join(options)}. Use one.")
    return np.array([known[fold(text)] for text in texts])


def read_column_tests(path: Path) -> ColumnTests:
    """Read the table of tests, and calculate the strength of each column."""
    table = read_table(path)
    values = {column: _numbers_or_blanks(table, column) for column in (*_NEEDED, "intermediate_bar_mm")}
    complete = np.isfinite([values[column] for column in _NEEDED]).all(axis=0)
    complete &= np.all([values[column] > 0 for column in _POSITIVE], axis=0)
    intermediate_bars = values["intermediate_per_b_face"] + values["intermediate_per_h_face"]
    complete &= (intermediate_bars == 0) | (values["intermediate_bar_mm"] > 0)
    if not complete.any():
        raise InputError(f"{path}: no row has all of {', '.join(_NEEDED)}. Fill them in.")
    values = {column: numbers[complete] for column, numbers in values.items()}
    tests = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    return ColumnTests(
        failures=_choices(table, "failure", FAILURES)[complete],
        exact=_choices(table, "moment_basis", ("exact", "lower_bound"))[complete] == "exact",
        axial_ratios=1e3 * values["axial_kN"] / (values["b_mm"] * values["h_mm"] * values["fc_MPa"]),
        measured_knm=values["peak_moment_kNm"],
        calculated_knm=np.array([calculated_moment_knm(test) for test in tests]),
        left_out=int((~complete).sum()),
    )
