"""The network's physical inputs: for each tier of stories, the logarithms of summed stiffnesses and strengths."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frames.codes.base import DesignCode, table_key
from frames.codes.registry import design_code
from frames.model.frame import Frame
from frames.model.structural_model import Member, StructuralModel
from sections.codes.asce41_13.hinges import BEAM_STIFFNESS
from sections.compiled import kernel
from sections.members import Beam, Column

# Roughly how much each kind of input moves a drift, so that distances between designs mean something.
_COLUMN_STIFFNESS, _COLUMN_STRENGTH, _COLUMN_SHARE = 0.5, 0.7, 0.1
_BEAM_STIFFNESS, _BEAM_STRENGTH, _SAGGING_STRENGTH = 0.6, 1.5, 0.5

BEAM_STRENGTH_KIND = 5
"""That of a tier's Mn+ + Mn-, among the kinds of `FeaturePlace`."""

_Terms = list[tuple[str, np.ndarray]]


class Features(NamedTuple):
    """Each feature is the logarithm of a sum of terms, and each term a property of one group's section."""

    ends: np.ndarray
    """[feature]: the number of terms up to and including its own."""
    groups: np.ndarray
    """[term]"""
    values: np.ndarray
    """[term, section]"""
    scales: np.ndarray
    """[feature]: a factor on the logarithm."""

    def of(self, choices: np.ndarray) -> np.ndarray:
        """[design, feature], from the row of each group's section."""
        terms = self.values[np.arange(len(self.groups)), choices[:, self.groups]]
        return self.scales * np.log(np.add.reduceat(terms, np.append(0, self.ends[:-1]), axis=1))


class FeaturePlace(NamedTuple):
    kind: int
    """Features of one kind are the same quantity in different tiers."""
    stories: list[int]


def _tiers(topology: StructuralModel, kind: str) -> list[tuple[tuple[Member, ...], list[int]]]:
    """For each run of groups that a story has: the members of the lowest such story, and all such stories."""
    tiers: dict[tuple, tuple[tuple[Member, ...], list[int]]] = {}
    for story, numbers in enumerate(topology.by_story(kind)):
        members = topology.of_kind(kind)[numbers.start : numbers.stop]
        tiers.setdefault(tuple((member.position, member.group) for member in members), (members, []))[1].append(story)
    return list(tiers.values())


def _has_groups(members: Sequence[Member]) -> bool:
    return len({member.group for member in members}) > 1


def feature_places(frame: Frame) -> list[FeaturePlace]:
    """In the order of the features."""
    tiers = [(stories, range(4 if _has_groups(own) else 2)) for own, stories in _tiers(frame.topology, "column")]
    tiers += [(stories, range(4, 7)) for _, stories in _tiers(frame.topology, "beam")]
    return [FeaturePlace(kind, stories) for stories, kinds in tiers for kind in kinds]


@kernel
def fill_features(features: Features, choice: np.ndarray, inputs: np.ndarray) -> None:
    """`Features.of` for one design, inside a compiled loop."""
    start = 0
    for feature in range(len(features.ends)):
        total = 0.0
        for term in range(start, features.ends[feature]):
            total += features.values[term, choice[features.groups[term]]]
        inputs[feature], start = features.scales[feature] * math.log(total), features.ends[feature]


def physical_features(frame: Frame, columns: Sequence[Column], beams: Sequence[Beam]) -> Features:
    """For designs that choose among these sections."""
    code = design_code(frame)
    scales, sums = zip(*_column_sums(code, columns), *_beam_sums(code, beams), strict=True)
    terms = [term for terms in sums for term in terms]
    values = np.ones((len(terms), max(len(columns), len(beams))))
    for row, (_, by_section) in zip(values, terms, strict=True):
        row[: len(by_section)] = by_section
    groups = np.array([frame.groups.index(group) for group, _ in terms])
    return Features(np.cumsum([len(terms) for terms in sums]), groups, values, np.array(scales))


def _merged(terms: _Terms) -> _Terms:
    merged: dict[str, np.ndarray] = {}
    for group, values in terms:
        merged[group] = merged.get(group, 0.0) + values
    return list(merged.items())


def _tributary_kn(frame: Frame) -> np.ndarray:
    """[column]: the gravity load, without the members' own weight."""
    on_joints_kn = [joint.dead_kn + frame.live_share * joint.live_kn for joint in frame.topology.joints]
    loads_kn = np.array(on_joints_kn)
    for beam in frame.topology.beams:
        loads_kn[[beam.start, beam.end]] += (beam.dead_kn_m + frame.live_share * beam.live_kn_m) * beam.length_m / 2
    return frame.topology.column_loads(loads_kn)


def _column_sums(code: DesignCode, columns: Sequence[Column]) -> Iterator[tuple[float, _Terms]]:
    loads_kn = _tributary_kn(code.frame)
    for members, _ in _tiers(code.frame.topology, "column"):
        stiffnesses, strengths = [], []
        for member in members:
            table, axial_kn = code.column_table(columns, member), loads_kn[member.end]
            axial_ratios = axial_kn / (1e3 * table["area_m2"] * member.materials.expected.fc_mpa)
            shares = member.stiffness_share or list(map(code.column_stiffness_share, axial_ratios))
            stiffnesses.append((member.group, table["gross_stiffness_knm2"] * shares))
            yields_knm = [max(1.0, np.interp(axial_kn, *curve.T)) for curve in table["expected"]]
            strengths.append((member.group, np.array(yields_knm)))
        yield _COLUMN_STIFFNESS, _merged(stiffnesses)
        yield _COLUMN_STRENGTH, _merged(strengths)
        if _has_groups(members):  # the sums do not tell how the groups share them
            yield _COLUMN_SHARE, _merged(stiffnesses)[:1]
            yield _COLUMN_SHARE, _merged(strengths)[:1]


def _beam_properties(code: DesignCode, member: Member, beams: Sequence[Beam]) -> np.ndarray:
    """[Ig in the frame's own concrete, sagging strength, hogging strength][section]"""
    rules, rows = code.group_rules[member.group], []
    modular_ratio = member.materials.concrete_modulus_mpa / code.frame.materials.concrete_modulus_mpa
    for beam in map(rules.placed, beams):
        flange = code.flange(member, beam)
        strengths_knm = rules.beam_strengths_knm(beam, flange, expected=True)
        rows.append((modular_ratio * beam.flanged_inertia_mm4(flange), *strengths_knm))
    return np.array(rows).T


def _beam_sums(code: DesignCode, beams: Sequence[Beam]) -> Iterator[tuple[float, _Terms]]:
    distinct = {table_key(member): member for member in code.frame.topology.beams}
    properties = {key: _beam_properties(code, member, beams) for key, member in distinct.items()}
    for members, _ in _tiers(code.frame.topology, "beam"):
        stiffnesses, strengths, sagging_strengths = [], [], []
        for member in members:
            inertia, positive, negative = properties[table_key(member)]
            share = (member.stiffness_share or BEAM_STIFFNESS) / BEAM_STIFFNESS
            stiffnesses.append((member.group, share * inertia / member.length_m))
            strengths.append((member.group, positive + negative))
            sagging_strengths.append((member.group, positive))
        yield _BEAM_STIFFNESS, _merged(stiffnesses)
        yield _BEAM_STRENGTH, _merged(strengths)
        yield _SAGGING_STRENGTH, _merged(sagging_strengths)
