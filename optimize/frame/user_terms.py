"""How a search meets the user's constraints and objective.

A function that reads only the design, its quantities, its cost or its carbon is *exact*: compiled code calls it back
with the code checks of every design. One that reads the analysis is asked after each pushover, and is learned.
"""

import ctypes
from collections.abc import Sequence

import numpy as np

from frames.analysis.model import CodeModel
from frames.nonlinear.pushover.response import Outcome
from opensees_models.workers import Workers
from optimize.frame.space import DesignSpace
from optimize.frame.trial_verdict import NeedsAnalysis, TrialVerdict
from optimize.user_functions import UserFunction
from sections.errors import InputError
from sections.members import Quantities

_MAX_EXCESS = 1e6  # a penalty must stay finite


def needs_analysis(function: UserFunction, unanalyzed: TrialVerdict) -> bool:
    """Return whether the function reads the analysis of this design."""
    try:
        function.value(unanalyzed)
    except NeedsAnalysis:
        return True
    return False


class UserTerms:
    """The user's functions for one workspace of the code checks. Compiled code calls `address`, if it is not 0."""

    def __init__(
        self, space: DesignSpace, model: CodeModel, objective: UserFunction | None, constraints: Sequence[UserFunction]
    ) -> None:
        self.objective, self.constraints, self._space, self._model = objective, constraints, space, model
        self.choice = np.zeros(len(space.frame.groups), np.int64)
        """The design that compiled code has just checked."""
        self.results = np.zeros(2)
        """Its cost and its excess, which the call changes."""
        self.learns_objective, self.is_learned = False, np.zeros(len(constraints), bool)
        if objective or constraints:
            largest = self.verdict(space.decode(space.box.upper[None])[0])
            self.learns_objective = bool(objective and needs_analysis(objective, largest))
            self.is_learned[:] = [needs_analysis(constraint, largest) for constraint in constraints]
        self._exact_objective = None if self.learns_objective else objective
        self._exact = [each for each, is_learned in zip(constraints, self.is_learned, strict=True) if not is_learned]
        self._error: BaseException | None = None
        self._callback = ctypes.CFUNCTYPE(None)(self._add_terms) if self._exact or self._exact_objective else None
        self.address = (self._callback and ctypes.cast(self._callback, ctypes.c_void_p).value) or 0

    def verdict(
        self, choice: np.ndarray, outcome: Outcome | None = None, workers: Workers | None = None
    ) -> TrialVerdict:
        """Return the verdict that the functions are given for a design, with its pushover if it has had one."""
        self._space.code.checks.kernel(self._model, np.ascontiguousarray(choice, np.int64))
        return self._verdict_on_checked(choice, outcome, workers)

    def _verdict_on_checked(
        self, choice: np.ndarray, outcome: Outcome | None = None, workers: Workers | None = None
    ) -> TrialVerdict:
        frame, code = self._space.frame, self._space.code
        design = code.built_design(self._space.design(choice), self._model)
        added_kg = float(self._model.hoops["mass_kg"].sum() + self._model.hoops["bars_kg"].sum())

        def quantities() -> Quantities:
            sections, total = design.sections, Quantities(steel_kg=added_kg)
            for group, length_m in zip(frame.groups, frame.group_lengths_m, strict=True):
                total += frame.quantities(sections[group], length_m, code.group_rules[group].materials.fc_mpa)
            return total

        return TrialVerdict(frame, design, outcome, workers, quantities)

    def ratios(self, verdict: TrialVerdict) -> np.ndarray:
        """Return each constraint's ratio for an analyzed design. An exact one that passes has 0."""
        ratios = np.array([constraint.ratio(verdict) for constraint in self.constraints])
        return np.where(self.is_learned | (ratios > 1), ratios, 0.0)

    def _add_terms(self) -> None:
        """An error cannot pass through compiled code, so it is kept for `raise_error`."""
        try:
            if self._error is None:
                verdict = self._verdict_on_checked(self.choice)
                self.results[1] += sum(self._excess(constraint, verdict) for constraint in self._exact)
                if self._exact_objective:
                    self.results[0] = self._exact_objective.objective(verdict)
        except NeedsAnalysis:
            self._error = InputError(
                f"The objective {self.objective} reads the analysis of only some designs. Have it read that of all."
            )
        except BaseException as error:
            self._error = error

    @staticmethod
    def _excess(constraint: UserFunction, verdict: TrialVerdict) -> float:
        try:
            return min(max(constraint.ratio(verdict) - 1, 0.0), _MAX_EXCESS)
        except NeedsAnalysis:  # for this design only. It is asked again after the pushover
            return 0.0

    def raise_error(self) -> None:
        """Raise any error that a function gave while compiled code was running."""
        if self._error is not None:
            raise self._error
