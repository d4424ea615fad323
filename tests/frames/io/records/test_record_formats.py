"""The files in cases/ are synthetic: 40 points at 0.025 s, made with peaks of 0.3 g and 0.22 g (0.12 g vertically)."""

import re
import shutil
from pathlib import Path

import pytest

from frames.io.records.files import read_records
from sections.errors import InputError

CASES = Path(__file__).with_name("cases")
ESM = "r1_esm/XX.AAA1..HNE.D.20030102.030405.C.ACC.ASC"
AGENCIES = {
    ESM: ("ESM", [0.3], []),
    "r3a_three_components.txt": ("AFAD (older)", [0.3, 0.22], ["U-D"]),
    "r3b_time_and_three.dat": ("CWB", [0.3, 0.22], ["U"]),
    "r4a_bhrc.V1": ("BHRC", [0.3, 0.22], ["V2"]),
    "r4b_knet.EW": ("K-NET", [284.585 / 981], []),  # its header's Max. Acc.
    "r4c_csmip.V2": ("CSMIP V2", [0.3], ["2"]),
    "r4d_old_itaca.acc": ("ITACA (older)", [0.3], []),
}


def case(name):
    return (CASES / name).read_text("latin-1")


def save(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def peaks(suite):
    return pytest.approx([record.pga_g for record in suite.records], abs=1e-4)


@pytest.mark.parametrize("name", AGENCIES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_agency_file_is_read_by_its_content(tmp_path, name, encoding):
    (tmp_path / "download.42").write_bytes(f"{case(name)}\n\n".replace("\n", " \r\n").encode(encoding))
    form, peaks_g, verticals = AGENCIES[name]
    for suite in (read_records(CASES / name), read_records(tmp_path)):
        assert peaks(suite) == peaks_g
        assert {(each.reading.format, len(each.accelerations_g), each.step_s) for each in suite.records} == {
            (form, 40, 0.025)
        }
        assert [each.name.split(":")[1] for each in suite.left_out] == verticals


@pytest.mark.parametrize("name", AGENCIES)
def test_a_cut_anywhere_is_refused_or_told(tmp_path, name):
    text, whole = case(name).replace("#SampleRate", "#RecordLength(sec): 1\n#SampleRate"), read_records(CASES / name)
    for end in range(0, len(text), 7):
        try:
            suite = read_records(save(tmp_path, "cut.dat", text[:end]))
        except InputError:
            continue
        assert {len(record.accelerations_g) for record in suite.records} == {40}
        assert len(suite) == len(whole) or "truncated" in " ".join(suite.notes)
        assert peaks(suite) == [record.pga_g for record in whole.records[: len(suite)]]


@pytest.mark.parametrize("name", AGENCIES)
@pytest.mark.parametrize(("options", "cause"), [({"step_s": 0.005}, "time step"), ({"units": "ft/s2"}, "units")])
def test_an_option_that_contradicts_the_file_is_refused(name, options, cause):
    with pytest.raises(InputError, match=f"{cause} .* by the command line"):
        read_records(CASES / name, **options)


@pytest.mark.parametrize(
    ("name", "options", "peaks_g", "note"),
    [
        ("s1_vertical", {}, [0.3, 0.22], "vertical component: RSN9001_MADE_AAA-V1.AT2"),
        ("s2_spectrum_in_folder", {}, [0.3], "spectrum: target.txt"),
        ("s3_unstated_m_s2.txt", {"step_s": 0.025}, [2.943], "--units"),
        ("s3_unstated_m_s2.txt", {"step_s": 0.025, "units": "m/s2"}, [0.3], ""),
        *((f"s4{letter}_unit_spelling.csv", {}, [0.3], "") for letter in "abcd"),
        ("s5_peak_line_sets_units.txt", {}, [0.3], ""),
        ("r1_esm", {}, [0.3, 0.22], "vertical component: XX.AAA1..HNZ"),
        ("r2a_rows_no_header.txt", {"step_s": 0.025}, [0.3], "row by row"),
        ("r2b_title_over_one_column.txt", {}, [0.3], ""),
        ("r2c_count_and_step.txt", {"units": "m/s2"}, [0.3], ""),
        ("r2c_count_and_step.txt", {}, [2.943], "eqsig"),
        ("r2d_one_a_line.dat", {}, [0.3], ""),
        ("r3c_two_components.txt", {}, [0.3, 0.22], "name no direction"),
        ("r4a_bhrc.V1", {}, [0.3, 0.22], "Uncorrected"),
    ],
)
def test_the_cases(name, options, peaks_g, note):
    suite = read_records(CASES / name, **options)
    assert peaks(suite) == peaks_g
    assert {(len(record.accelerations_g), record.step_s) for record in suite.records} == {(40, 0.025)}
    assert note in " ".join(suite.notes) if note else suite.notes == ()


def test_a_fortran_exponent_holds_in_the_header():
    assert read_records(CASES / "s7_fortran_step.AT2").records[0].step_s == 0.01


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("s6_displacement.csv", "displacement file"),
        ("s8_esm_cut.asc", "80 points.*truncated"),
        ("s2_spectrum_in_folder/target.txt", "never change sign"),
        ("s1_vertical/RSN9001_MADE_AAA-V1.AT2", "vertical component.*Give horizontal"),
    ],
)
def test_the_refused_cases(name, cause):
    with pytest.raises(InputError, match=cause):
        read_records(CASES / name)


@pytest.mark.parametrize(
    ("first_line", "name"),
    [
        ("Corrected acceleration    (Format v01.20 with 13 text lines)", "COSMOS"),
        ("Corrected accelerogram 20030102_030405_AAAA_20 GNS Science", "GeoNet"),
        ("2 CORRECTED ACCELEROGRAM", "USGS SMC"),
        ("Response and Fourier amplitude spectra", "CSMIP V3"),
    ],
)
def test_a_known_format_is_refused_by_name(tmp_path, first_line, name):
    path = save(tmp_path, "a.txt", f"{first_line}\n{case('r2a_rows_no_header.txt')}")
    for given in (path, tmp_path):
        with pytest.raises(InputError, match=f"{name}.*(Save|Give) "):
            read_records(given, step_s=0.025)


def test_an_archive_is_to_be_unpacked(tmp_path):
    with pytest.raises(InputError, match="Unpack"):
        read_records(shutil.make_archive(tmp_path / "download", "zip", CASES / "r1_esm"))


def test_an_esm_download_gives_its_corrected_accelerations(tmp_path):
    text = case(ESM)
    save(tmp_path, "a.ACC.ASC", text)
    save(tmp_path, "raw.ACC.ASC", text.replace("USER4: ", "PROCESSING: none"))
    save(tmp_path, "a.VEL.ASC", text.replace("ACCELERATION", "VELOCITY").replace("cm/s^2", "cm/s"))
    save(tmp_path, "a.DIS.ASC", text.replace("ACCELERATION", "DISPLACEMENT").replace("cm/s^2", "cm"))
    save(tmp_path, "a.SA.ASC", text.replace("ACCELERATION", "ACCELERATION RESPONSE SPECTRUM"))
    save(tmp_path, "afad_U.asc", text.replace("HNE", "HNU"))
    suite = read_records(tmp_path)
    assert [record.name for record in suite.records] == ["a.ACC.ASC"]
    assert len(suite.left_out) == len(suite.notes) == 5


def test_a_peak_that_differs_from_the_header_is_told(tmp_path):
    suite = read_records(save(tmp_path, "a.asc", case(ESM).replace("PGA_CM/S^2: 294.3", "PGA_CM/S^2: 29.43")))
    assert "peak other than" in suite.notes[0]


def test_kik_net_gives_the_surface(tmp_path):
    for channel, suffix in enumerate(("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), 1):
        save(tmp_path, f"a.{suffix}", case("r4b_knet.EW").replace("E-W", str(channel)))
    assert [record.name for record in read_records(tmp_path).records] == ["a.EW2", "a.NS2"]
    assert "borehole" in read_records(tmp_path / "a.EW1").notes[0]


def csmip(title, opening, form, values):
    rows = ("".join(form % value for value in values[start : start + 8]) for start in range(0, len(values), 8))
    return "\n".join([title, "Chan  1:  90 Deg", opening, *rows, "/&  ---- End of data ----", ""])


@pytest.mark.parametrize(
    ("title", "opening", "form", "per_g"),
    [
        (
            "CORRECTED ACCELEROGRAM",
            "16 POINTS OF ACCEL DATA EQUALLY SPACED AT  .020 SEC.  (UNITS: CM/SEC/SEC)",
            "%10.3f",
            981,
        ),
        (
            "Corrected accelerogram",
            "16 points of accel data equally spaced at .020 sec, in cm/sec2. (8f10.5)",
            "%10.6f",
            981,
        ),
        (
            "UNCORRECTED ACCELEROGRAM DATA",
            "16 POINTS OF ACCEL DATA EQUALLY SPACED AT .020 SEC.  (UNITS: G)",
            "%9.6f",
            1,
        ),
        (
            "Uncorrected Accelerogram Data",
            " 16 Accelerogram points at 50 pts/sec in units of g.  Format: (8f9.6)",
            "%9.6f",
            1,
        ),
    ],
)
def test_each_vintage_of_csmip(tmp_path, title, opening, form, per_g):
    values_g = [0.2, 0.3, -0.1, -0.05] * 4  # as 196.200000294.300000, the first two touch
    path = save(tmp_path, "a.raw", csmip(title, opening, form, [per_g * value for value in values_g]))
    (record,) = read_records(path).records
    assert (record.step_s, record.accelerations_g) == (0.02, pytest.approx(values_g))


def test_csmip_volume_1_gives_way_to_volume_2(tmp_path):
    opening, values = "16 points of accel data equally spaced at .020 sec, in cm/sec2.", [1, -1] * 8
    save(tmp_path, "a.V1", csmip("Uncorrected Accelerogram Data", opening, "%9.3f", values))
    save(tmp_path, "a.V2", csmip("Corrected accelerogram", opening, "%10.3f", values))
    assert [record.name for record in read_records(tmp_path).records] == ["a.V2"]


@pytest.mark.parametrize(
    ("name", "component", "is_kept"),
    [
        ("a.AT2", "UP (USGS STATION 931, CHANNEL 2)", False),
        ("a.AT2", "DWN", False),
        ("a.AT2", "HNZ", False),
        ("RSN1_X_HVSCUP.AT2", "?", False),
        ("RSN1_X_ABBAR--V.AT2", "?", False),
        ("RSN1_X_A-V.AT2", "090", True),
        ("RSN1_X_A.AT2", "S26W", True),
        ("setup.txt", "?", True),
        ("z.txt", "?", True),
        ("station_Z.txt", "?", False),
        ("motion_v2.txt", "?", True),
    ],
)
def test_the_header_tells_a_vertical_and_failing_that_the_name(tmp_path, name, component, is_kept):
    shutil.copy(CASES / "r2d_one_a_line.dat", tmp_path)
    save(tmp_path, name, case("s1_vertical/RSN9001_MADE_AAA-V1.AT2").replace("Site A, V", f"Site A, {component}"))
    assert (name in [record.name for record in read_records(tmp_path).records]) == is_kept


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text,
        lambda text: text.replace("\n", ",,,\n"),
        lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";")),
        lambda text: text.replace(" RSN9010_MADE_S0-UP.AT2", " ----").replace(" RSN", " MADE\\RSN"),
    ],
)
def test_a_peer_search_report_gives_factors_and_pairs(tmp_path, resave):
    folder = shutil.copytree(CASES / "r5_peer_download", tmp_path / "download")
    report = save(folder, "_SearchResults.csv", resave(case("r5_peer_download/_SearchResults.csv")))
    for suite in (read_records(folder), read_records(report)):
        assert peaks(suite) == [0.3, 0.22, 0.25, 0.17]
        assert [(record.pair, record.scale_factor) for record in suite.records] == (
            [("RSN9010", 1.45)] * 2 + [("RSN9011", 0.83)] * 2
        )
        assert "scale factors, which only history --given-scales applies" in suite.notes[-1]
    (folder / "RSN9011_MADE_S1090.AT2").unlink()
    assert "not in its folder: RSN9011_MADE_S1090.AT2" in read_records(report).notes[0]


def test_an_index_gives_factors_pairs_and_components(tmp_path):
    for name in "abcd":
        shutil.copy(CASES / "r2d_one_a_line.dat", tmp_path / f"{name}.dat")
    save(tmp_path, "index.csv", "file,pair,component,Scale Factor\na.dat,7,NS,1.5\nb.dat,7,EW,1.5\nc.dat,7,UD,1.5\n")
    suite = read_records(tmp_path)
    assert [(record.name, record.pair, record.scale_factor) for record in suite.records] == [
        ("a.dat", "7", 1.5),
        ("b.dat", "7", 1.5),
    ]
    assert dict(suite.left_out) == {"c.dat": "a vertical component", "d.dat": "not listed in index.csv"}
    assert "The same motion more than once: a.dat, b.dat." in suite.notes
