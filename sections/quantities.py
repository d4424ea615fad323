"""Amounts of concrete, steel and formwork, and their unit prices."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantities:
    """The materials that a member or a whole structure needs. Quantities can be added with `+`."""

    concrete_m3: float = 0.0
    steel_kg: float = 0.0
    formwork_m2: float = 0.0
    concrete_premium_m3: float = 0.0
    """What the concrete's strength adds to its price and carbon, as a volume of the concrete that the rates are for."""

    def __add__(self, other: "Quantities") -> "Quantities":
        return Quantities(
            self.concrete_m3 + other.concrete_m3,
            self.steel_kg + other.steel_kg,
            self.formwork_m2 + other.formwork_m2,
            self.concrete_premium_m3 + other.concrete_premium_m3,
        )


@dataclass(frozen=True)
class Rates:
    """What a unit of each material costs, in money or in kg of CO2e."""

    concrete_per_m3: float
    steel_per_kg: float
    formwork_per_m2: float

    def of(self, quantities: Quantities) -> float:
        """Return the total cost of these quantities."""
        return (
            self.concrete_per_m3 * (quantities.concrete_m3 + quantities.concrete_premium_m3)
            + self.steel_per_kg * quantities.steel_kg
            + self.formwork_per_m2 * quantities.formwork_m2
        )
