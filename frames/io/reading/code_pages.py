"""Guessing a Windows code page from as little as one short name.

Each page is scored by how likely its reading is in the languages that use it: common letters of one script, in
words that are not mixed with ASCII letters. General detectors need a few sentences to do as well.
"""

# ruff: noqa: RUF001

import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

_SAMPLE_BYTES, _MAX_WORDS = 1_000_000, 400
_RARE, _FOREIGN = math.log(1e-3), math.log(1e-7)
_SIGNS = "\xa0°²³±×·µ«»–—‘’“”…€£§©®№،؛؟\u200c\u3000、。，：（）・"


class _Language(NamedTuple):
    code_page: str
    script: str
    log_chance: Callable[[str], float]
    """The log of the chance of one letter that is not ASCII."""
    log_prior: float = 0.0


def _alphabet(letters: str, share: float = 1.0) -> Callable[[str], float]:
    """For letters in falling order of use, which make up this share of a word."""
    weights = [math.exp(-3.5 * rank / len(letters)) for rank in range(len(letters))]
    chances = {letter: math.log(share * weight / sum(weights)) for letter, weight in zip(letters, weights, strict=True)}
    return lambda letter: chances.get(letter, chances.get(letter.lower(), _FOREIGN))


def _characters(code_page: str, common: str, *levels: tuple[int, int, float]) -> Callable[[str], float]:
    """The standards of East Asia put their usual characters together. A level is a range of codes and their chance."""

    def log_chance(character: str) -> float:
        code = int.from_bytes(character.encode(code_page, "replace"))
        is_extension = code_page in ("gb18030", "cp949") and code % 256 < 0xA1
        chance = next((chance for first, last, chance in levels if first <= code <= last and not is_extension), 1e-9)
        return math.log(4e-3 if character in common else chance)

    return log_chance


# fmt: off
_LANGUAGES = (
    _Language("cp1252", "Western", _alphabet("éüäáóöèíñàçãêßúåøâôõæîùûòìëïœºªýðþÿ", 0.3), 1.5),
    _Language("cp1250", "Central European", _alphabet("áíéłěóřžšąęčýżśăőůńöćúüţşîâűźňľťďđôä", 0.3)),
    _Language("cp1254", "Turkish", _alphabet("ıüşçğöİâîû", 0.3), -0.5),
    _Language("cp1256", "Arabic", _alphabet(
        "ايرنمدهوتلبسكکشزفقعخجحگةصپآطىأچضغإئذثظءژؤ\u0651\u064b\u064e\u064f\u0650"), 1.0),
    _Language("cp1251", "Cyrillic", _alphabet("оаеинтрслвкмдпуяыьгзбчйжіхшцюэщфъёїєј"), 0.5),
    _Language("cp1253", "Greek", _alphabet("αοιτνερσκηπςυμλίόάέδγήωχθύφώβξζψϊΐϋ"), -1.0),
    _Language("cp1255", "Hebrew", _alphabet("יוהלרמאבתנשדקםעספחכגןטצזךףץ"), -2.5),
    _Language("gb18030", "Simplified Chinese", _characters(
        "gb18030",
        "楼层框架结构建筑工程大学中住宅办公号一二三四五六七八九十的和院校区市东西南北房厂栋库馆场厅店舍宿跨梁柱墙混凝土钢筋"
        "抗震设计项目国家山海新城高京上",
        (0xB0A1, 0xD7F9, 2e-4), (0xD8A1, 0xF7FE, 2e-6)), 1.0),
    _Language("cp950", "Traditional Chinese", _characters(
        "cp950", "樓層框架結構建築工程大學中住宅辦公號一二三四五六的和院校區市東西南北",
        (0xA440, 0xC67E, 1.3e-4), (0xC940, 0xF9D5, 1e-7)), -1.5),
    _Language("cp932", "Japanese", _characters(
        "cp932", "階建物造棟校舎住宅事務所のールビン",
        (0x829F, 0x8396, 3e-3), (0x889F, 0x9872, 1.5e-4), (0x989F, 0xEAA4, 1e-6))),
    _Language("cp949", "Korean", _characters(
        "cp949",
        "이다의는에을를가기지사리스자시대로한서도아일수정인부구동교학건물층관주상공국전트파무소라원택조골실울산"
        "하고어나그게해보만제장성우마내거신치화방위여비세계바연중미경문회진개영유용르크레니드카터키노네본빌딩병청설철근콘",
        (0xB0A1, 0xC8FE, 2.2e-4))),
)
# fmt: on
_MISSPELT = re.compile(r"[ςךםןףץة].|σ$|^[ьъыЬЪЫ]")  # letters that only end a word, or never end or start one
_LATIN = ("cp1252", "cp1250", "cp1254")


class Guess(NamedTuple):
    code_page: str
    script: str


def guess_code_page(content: bytes) -> Guess:
    """The code page in which the bytes read most like words."""
    start = re.search(rb"[\x80-\xff]", content)
    piece = content[max(0, start.start() - 50) :][:_SAMPLE_BYTES] if start else b""
    sample = b" ".join(list(dict.fromkeys(word for word in piece.split() if not word.isascii()))[:_MAX_WORDS])[:5000]
    best = max(_LANGUAGES, key=lambda language: _score(sample, language))
    return Guess(best.code_page, best.script)


def is_utf_8_by_chance(text: str) -> bool:
    """A few Chinese characters in GBK can be valid UTF-8, and then read as archaic letters or a mix of alphabets."""
    runs = re.findall(r"[\u0370-\u07ff]{2,}", text)
    if not runs or re.search(r"[\u0800-\ud7ff]", text):
        return False
    scripts = ({unicodedata.name(letter, "?").split()[0] for letter in run} for run in runs)
    return all(len(each) > 1 or re.search(r"[\u0460-\u0489]", run) for run, each in zip(runs, scripts, strict=True))


def _score(sample: bytes, language: _Language) -> float:
    text, is_latin = sample.decode(language.code_page, "replace"), language.code_page in _LATIN
    score = language.log_prior
    for character in re.findall(r"[^\0-\x7f]", text):
        if character == "\ufffd":
            score += 2 * _FOREIGN
        else:
            score += _RARE - 1 if character in _SIGNS else language.log_chance(character)
    for word in re.findall(r"(?:[^\W\d_]|[\u064b-\u0652])+", text):
        if word.isascii():
            continue
        # An ASCII letter that another page takes as half of a character must cost something here too.
        score += math.log(0.05) * len(re.findall(r"(?<=[^\0-\x7f])[A-Za-z]", word))
        if is_latin:
            score += math.log(0.1) * len(re.findall(r"(?<=[^\0-\x7f])[^\0-\x7f]", word))
        else:
            score += _RARE * len(re.findall(r"(?<=[A-Za-z])[^\0-\x7f]|(?<=[^\0-\x7f])[A-Za-z]", word))
        score += _RARE * len(_MISSPELT.findall(word))
        if word != word.lower() and word[1:] != word[1:].lower():
            score += math.log(0.1) if word.isupper() else _RARE
    return score
