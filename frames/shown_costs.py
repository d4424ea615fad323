"""Costs as they are shown to an engineer. Files keep every digit."""

from frames.io.frame_schema import Costs
from frames.model.frame import Frame

_FIGURES = 4  # enough to tell close designs apart, and more than any price is known to


def rounded_cost(frame: Frame, amount: float) -> str:
    """Return an amount in the frame's currency, to four figures and without cents."""
    return frame.money(float(f"{amount:.{_FIGURES}g}"), 0)


def has_default_prices(frame: Frame) -> bool:
    """Return whether the frame's prices are all rcopt's own."""
    names = "concrete_per_m3", "steel_per_kg", "formwork_per_m2"
    return all(getattr(frame.prices, name) == Costs.model_fields[name].default for name in names)


def stated_cost(frame: Frame, amount: float) -> str:
    """Return a rounded cost, which says so if it is at the default prices."""
    return rounded_cost(frame, amount) + (" at default prices" if has_default_prices(frame) else "")


def prices_note(frame: Frame) -> str:
    """Return a sentence, with a leading space, that says that the prices are the defaults, or "" if they are not."""
    if not has_default_prices(frame):
        return ""
    return " Costs are at the default prices, which are the source paper's; give yours under [costs]."
