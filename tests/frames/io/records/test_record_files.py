import numpy as np
import openpyxl
import pytest

from frames.io.records.files import read_records
from sections.errors import InputError

VALUES = np.round(0.3 * np.sin(0.7 * np.arange(100)) * np.exp(-np.arange(100) / 10), 7)


def peer(counts="NPTS=  100, DT= .0200 SEC", what="ACCELERATION TIME SERIES IN UNITS OF G", form="%15.7E", by=1):
    rows = ("".join(form % (by * value) for value in row) for row in VALUES.reshape(-1, 5))
    return "\n".join(["PEER NGA STRONG MOTION DATABASE RECORD", "Nowhere, 1/2/2003, 90", what, counts, *rows, ""])


def column(by=1):
    return "".join(f"{by * value:.9g}\n" for value in VALUES)


def pairs(separator=" ", by=1, times=None):
    times = 0.02 * np.arange(100) if times is None else times
    return "".join(f"{time:.3f}{separator}{by * value:.9g}\n" for time, value in zip(times, VALUES, strict=True))


def read(folder, name, text, **options):
    (folder / name).write_text(text, encoding="utf-8")
    return read_records(folder / name, **options)


@pytest.mark.parametrize(
    ("name", "points", "step_s", "pga_g"),
    [
        ("H-E12140.AT2", 7802, 0.005, 0.14333),
        ("GM12.AT2", 4430, 0.01, 0.05974),
        ("NIS090.AT2", 4096, 0.01, 0.50275),
        ("elCentro.at2", 1559, 0.02, 0.31882),
    ],
)
def test_published_peer_files(shared_data, name, points, step_s, pga_g):
    (record,) = read_records(shared_data / "records" / "at2" / name).records
    assert (len(record.accelerations_g), record.step_s) == (points, step_s)
    assert record.pga_g == pytest.approx(pga_g, abs=1e-5)


FORMS = {
    "nga": ("a.AT2", peer(), {}),
    "names last": ("a.at2", peer("100    0.0200    NPTS, DT"), {}),
    "peer as txt": ("a.txt", peer(), {}),
    "closing remark": ("a.at2", peer() + "*** End Data ***\n\n", {}),
    "full fields": ("a.at2", peer(form=" %.7E").replace(" -", "-"), {}),
    "peer in gal": ("a.at2", peer(what="ACCELERATION IN UNITS OF CM/SEC/SEC", by=981), {}),
    "peaks in header": ("a.at2", peer(what="ACCELERATION IN UNITS OF G, PGV= 31.2 CM/S"), {}),
    "step given": ("a.txt", column(), {"step_s": 0.02}),
    "step in comment": ("a.txt", "# dt = 0.02 s\n" + column(), {}),
    "step in title": ("a.txt", "Time step: 20 ms\nUnits: m/s^2\n" + column(9.81), {}),
    "units given": ("a.txt", pairs(by=981), {"units": "CM/S2"}),
    "csv": ("a.csv", "Time (s),Acceleration (m/s²)\n" + pairs(",", 9.81), {}),
    "unit in name": ("a.csv", "time_s,acc_cm_s2\n" + pairs(",", 981), {}),
    "decimal commas": ("a.csv", "t;a (g)\n" + pairs(";").replace(".", ","), {}),
    "counts above pairs": ("a.txt", "# NPTS=100, DT=0.02\n" + pairs(), {}),
    "with velocity": ("a.csv", "time,velocity (cm/s),acceleration (g)\n" + pairs(",1,"), {}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_motion(tmp_path, form):
    name, text, options = FORMS[form]
    (record,) = read(tmp_path, name, text, **options).records
    assert record.step_s == pytest.approx(0.02)
    assert record.accelerations_g == pytest.approx(VALUES, abs=1e-7)


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in [["dt = 0.02"], ["acceleration (cm/s2)"], *(981 * VALUES[:, None]).tolist()]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    (record,) = read_records(tmp_path / "a.xlsx").records
    assert (record.step_s, record.accelerations_g) == (0.02, pytest.approx(VALUES))


def test_rounded_times_are_even(tmp_path):
    (record,) = read(tmp_path, "a.txt", pairs(times=0.0025 * np.arange(100))).records
    assert record.step_s == pytest.approx(0.0025, rel=3e-3)


FAULTS = {
    "cut between values": ("a.AT2", peer()[:-76], "gives 100 points, and the file holds 95. It is truncated"),
    "cut in an exponent": ("a.AT2", peer()[:-3], "truncated within a value"),
    "cut before an exponent": ("a.AT2", peer()[:-6], "truncated within a value"),
    "cut in a row": ("a.csv", pairs(",") + "2.000,", "truncated"),
    "column cut in a value": ("a.txt", "dt=0.02\n" + column() + "1.25", "line 102.*truncated"),
    "header alone": ("a.AT2", peer()[: peer().index("SEC") + 3], "holds 0"),
    "surplus": ("a.AT2", peer("NPTS= 90, DT= .02"), "gives 90 points, and the file holds 100"),
    "no step in peer": ("a.AT2", peer("NPTS= 100"), "time step is missing"),
    "no step": ("a.txt", column(), "time step is missing"),
    "step of zero": ("a.AT2", peer("NPTS= 100, DT= 0"), "time step is 0 s"),
    "step in ms": ("a.txt", "dt=20\n" + column(), "time step is 20 s"),
    "two steps": ("a.txt", "# dt=0.01\n" + pairs(), "0.01 s by its header, and 0.02 s by its times"),
    "row missing": ("a.txt", pairs(times=0.02 * np.delete(np.arange(101), 40)), "line 41.*uneven. 0.82 follows 0.78"),
    "one time off": ("a.txt", pairs().replace("0.400 ", "0.403 "), "line 21.*uneven"),
    "backwards": ("a.txt", pairs(times=0.02 * np.arange(100)[::-1]), "uneven"),
    "velocity": ("a.AT2", peer(what="VELOCITY TIME SERIES IN UNITS OF CM/S"), "velocity file"),
    "velocity by suffix": ("a.VT2", peer(what=""), "velocity file"),
    "velocity by units": ("a.csv", "time (s),value (m/s)\n" + pairs(","), "velocity file"),
    "velocity by name": ("a.csv", "time,velocity\n" + pairs(","), "velocity file"),
    "displacement": ("a.AT2", peer(what="DISPLACEMENT TIME SERIES IN UNITS OF CM"), "displacement file"),
    "unknown units": ("a.AT2", peer(what="ACCELERATION IN UNITS OF COUNTS"), "not a unit of acceleration"),
    "unstated units": ("a.txt", pairs(by=981), r"Are its units really g\?"),
    "nan": ("a.AT2", peer().replace("0.0000000E+00", "NaN", 1), "line 5: 'NaN' is not a finite number"),
    "still": ("a.txt", pairs(by=0), "no shaking"),
    "wide": ("a.txt", pairs(" 1 "), "3 columns"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_record_is_refused_by_name_and_cause(tmp_path, fault):
    name, text, cause = FAULTS[fault]
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read(tmp_path, name, text)


def test_a_folder_as_peer_delivers_it(tmp_path):
    for name in ("b.AT2", "a-UP.AT2", "b.VT2", "b.DT2", "_SearchResults.csv", ".hidden"):
        (tmp_path / name).write_text(peer() if name.endswith("AT2") else "other")
    (tmp_path / "c.txt").write_text(column())
    suite = read_records(tmp_path, step_s=0.01)
    assert {record.name: record.step_s for record in suite.records} == {"a-UP.AT2": 0.02, "b.AT2": 0.02, "c.txt": 0.01}
    assert "_SearchResults.csv" in suite.notes[0]
    assert "vertical" in suite.notes[1]
    (tmp_path / "b.AT2").unlink()
    with pytest.raises(InputError, match="displacement file"):
        read_records(tmp_path, step_s=0.01)


def test_an_index_serves_itself_its_folder_and_each_of_its_files(tmp_path):
    (tmp_path / "a.txt").write_text(column(981))
    (tmp_path / "b.AT2").write_text(peer())
    index = (
        "File,NPTS,dt,units,normalization_factor,normalization_factor_p695\na.txt,100,0.02,gal,9,0.5\nb.AT2,,,,9,2\n"
    )
    for suite in (read(tmp_path, "index.csv", index), read_records(tmp_path)):
        assert [(record.name, record.normalization) for record in suite.records] == [("a.txt", 0.5), ("b.AT2", 2)]
    (record,) = read_records(tmp_path / "a.txt").records
    assert (record.step_s, record.accelerations_g) == (0.02, pytest.approx(VALUES))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a.AT2,0.02,120", "a.AT2: line 2 of index.csv gives 120 points"),
        ("a.AT2,0.01,100", "0.02 s by the file, and 0.01 s by line 2"),
        ("a.AT2,-1,100", "line 2, column 'dt_s'"),
        ("gone.txt,0.02,100", "no file 'gone.txt'"),
        ("a.AT2,0.02,100\na.AT2,0.02,100", "listed twice"),
    ],
)
def test_an_index_that_disagrees_is_refused(tmp_path, rows, cause):
    (tmp_path / "a.AT2").write_text(peer())
    with pytest.raises(InputError, match=cause):
        read(tmp_path, "index.csv", f"file,dt_s,points\n{rows}\n")


def test_a_column_that_ends_in_strong_shaking_is_doubted(tmp_path):
    assert "truncated" in read(tmp_path, "a.txt", "\n".join(column().split()[:20]), step_s=0.02).notes[0]


@pytest.mark.parametrize(("points", "is_doubted"), [(400, False), (250, True)])
def test_a_short_motion_is_doubted_only_if_it_ends_in_strong_shaking(tmp_path, points, is_doubted):
    times_s = 0.005 * np.arange(points)
    values_g = 0.2 * np.sin(8 * np.pi * times_s) * np.sin(np.pi * times_s / 2) ** 2  # it dies away at 2 s
    text = "time (s),acc (g)\n" + "".join(
        f"{time:.3f},{value:.6f}\n" for time, value in zip(times_s, values_g, strict=True)
    )
    assert any("strong shaking" in note for note in read(tmp_path, "pulse.csv", text).notes) == is_doubted
