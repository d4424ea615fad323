"""Which sections failed together in which story, so that most failing designs need no analysis.

A story's code ratios depend mostly on its own sections and the columns above. This only steers a search: a design
that it lets through is checked in full, and one that it stops is let through now and then.
"""

from typing import NamedTuple

import numpy as np

from frames.model.frame import Frame
from optimize.frame.problem import Checker
from sections.compiled import inlined

_SLOTS = 2**16
_SLACK = 0.02  # of a ratio, for what the other stories may change
_ENTRY = np.dtype([("key", np.uint64), ("excess", float)])


class StoryMemory(NamedTuple):
    groups: np.ndarray
    """[part]: the groups that decide some stories, padded with -1."""
    parts: np.ndarray
    """[story]: its part."""
    entries: np.ndarray
    keys: np.ndarray
    """[part]: of the design last looked up."""


NO_MEMORY = StoryMemory(np.zeros((0, 0), np.int64), np.zeros(0, np.int64), np.zeros(0, _ENTRY), np.zeros(0, np.uint64))


def story_parts(frame: Frame) -> tuple[list[np.ndarray], np.ndarray]:
    """The distinct sets of groups that decide a story's code checks, from the base up; and each story's set."""
    topology = frame.topology
    by_story = [
        frozenset(
            [beam.group for beam in topology.beams if beam.story == story]
            + [column.group for column in topology.columns if column.story - story in (0, 1)]
        )
        for story in range(topology.stories)
    ]
    parts = list(dict.fromkeys(by_story))
    numbered = [np.array(sorted(map(frame.groups.index, part))) for part in parts]
    return numbered, np.array(list(map(parts.index, by_story)))


def story_memory(frame: Frame) -> StoryMemory:
    parts, numbers = story_parts(frame)
    groups = np.full((len(parts), max(map(len, parts))), -1)
    for row, part in zip(groups, parts, strict=True):
        row[: len(part)] = part
    return StoryMemory(groups, numbers, np.zeros(_SLOTS, _ENTRY), np.zeros(len(parts), np.uint64))


@inlined
def recall(memory: StoryMemory, checker: Checker, choice: np.ndarray) -> float:
    """About the least that the design's code ratios exceed 1 by, in all."""
    excess = 0.0
    for part in range(len(memory.groups)):
        key = np.uint64(part)
        for group in memory.groups[part]:
            if group >= 0:
                key += checker.keys[group, choice[group]]
        memory.keys[part], entry = key, memory.entries[key % np.uint64(_SLOTS)]
        if entry.key == key:
            excess += entry.excess
    return excess


@inlined
def remember(memory: StoryMemory, ratios: np.ndarray) -> None:
    """Learn from the [story, check] ratios of the design last looked up."""
    for key in memory.keys:
        entry = memory.entries[key % np.uint64(_SLOTS)]
        entry.key, entry.excess = key, 0.0
    for story in range(len(memory.parts)):
        entry = memory.entries[memory.keys[memory.parts[story]] % np.uint64(_SLOTS)]
        for ratio in ratios[story]:
            entry.excess += max(0.0, ratio - 1 - _SLACK)
