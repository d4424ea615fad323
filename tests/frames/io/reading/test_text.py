import pytest

from frames.io.reading.settings import read_toml
from frames.io.reading.text import CodePageWarning, fold, parse_number, read_text
from sections.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.filterwarnings("ignore::frames.io.reading.text.CodePageWarning")
def test_encodings_and_newlines(tmp_path, encoding, newline):
    text = "name = 'Zürich'\nx = 1\n"
    (tmp_path / "f").write_bytes(text.replace("\n", newline).encode(encoding))
    assert read_text(tmp_path / "f") == text


NAMES = {
    "cp1256": ["مدرسه", "برج", "قاب 3 طبقه", "پروژه", "بيمارستان", "سازه", "تهران"],
    "cp1251": ["Дом", "Школа", "ШКОЛА", "Рама Р1", "Офис"],
    "gbk": ["教学楼", "框架", "3层框架"],
    "cp950": ["教學大樓"],
    "cp932": ["事務所ビル"],
    "cp949": ["아파트"],
    "cp1253": ["Σχολείο"],
    "cp1254": ["Şişli Yapısı"],
    "cp1250": ["Łódź"],
    "cp1252": ["Größe", "São João", "École", "m/s²"],
}


@pytest.mark.parametrize(("code_page", "name"), [(page, name) for page, names in NAMES.items() for name in names])
def test_a_file_in_a_code_page_keeps_its_keys_and_numbers_and_gives_a_warning(tmp_path, code_page, name):
    (tmp_path / "f").write_bytes(f"name = '{name}'\nx = 1.5\n".encode(code_page))
    with pytest.warns(CodePageWarning, match="is not UTF-8.*save the file as UTF-8"):
        settings = read_toml(tmp_path / "f")
    assert settings["x"] == 1.5
    assert code_page != "cp1252" or settings["name"] == name


@pytest.mark.parametrize("name", ["医院", "学校"])
def test_a_code_page_whose_bytes_happen_to_be_utf_8_keeps_its_keys_and_numbers(tmp_path, name):
    (tmp_path / "f").write_bytes(f"name = '{name}'\nx = 1.5\n".encode("gbk"))
    assert read_toml(tmp_path / "f")["x"] == 1.5


UNICODE_NAMES = [
    *(name for names in NAMES.values() for name in names),
    *["ساختمان ۳", "Қазақстан", "Երևան", "ρσ μΩ", "שלום", "ÉÈÊ", "±§°", "Tòa nhà số 1", "😀", "coding: latin1 é"],
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "utf-8"), *(("\ufeff", name) for name in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"))],
)
def test_unicode_is_read_exactly_however_short_its_names(tmp_path, mark, encoding):
    for name in UNICODE_NAMES:
        for text in (name, f'name = "{name}"\n', f"# {name}\n", "file,dt_s\n" + f"{name}1.txt,0.01\n" * 5):
            (tmp_path / "f").write_bytes((mark + text).encode(encoding))
            assert read_text(tmp_path / "f") == text


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_byte_order_mark_is_refused_with_the_cure(tmp_path, encoding):
    (tmp_path / "f").write_bytes("name = 'Zürich'\n".encode(encoding))
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_text(tmp_path / "f")


def test_a_stray_byte_in_utf_8_gives_a_warning(tmp_path):
    (tmp_path / "f").write_bytes("Zürich, Genève, ".encode() + "Delémont".encode("cp1252"))
    with pytest.warns(CodePageWarning):
        assert read_text(tmp_path / "f").endswith("Delémont")


def test_unreadable_files(tmp_path):
    (tmp_path / "image").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    (tmp_path / "large").write_bytes(b"1" * 1_000_001)
    for name, message in [("image", "not a text"), ("large", "limit of 1 MB"), ("absent", "no such"), (".", "be read")]:
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 1.5 ", 1.5),
        ("-.5e1", -5),
        ("۱۲٫۵", 12.5),
        ("\u200f٣", 3),
        ("−2", -2),
        ("nan", None),
        ("1_0", None),
        ("", None),
    ],
)
def test_parse_number(text, value):
    assert parse_number(text) == value


def test_fold():
    assert fold(" Fc_MPa") == fold("fc mpa") == fold("FC-MPA") != fold("fy_MPa")


@pytest.mark.parametrize("part", ["a", '"a"'])
def test_a_very_deep_key_is_refused_before_it_is_parsed(tmp_path, part):
    (tmp_path / "f").write_text(".".join([part] * 20_000) + "=1")
    with pytest.raises(InputError, match="a key is nested too deeply"):
        read_toml(tmp_path / "f")
