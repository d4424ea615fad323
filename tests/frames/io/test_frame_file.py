"""Every key of the frame and design files, as people save them, and what is refused."""

import re
import tomllib
from dataclasses import replace

import pytest

from frames.hazard import AsceSpectrum, Hazard, Standard2800, TabulatedSpectrum
from frames.io.design_file import design_from_settings, design_settings, design_toml, read_design
from frames.io.frame_file import BUNDLED_FOLDER, frame_from_settings, frame_settings, read_frame
from frames.io.template import annotated_toml
from frames.model.frame import Design, Frame
from sections.errors import InputError
from sections.materials import Materials
from sections.members import Beam, Column, Rates
from sections.sizes import CatalogSizes
from tests.paths import STORED

PLAIN = (BUNDLED_FOLDER / "3-story.toml").read_text()
FULL, DESIGN = (STORED / "frame-1.toml").read_text(), (STORED / "design-1.toml").read_text()
TABLE = re.sub(r"spectrum = [^[]*", 'spectrum = "table"\nfile = "data/table.csv"\nsite_class = "D"\n', PLAIN)
PERSIAN, ARABIC = (str.maketrans("0123456789", digits) for digits in ("۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"))


@pytest.fixture
def save(tmp_path):
    def write(content, name="office.toml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def with_line(text, line):
    """With this line in place of the one that sets the same key. A bare key removes that line."""
    key = line.split(" =")[0]
    changed, count = re.subn(rf"(?m)^{key} = .*$", lambda _: "" if line == key else line, text)
    assert count == 1
    return changed


def test_every_key_of_format_1():
    frame = read_frame(STORED / "frame-1.toml")
    assert frame == Frame(
        name="Office, line B",
        bays_m=(6, 4.5),
        stories_m=(4, 3.2),
        dead_kn_m=(30, 24.5),
        live_kn_m=(10, 10),
        self_weight=False,
        lateral_kn=(40, 75),
        materials=Materials(30, 400),
        column_grid=(("edge", "middle", "edge"),) * 2,
        beam_grid=(("floor",) * 2, ("roof beam",) * 2),
        hazard=Hazard(AsceSpectrum(1.1, 0.6, 8, "C"), (0.5, 0.9, 1.4), 8, 1.25),
        detailing="basic",
        drift_limits=(0.008, 0.018, 0.035),
        model="fiber",
        prices=Rates(130, 1.2, 40),
        carbon=Rates(300, 0.76, 2.5),
        sizes=CatalogSizes(((300, 500), (350, 600)), ((400, 400), (400, 600)), (20,), (22,)),
    )
    assert read_design(STORED / "design-1.toml", frame) == Design(
        {"edge": Column(400, 400, 8, 22), "middle": Column(400, 625.5, 6, 25)},
        {"floor": Beam(350, 600, 5, 3, 20), "roof beam": Beam(300, 500, 3, 2, 22)},
    )


def test_defaults(save):
    frame = read_frame(save(re.sub(r"(?m)^(name|self_weight|stories_per_group|detailing) = .*", "", PLAIN)))
    assert (frame.name, frame.self_weight, frame.lateral_kn) == ("office", True, None)
    assert (frame.detailing, frame.model, frame.drift_limits) == ("special", "hinge", (0.01, 0.02, 0.04))
    assert frame.hazard == Hazard(Standard2800(0.35, "III"), (0.44, 1, 1.5), 7.5, 1)
    assert (frame.prices, frame.carbon) == (Rates(105, 0.9, 92), Rates(288, 1.99, 0))
    assert frame.groups == ("C1", "C2", "C3", "C4", "C5", "C6", "B1", "B2", "B3")
    assert read_frame(save(PLAIN + "drift = { ls = 0.001 }")).drift_limits == (0.01, 0.001, 0.04)


def test_tiers(save):
    tiered = with_line(PLAIN, "stories_per_group = 2")
    frame = read_frame(save(tiered))
    assert frame.column_grid == (("C1", "C2", "C2", "C1"),) * 2 + (("C3", "C4", "C4", "C3"),)
    assert [row[0] for row in frame.beam_grid] == ["B1", "B1", "B2"]
    assert read_frame(save(with_line(tiered, "bays_m = [5]"))).groups == ("C1", "C2", "B1", "B2")


def test_group_names_ignore_case_and_keep_their_punctuation(save):
    frame = read_frame(save(with_line(FULL, 'columns = [["C1-11", "C11-1", "C111"], ["c1-11 ", "C11-1", "C۱۱۱"]]')))
    assert frame.column_grid == (("C1-11", "C11-1", "C111"),) * 2


@pytest.mark.parametrize("name", ['<b>"x"</b>', "two\nlines", "=1+1", "ستون", "a\\b.csv", "\x7f😀", "a\x1bb", "a.b"])
def test_what_is_written_reads_back(name):
    frame = read_frame(STORED / "frame-1.toml")
    design = read_design(STORED / "design-1.toml", frame)
    frame = replace(frame, name=name, beam_grid=((name, name),) * 2)
    design = replace(design, beams={name: design.beams["roof beam"]})  # the default bar, which is not this frame's
    assert frame_from_settings(frame_settings(frame)) == frame
    assert frame_from_settings(tomllib.loads(annotated_toml(frame))) == frame
    assert design_from_settings(design_settings(design), frame) == design
    assert design_from_settings(tomllib.loads(design_toml(design, frame)), frame) == design


def _values(change):
    return lambda text: re.sub(r"(?<=[=\[,] )\d[\d.]*|(?<=\[)\d[\d.]*", lambda number: change(number[0]), text)


SAVED = {
    **{
        encoding: lambda text, encoding=encoding: f"# façade\n{text}".encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")
    },
    "utf-16-be": lambda text: f"\ufeff# façade\n{text}".encode("utf-16-be"),
    "cp1256": lambda text: f"# قاب خمشي\n{text}".encode("cp1256"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "upper-case keys": lambda text: re.sub(r"\w+ =|(?m:^\[\w+\])", lambda key: key[0].upper(), text),
    "lower-case keys": lambda text: re.sub(r"\w+ =", lambda key: key[0].lower(), text),
    "choices": lambda text: re.sub(r'"(asce|basic|fiber|C)"', lambda word: f'" {word[1].swapcase()} "', text),
    "bare choices": lambda text: re.sub(r'"(asce|basic|fiber|C)"', r"\1", text).replace("false", "False"),
    "stray spaces": lambda text: text.replace(" = ", " \t=\xa0 ").replace("\n", "  \n "),
    "curly quotes": lambda text: re.sub(r'= "(.*)"', r"= “\1”", text),
    "quoted numbers": _values('" {} "'.format),
    "quoted decimal commas": lambda text: re.sub(r"(\d+)\.(\d\d?)\b", r'"\1,\2"', text),
    "no leading zero": _values(lambda number: number.removeprefix("0")),
    "Persian digits": _values(lambda number: number.translate(PERSIAN).replace(".", "٫")),
    "quoted Arabic digits": _values(lambda number: f'"{number.translate(ARABIC)}"'),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(save, saved):
    frame = read_frame(STORED / "frame-1.toml")
    assert saved(FULL) != FULL
    assert read_frame(save(saved(FULL))) == frame
    assert read_design(save(saved(DESIGN)), frame) == read_design(STORED / "design-1.toml", frame)


@pytest.mark.parametrize(
    "line", ["soil = 3", 'soil = "iii"', 'soil = "۳"', "soil = 3.0", "soil = III", 'spectrum = "Standard 2800"']
)
def test_spellings_of_the_hazard(save, line):
    assert read_frame(save(with_line(PLAIN, line))) == read_frame("3-STORY")


@pytest.mark.parametrize(
    "table",
    [
        "period,Sa\n0,0.4\n0.5,1.1\n4,0.15\n",
        "id,Sa_g,Period (s),sample\n1,0.4,0,a\n2,1.1,0.5,b\n3,0.15,4,c\n",
        "0 0.4\n0.5 1.1\n4 0.15",
        "Site spectrum;\r\n;\r\nT (s);Sa (g)\r\n0;0,4\r\n;\r\n0,5;1,1\r\n4;0,15\r\n".encode("utf-8-sig"),
        "Sa\tT\n0.4\t0\n\n1.1\t0.5\n0.15\t4\n".encode("utf-16"),
        "T,Sa\n0,0.4\n0.5,1.1\n4,0.15\n".translate(PERSIAN),
    ],
)
def test_spectrum_tables(save, table):
    save(table, "data/table.csv")
    frame = read_frame(save(TABLE))
    assert frame.hazard.spectrum == TabulatedSpectrum((0, 0.5, 4), (0.4, 1.1, 0.15), "D")
    assert frame_from_settings(frame_settings(frame)) == frame


@pytest.mark.parametrize("name", ["table", "site"])  # \t is an escape in TOML, and \s is an error
def test_a_windows_path(save, name):
    save("0,1\n4,1\n", f"data/{name}.csv")
    assert read_frame(save(with_line(TABLE, f'file = "data\\{name}.csv"'))).hazard.sa_g("LS", 2) == 1


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("0,3.9\n0.5,9.81\n4,1.5", "in g, not m/s2: did you mean 1?"),
        ("T,Sa (m/s2)\n0,1\n4,1", "is not in g"),
        ("0,1\n0.3,1", "covers periods from 0 to 0.3 s, and the frame needs 0.383 s"),
        ("0.5,1\n4,1", "Extend the table"),
        ("0,1\n2,1\n1,1", "the period 1 follows 2"),
        ("0,1\n4,-1", "Give positive accelerations"),
        ("0,1\n1,nan\n4,1", "line 2"),
        ("0,1,2\n4,1,2", "has 3 columns"),
        ("T,Sa 2%,Sa 5%\n0,1,2\n4,1,2", "name just one of each"),
        ("Frequency (Hz),Sa\n0.1,1\n4,1", "holds frequencies"),
        ("T,Sa\n1,1", "two or more periods"),
    ],
)
def test_bad_spectrum_tables(save, table, message):
    save(table, "data/table.csv")
    with pytest.raises(InputError, match=f"office.toml: .*{re.escape(message)}"):
        read_frame(save(TABLE))


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (PLAIN, "bays_m = [6000]", "geometry.bays_m[0] is 6000, and the most is 20. Lengths are in metres: did you "),
        (PLAIN, "stories_m = [3, 320]", "stories_m[1] is 320, and the most is 10. Lengths are in metres: did you mean"),
        (PLAIN, "fc_MPa = 4000", "not psi: did you mean 27.6?"),
        (PLAIN, "fc_MPa = 250", "not kg/cm2: did you mean 24.5?"),
        (PLAIN, "fy_MPa = 4000", "not kg/cm2: did you mean 392"),
        (PLAIN, "fy_MPa = 60", "not ksi: did you mean 414"),
        (PLAIN, "dead_kN_m = 3000", "not kg/m: did you mean 29.4?"),
        (PLAIN, "A = 3.43", "not m/s2: did you mean 0.35?"),
        (FULL, "SDS = 9.81", "not m/s2: did you mean 1.0?"),
        (FULL, "drift = { LS = 2 }", "checks.drift.LS is 2, and the most is 0.1. A drift limit is a fraction"),
        (FULL, "beams_mm = [[0.3, 0.5]]", "Sizes are in mm: did you mean 300"),
        (PLAIN, "bays_m = [5, -5]", "geometry.bays_m[1] is -5, and the least is 1. Give a value from 1 to 20."),
        (PLAIN, "fc_MPa = nan", "materials.fc_MPa is nan. Give a finite number."),
        (PLAIN, "bays_m = [inf]", "Give a finite number."),
        (PLAIN, 'live_kN_m = "NaN"', "is not a number"),
        (PLAIN, 'fc_MPa = "24 MPa"', "with no unit"),
        (PLAIN, "fc_MPa = true", "is not a number"),
        (PLAIN, "bays_m = []", "geometry.bays_m is an empty list"),
        (FULL, "lateral_kN = []", "is an empty list"),
        (FULL, "columns_mm = []", "is an empty list"),
        (FULL, "columns_mm = [[400]]", "catalog.columns_mm[0][1] is missing"),
        (PLAIN, "bays_m = 5", "in square brackets"),
        (PLAIN, "stories_m = [3,5, 3,2]", "decimal commas"),
        (PLAIN, "dead_kN_m = 32,6", "a decimal point in numbers"),
        (PLAIN, "fy_MPa", "materials.fy_MPa is missing. Add it."),
        (PLAIN, "soil", "hazard.soil is missing"),
        (PLAIN, "fy_MPa = 352\nfc_MP = 24", "materials.fc_MP is not a known key. Did you mean fc_MPa?"),
        (PLAIN, "fy_MPa = 352\n[hazrad]", "Did you mean hazard?"),
        (PLAIN, "fy_MPa = 352\nFY_MPA = 400", "is given twice"),
        (PLAIN, "A = 0.35\nSDS = 1", "hazard.SDS belongs to another spectrum"),
        (PLAIN, 'detailing = "specail"', "Did you mean special?"),
        (PLAIN, "soil = 5", "Use one of: I, II, III, IV."),
        (PLAIN, 'self_weight = "maybe"', "Write true or false."),
        (PLAIN, "dead_kN_m = 0", "has no mass"),
        (PLAIN, "dead_kN_m = [30, 20]", "lists 2 floors of 3"),
        (FULL, "lateral_kN = [10]", "lists 1 floors of 2"),
        (PLAIN, "stories_per_group = 1.5", "Give a whole number."),
        (FULL, "scale = { IO = 2 }", "at IO, LS, CP. Give scales that do not fall"),
        (FULL, 'beams = [["a", "a"]]', "has 1 rows for 2 stories"),
        (FULL, 'beams = [["a", "a"], ["a"]]', "groups.beams[1] names 1 of the story's 2 beams"),
        (FULL, 'beams = [["a", "a"], ["a", "Edge"]]', "also a group of columns"),
        (FULL, "format = 2", "Upgrade rcopt."),
        (TABLE, 'file = "absent.csv"', "absent.csv: there is no such file"),
        (TABLE, 'file = "a\\u0000b"', "hazard.file"),
        (PLAIN, f"stories_m = {[3] * 41}", "lists 41 stories, and the most is 40"),
        (PLAIN, f"bays_m = {[5] * 13}", "lists 13 bays, and the most is 12"),
        (PLAIN, f"bays_m = {[5] * 30_000}", "lists 30000 bays"),
        (PLAIN, f"bays_m = {'[' * 5000}", "nested too deeply"),
        (PLAIN, f"A = 0.35 #{'x' * 1_000_000}", "larger than the limit of 1 MB"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_frames(save, text, line, message):
    with pytest.raises(InputError, match=f"office.toml: .*{re.escape(message)}"):
        read_frame(save(with_line(text, line)))


def test_the_largest_frame_is_accepted(save):
    text = with_line(with_line(PLAIN, f"bays_m = [{','.join('5' * 12)}]"), f"stories_m = {[3] * 40}")
    assert len(read_frame(save(text)).groups) == 120


def test_a_missing_frame_lists_the_bundled_ones():
    with pytest.raises(InputError, match=r"4-story: there is no such file.*2-story, 3-story"):
        read_frame("4-story")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("middle", "columns.middle is missing. Add a section for each of the groups edge, middle."),
        ("edge = { b_mm = 400, h_mm = 400, bars = 8 }\nmidle = { b_mm = 400, h_mm = 400, bars = 8 }", "mean middle?"),
        ("edge = { b_mm = 400, h_mm = 400, bars = 8 }\nEDGE = { b_mm = 400, h_mm = 400, bars = 8 }", "given twice"),
        ("edge = { b_mm = 0.4, h_mm = 400, bars = 8 }", "columns.edge.b_mm is 0.4, and the least is 150. Sizes are in"),
        ("edge = { b_mm = 400, h_mm = 400 }", "columns.edge.bars is missing"),
        ("edge = { b_mm = 400, h_mm = 400, bars = 7 }", "odd number"),
        ("edge = { b_mm = 400, h_mm = 400, bars = 12 }", "too many bars for its width: 10 fit"),
        ("edge = 400", "columns.edge must be a table"),
        ("floor = { b_mm = 300, h_mm = 500, top = 9, bottom = 2 }", "two layers hold 8"),
        ("floor = { b_mm = 300, h_mm = 200, top = 6, bottom = 6 }", "too shallow"),
        ("floor = { b_mm = 300, h_mm = 500, top = 1, bottom = 2 }", "beams.floor.top is 1, and the least is 2"),
        ("floor = { b_mm = 300, h_mm = nan, top = 2, bottom = 2 }", "Give a finite number."),
    ],
)
def test_bad_designs(save, line, message):
    with pytest.raises(InputError, match=f"design.toml: .*{re.escape(message)}"):
        read_design(save(with_line(DESIGN, line), "design.toml"), read_frame(STORED / "frame-1.toml"))
