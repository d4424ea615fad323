import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from frames.io.records.files import read_records
from sections.errors import InputError

TIMES_S = 0.02 * np.arange(200)
NORTH_G, EAST_G, UP_G = (
    peak_g * np.sin(frequency * TIMES_S) * np.exp(-TIMES_S) for peak_g, frequency in ((0.15, 9), (0.1, 14), (0.05, 31))
)


def read(folder, header, *columns, delimiter=",", name="a.txt", **options):
    np.savetxt(folder / name, np.column_stack(columns), "%.9g", delimiter, header=header, comments="", encoding="utf-8")
    return read_records(folder / name, **options)


def motions(suite):
    return pytest.approx(np.array([record.accelerations_g for record in suite.records]), abs=1e-7)


@pytest.mark.parametrize(
    ("name", "per_g"),
    [
        *((name, 9.81) for name in ("a [m/s^2]", "a (m·s⁻²)", "acc_mps2", "Acc m/sec/sec", "İvme (m/sn2)", "a (м/с²)")),
        *((name, 981) for name in ("acc_gal", "Acc (NS) (Gal)", "acc_cm_s_2", "a (cm/s**2)", "accel_cmss", "a(cm/ss)")),
        *((name, 1) for name in ("a/g", "acc_g", "Acc (g's)", "Acceleration in g", "a(t)", "acc (N-S)", "Acc [G]")),
        ("acc (%g)", 100),
        ("acc (mg)", 1000),
        ("acc_mg", 1000),
        ("acc (in/sec2)", 9.81 / 0.0254),
        ("acc (ft/s2)", 9.81 / 0.3048),
    ],
)
def test_a_unit_in_the_name_of_a_column(tmp_path, name, per_g):
    assert motions(read(tmp_path, f"time (s),{name}", TIMES_S, per_g * NORTH_G)) == [NORTH_G]


@pytest.mark.parametrize("unit", ["(counts)", "(0.1 g)", "(g*10)", "(dm/s2)", "(10^-2 m/s2)", "(mgal)", "counts"])
def test_an_unknown_unit_is_never_taken_as_g(tmp_path, unit):
    with pytest.raises(InputError, match="not a unit of acceleration"):
        read(tmp_path, f"time,acc {unit}", TIMES_S, NORTH_G)


@pytest.mark.parametrize(
    ("title", "per_g"),
    [
        ("El Centro 1940 north south\nacceleration in m/s2, dt = 0.02", 9.81),
        ("1940 El Centro\nTime step (s): 0.02\nUnits: time in s, acceleration in cm/s2", 981),
        ("Vs30 (m/s): 400\nDepth (m): 10\nPGV (cm/s): 3\nSampling rate: 50 Hz", 1),
        ("# Station G\n# dt: 2.0D-02\n# Unit: gal", 981),
        ("# g = 9.81 m/s2\n# Δt = 20 ms", 1),
        ("# dt = 1/50", 1),
        ("dt=0.02\nAcceleration (m/s2)\n------------", 9.81),
        (f"dt=0.02\nPGA (m/s2): {9.81 * np.abs(NORTH_G).max():.3f}", 9.81),
        ("200 points at 0.02 sec", 1),
        ("200 0.02", 1),
        ("200\n0.02", 1),
    ],
)
def test_a_title_over_one_column(tmp_path, title, per_g):
    suite = read(tmp_path, title, per_g * NORTH_G)
    assert (suite.records[0].step_s, motions(suite)) == (pytest.approx(0.02), [NORTH_G])


def test_a_count_and_step_over_times(tmp_path):
    assert motions(read(tmp_path, "200\t0.02", TIMES_S + 0.02, NORTH_G, delimiter="\t")) == [NORTH_G]


def test_assumed_units_are_told(tmp_path):
    assert "1 with no stated units, taken as g" in str(read(tmp_path, "", TIMES_S, NORTH_G))
    assert "taken as g" not in str(read(tmp_path, "t,a (g)", TIMES_S, NORTH_G))


@pytest.mark.parametrize(
    "header",
    [
        "time,NS,UD,EW",
        "t,L,V,T",
        "Time (s),Acc X (g),Acc Z (g),Acc Y (g)",
        "t,ax,az,ay",
        "time,HN1,HNZ,HN2",
        "time,H1,Vertical,H2",
        "time,acc_n_g,acc_u_g,acc_e_g",
        "# Columns: time N-S U-D E-W\n# recorded in 2003",
    ],
)
def test_each_horizontal_column_is_a_record(tmp_path, header):
    suite = read(tmp_path, header, TIMES_S, NORTH_G, UP_G, EAST_G)
    assert motions(suite) == [NORTH_G, EAST_G]
    assert "vertical" in suite.notes[0]
    assert {record.pair for record in suite.records} == {"a.txt"}


def test_components_without_times(tmp_path):
    suite = read(tmp_path, "dt = 0.02\nL V T", NORTH_G, UP_G, EAST_G, delimiter=" ")
    assert motions(suite) == [NORTH_G, EAST_G]
    assert motions(read(tmp_path, "NPTS=200, DT=0.02", NORTH_G, EAST_G, delimiter=" ")) == [NORTH_G, EAST_G]


@pytest.mark.parametrize("times", [(), (TIMES_S,)])
def test_three_columns_with_no_names_may_hold_a_vertical(tmp_path, times):
    with pytest.raises(InputError, match="does not say what each holds"):
        read(tmp_path, "", *times, NORTH_G, UP_G, EAST_G, step_s=0.02)


@pytest.mark.parametrize("header", ["", "Time (s),Acc (g),Vel (cm/s),Disp (cm)", "t,a,v,d"])
def test_velocity_and_displacement_beside_the_acceleration(tmp_path, header):
    velocities = cumulative_trapezoid(981 * NORTH_G, TIMES_S, initial=0)
    displacements = cumulative_trapezoid(velocities, TIMES_S, initial=0)
    assert motions(read(tmp_path, header, TIMES_S, NORTH_G, velocities, displacements)) == [NORTH_G]


def test_a_column_of_row_numbers_is_not_a_motion(tmp_path):
    assert motions(read(tmp_path, "", np.arange(200), TIMES_S, NORTH_G)) == [NORTH_G]


@pytest.mark.parametrize("width", [2, 4, 5, 8, 10, 200])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_rows_of_one_motion(tmp_path, width, delimiter):
    suite = read(tmp_path, "Made up in 2003", *NORTH_G.reshape(-1, width).T, delimiter=delimiter, step_s=0.02)
    assert motions(suite) == [NORTH_G]


def test_several_pairs_a_line_are_not_one_motion(tmp_path):
    with pytest.raises(InputError, match="4 columns of times"):
        read(tmp_path, "", *np.column_stack([TIMES_S, NORTH_G]).reshape(-1, 8).T, step_s=0.02)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("time,u (mm)", "displacement"),
        ("time,disp_cm", "displacement"),
        ("time,v (m/s)", "velocity"),
        ("# units: cm", "displacement"),
        ("# Ground displacement", "displacement"),
        ("# Vertical acceleration", "vertical"),
        ("# Component: UP", "vertical"),
        ("time,acc_z", "vertical"),
        ("# Acceleration (counts)", "not a unit"),
        ("# acceleration in dm/s2", "not a unit"),
        ("201,0.02", "201 points"),
        ("# converted from cm/s2 to m/s2", "cm/s2 or m/s2"),
    ],
)
def test_what_is_not_a_horizontal_acceleration_is_refused(tmp_path, header, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, header, TIMES_S, NORTH_G)


def test_other_tables_and_notes_in_a_folder_are_left_out(tmp_path):
    read(tmp_path, "", TIMES_S, NORTH_G)
    (tmp_path / "notes.txt").write_text("Chosen by hand\n1. for soil C\n2. from the report of 2003\n")
    (tmp_path / "stations.csv").write_text("name,magnitude,longitude\nA,6.5,-10\nB,7.1,\nC,6.9,15\n")
    (tmp_path / "spectrum.csv").write_text("T,Sa 2%,Sa 5%\n0,1,1\n0.1,3,2\n0.5,3,2\n4,1,0.5\n")
    (tmp_path / "more").mkdir()
    suite = read_records(tmp_path)
    assert motions(suite) == [NORTH_G]
    assert {each.name for each in suite.left_out} == {"notes.txt", "stations.csv", "spectrum.csv", "more"}


def test_an_offset_is_told(tmp_path):
    assert "baseline" in read(tmp_path, "", np.tile(NORTH_G, 3) + 0.02, step_s=0.02).notes[0]


def test_a_column_that_is_not_read_is_told(tmp_path):
    suite = read(tmp_path, "time,acc,other", TIMES_S, NORTH_G, EAST_G)
    assert (motions(suite), "not read" in suite.notes[0]) == ([NORTH_G], True)


def test_a_very_long_record_is_refused_before_it_is_split(tmp_path, monkeypatch):
    monkeypatch.delattr("frames.io.records.series.TextFile.lines")
    (tmp_path / "a.txt").write_text("# dt=0.005\n" + "0.001234\n-0.00234\n" * 500_000)
    with pytest.raises(InputError, match="lasts about 5000 s, and the most is 1200 s"):
        read_records(tmp_path / "a.txt")
