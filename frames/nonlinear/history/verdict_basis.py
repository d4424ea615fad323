"""What decides, apart from the response itself, whether ground motions can pass a design."""

from typing import NamedTuple


class VerdictBasis(NamedTuple):
    """The reasons why a response within its limits would not be a pass. Each is a clause of a sentence."""

    design_faults: tuple[str, ...] = ()
    """Checks that the design fails in ways that the model cannot show. The design then fails."""
    shortcomings: tuple[str, ...] = ()
    """Ways in which the analysis is not the one that the standard asks for. There is then no verdict."""

    def verdict(self, meets_criteria: bool) -> bool | None:
        """Return whether the design passes, or None if the analysis gives no verdict."""
        if self.design_faults:
            return False
        return None if self.shortcomings else meets_criteria
