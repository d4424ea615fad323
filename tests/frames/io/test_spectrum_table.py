import json

import pytest

from frames.io.spectrum_table import read_spectrum_table
from sections.errors import InputError
from tests.paths import TESTS

CASES = TESTS / "frames/io/records/cases"
FILES = TESTS / "cases/files"


@pytest.mark.parametrize(
    ("name", "sa_g"),
    [
        ("s9b_spectrum_wrong_column.csv", 0.125),
        ("r6_etabs_spectrum.txt", 0.125),
        ("r5_peer_download/_SearchResults.csv", 0.333),
    ],
)
def test_sa_at_one_second(name, sa_g):
    assert dict(zip(*read_spectrum_table(CASES / name), strict=True))[1] == sa_g


@pytest.mark.parametrize(
    ("name", "cause"),
    [("s9a_spectrum_title_unit.csv", "not in g.*m/s2"), ("s9c_spectrum_displacement.csv", "not an acceleration")],
)
def test_the_refused_cases(name, cause):
    with pytest.raises(InputError, match=cause):
        read_spectrum_table(CASES / name)


@pytest.mark.parametrize(
    "header",
    [
        "T,Sd (m),Sa",
        "T (s),Sa (m/s2),Sa (g)",
        "Period,Spectral Velocity,Spectral Acceleration",
        "T,Sde,Sae",
        "Periodo (s),Sd (cm),Sd (g)",
        "# PGA = 3.9 m/s2\nT,PSV (cm/s),PSA (5%)",
    ],
)
def test_the_column_of_accelerations_in_g_is_chosen(tmp_path, header):
    (tmp_path / "s.csv").write_text(f"{header}\n0,0,0.4\n1,2,0.5\n4,3,0.1\n")
    assert read_spectrum_table(tmp_path / "s.csv") == ([0, 1, 4], [0.4, 0.5, 0.1])


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("T,Sa (ft/s2)", "not in g"),
        ("T,Sa (%g)", "not in g"),
        ("T,sa_ms2", "not in g"),
        ("T,Sa\ns,m/s/s", "not in g"),
        ("Units: cm/s2\nT,Sa", "not in g"),
        ("# Sa in m/s2", "not in g"),
        ("T,Sv", "not an acceleration"),
        ("# Displacement spectrum", "not an acceleration"),
        ("Period (ms),Sa", "milliseconds"),
    ],
)
def test_other_units_and_motions_are_refused(tmp_path, header, cause):
    (tmp_path / "s.csv").write_text(f"{header}\n0,0.4\n1,0.5\n4,0.1\n")
    with pytest.raises(InputError, match=cause):
        read_spectrum_table(tmp_path / "s.csv")


def test_a_faulty_column_of_periods_is_not_replaced_by_another(tmp_path):
    (tmp_path / "s.csv").write_text("Period,Sd (m),Sa (g)\n0 s,0,0.4\n1 s,0.1,0.5\n4 s,0.4,0.1\n")
    with pytest.raises(InputError, match="'0 s' is not a finite number"):
        read_spectrum_table(tmp_path / "s.csv")


def test_displacements_with_no_unit_are_told_by_their_shape(tmp_path):
    (tmp_path / "s.csv").write_text((CASES / "s9c_spectrum_displacement.csv").read_text().replace(" (m)", ""))
    with pytest.raises(InputError, match="rise from almost nothing"):
        read_spectrum_table(tmp_path / "s.csv")


def test_a_peer_target_ends_at_its_last_positive_value():
    spectrum = dict(zip(*read_spectrum_table(FILES / "peer_padded_target.csv"), strict=True))
    assert (spectrum[1], max(spectrum), spectrum[10]) == (0.5, 10, 0.05)


@pytest.mark.parametrize(
    ("rows", "periods_s"),
    [
        ("0.01,0\n0.1,1\n1,0.5\n2,0\n", [0.1, 1]),
        ("0,0\n0.1,1\n1,0.5\n", [0, 0.1, 1]),
        ("0.1,1\n0.5,0\n1,0.5\n", [0.1, 0.5, 1]),  # left for the frame file to refuse
    ],
)
def test_only_zeros_that_pad_a_table_are_dropped(tmp_path, rows, periods_s):
    (tmp_path / "s.csv").write_text(f"T,Sa (g)\n{rows}")
    assert read_spectrum_table(tmp_path / "s.csv")[0] == periods_s


@pytest.mark.parametrize(("name", "encoding"), [("a.json", "utf-8"), ("a.txt", "utf-16")])
def test_the_usgs_design_spectrum_is_read_and_not_its_mce_spectrum(tmp_path, name, encoding):
    response = json.loads((FILES / "usgs_asce7_22.json").read_text())
    mce = {"multiPeriodMCErSpectrum": {"periods": [0, 1], "ordinates": [0.75, 1.2]}}
    response["response"]["data"] = mce | response["response"]["data"]
    (tmp_path / name).write_text(json.dumps(response, indent=2), encoding)
    assert dict(zip(*read_spectrum_table(tmp_path / name), strict=True))[1] == 0.8


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("multiPeriodDesign", "twoPeriodDesign", "no response.data.multiPeriodDesignSpectrum"),
        ('"response": {', '"response": "out of bounds", "other": {', "successful ASCE 7-22 request"),
        ("}}}}", "", "cut short"),
        ("0.8", "null", "ordinates.3 is wrong"),
        ('"status"', '"parameters": {"siteClass": "D"}, "status"', "site class D, and hazard.site_class is C"),
    ],
)
def test_a_faulty_usgs_response_is_refused(tmp_path, old, new, cause):
    (tmp_path / "a.json").write_text((FILES / "usgs_asce7_22.json").read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_spectrum_table(tmp_path / "a.json", "C")
