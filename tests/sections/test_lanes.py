"""The vector type against numpy."""

import numba
import numpy as np

from sections.lanes import LANES, aligned_vectors, broadcast, in_lanes, lane_fields, where

RECORD = lane_fields("a", "b", "result")


@numba.njit
def every_operation(records):
    record = in_lanes(records[0])
    a, b, total = record.a, record.b, broadcast(2)
    total += where((a < b) & ~(a >= 0.5) | (b <= -1) | (a > 1), min(a, b) * 3, max(a, 0.0) / b)
    record.result = total - abs(-a) + (1 - b)


def test_each_lane_gets_what_numpy_gives():
    for seed in range(20):
        records = np.zeros(1, RECORD)
        a, b = records["a"][0], records["b"][0] = np.random.default_rng(seed).normal(size=(2, LANES))
        every_operation(records)
        chosen = np.where((a < b) & ~(a >= 0.5) | (b <= -1) | (a > 1), np.minimum(a, b) * 3, np.maximum(a, 0) / b)
        np.testing.assert_allclose(records["result"][0], 2 + chosen - abs(a) + 1 - b, 1e-12, 1e-14)


def test_vectors_start_on_cache_lines():
    assert {aligned_vectors(count).ctypes.data % 64 for count in range(1, 30)} == {0}
