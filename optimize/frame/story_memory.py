"""A memory of which sections failed the code checks together in a story, so that most bad designs need no analysis.

A story's ratios depend mostly on its own sections and on the columns above it. The memory only steers the inner
search: a design that it lets through is checked in full, and it is ignored on some steps in case it is wrong.
"""

from typing import NamedTuple

import numpy as np

from frames.model.frame import Frame
from optimize.frame.problem import Checker
from sections.compiled import inlined

_SLOTS = 2**16
_RATIO_ALLOWANCE = 0.02  # for how much the other stories may change a story's ratio
_ENTRY = np.dtype([("key", np.uint64), ("excess", float)])


class StoryParts(NamedTuple):
    """A *part* is the set of groups that decides a story's code checks. Stories with the same groups share one."""

    groups: list[np.ndarray]
    """[part]: its groups. Parts are numbered from the base up."""
    part_of_story: np.ndarray


class StoryMemory(NamedTuple):
    groups: np.ndarray
    """[part]: its groups, padded with -1."""
    part_of_story: np.ndarray
    entries: np.ndarray
    """A hash table of the excess that a part had with given sections."""
    keys: np.ndarray
    """[part]: its key in the design that was last looked up."""


NO_MEMORY = StoryMemory(np.zeros((0, 0), np.int64), np.zeros(0, np.int64), np.zeros(0, _ENTRY), np.zeros(0, np.uint64))


def story_parts(frame: Frame) -> StoryParts:
    """Divide a frame into parts: the members of a story, with the vertical members that stand on it."""
    topology = frame.topology
    groups_by_story: list[set[str]] = [set() for _ in range(topology.stories)]
    for member in topology.members:
        groups_by_story[member.story].add(member.group)
        if member.axis == "z" and member.story > 0:
            groups_by_story[member.story - 1].add(member.group)
    by_story = [tuple(sorted(map(frame.groups.index, groups))) for groups in groups_by_story]
    parts = list(dict.fromkeys(by_story))
    return StoryParts([np.array(part) for part in parts], np.array([parts.index(part) for part in by_story]))


def story_memory(frame: Frame) -> StoryMemory:
    """Return an empty memory for a frame."""
    parts, part_of_story = story_parts(frame)
    groups = np.full((len(parts), max(map(len, parts))), -1)
    for row, part in zip(groups, parts, strict=True):
        row[: len(part)] = part
    return StoryMemory(groups, part_of_story, np.zeros(_SLOTS, _ENTRY), np.zeros(len(parts), np.uint64))


@inlined
def recall(memory: StoryMemory, checker: Checker, choice: np.ndarray) -> float:
    """Return a low estimate of a design's excess in the code checks, from those of its parts that were seen before."""
    excess = 0.0
    for part in range(len(memory.groups)):
        key = np.uint64(part)
        for group in memory.groups[part]:
            if group >= 0:
                key += checker.keys[group, choice[group]]
        memory.keys[part] = key
        entry = memory.entries[key % np.uint64(_SLOTS)]
        if entry.key == key:
            excess += entry.excess
    return excess


@inlined
def remember(memory: StoryMemory, ratios: np.ndarray) -> None:
    """Store the ratios, by [story, check], of the design that was last given to `recall`."""
    for key in memory.keys:
        entry = memory.entries[key % np.uint64(_SLOTS)]
        entry.key, entry.excess = key, 0.0
    for story in range(len(memory.part_of_story)):
        entry = memory.entries[memory.keys[memory.part_of_story[story]] % np.uint64(_SLOTS)]
        for ratio in ratios[story]:
            entry.excess += max(0.0, ratio - 1 - _RATIO_ALLOWANCE)
