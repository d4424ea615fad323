import json
import math

import numpy as np

from experiments.outputs import csv_text, json_text

VALUES = [1.5, math.inf, -math.inf, math.nan, np.float32("inf"), np.float64("inf"), 2]


def test_numbers_that_are_not_finite_are_blank_in_csv():
    assert csv_text(list("abcdefg"), [VALUES]).splitlines()[1] == "1.5,,,,,,2"


def test_numbers_that_are_not_finite_are_null_in_json():
    assert json.loads(json_text(VALUES)) == [1.5, *[None] * 5, 2]
