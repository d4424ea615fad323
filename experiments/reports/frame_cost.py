"""The section of a frame's report on its quantities, cost, carbon and expected repairs."""

from collections.abc import Iterator
from dataclasses import replace

from experiments.reports.document import (
    Block,
    Column,
    Paragraph,
    Row,
    Section,
    Table,
    number_columns,
)
from frames import risk
from frames.shown_costs import prices_note, rounded_cost
from frames.verdict import Verdict
from sections.members import Quantities


def cost_section(verdict: Verdict) -> Section:
    """Return the section with the bill of quantities, and the expected repairs if the frame has a risk table."""
    note = "Members are measured on their center lines, and the steel is that of the bar schedule."
    note += prices_note(verdict.frame)
    if verdict.frame.slab:
        note += " The slab is not priced."
    if verdict.frame.has_premium_concrete:
        frame, total = verdict.frame, verdict.code.quantities
        note += (
            f" For its strength, the concrete has {1 + total.concrete_premium_m3 / total.concrete_m3:.3f} times the "
            f"price and carbon that are given for {frame.shown.stress.text(frame.priced_fc_mpa, '.3g')}."
        )
    return Section(
        "Cost and carbon", [_bill(verdict), Paragraph(note, "note"), *_repairs(verdict)], "cost", "Cost and carbon"
    )


def _bill(verdict: Verdict) -> Table:
    frame, units, total = verdict.frame, verdict.frame.shown, verdict.code.quantities
    hoops_kg = sum(group.hoops_kg for group in verdict.code.groups.values())
    added_kg = sum(group.added_bars_kg for group in verdict.code.groups.values())
    bars_kg = total.steel_kg - hoops_kg - added_kg

    def row(item: str, amount: str, quantities: Quantities) -> Row:
        cost, carbon_kg = frame.prices.of(quantities), frame.carbon.of(quantities)
        shares = f"{cost / verdict.cost:.0%}", f"{carbon_kg / verdict.carbon_kg:.0%}"
        return Row([item, amount, rounded_cost(frame, cost), shares[0], f"{carbon_kg:,.0f}", shares[1]])

    rows = [
        row("Concrete", units.volume.text(total.concrete_m3, ",.1f"), replace(total, steel_kg=0, formwork_m2=0)),
        row("Longitudinal bars", units.mass.text(bars_kg), Quantities(steel_kg=bars_kg)),
    ]
    if not frame.basic:
        rows.append(row("Laps, hooks and skin bars", units.mass.text(added_kg), Quantities(steel_kg=added_kg)))
        rows.append(row("Hoops and crossties", units.mass.text(hoops_kg), Quantities(steel_kg=hoops_kg)))
    rows.append(row("Formwork", units.area.text(total.formwork_m2, ",.1f"), Quantities(formwork_m2=total.formwork_m2)))
    rows.append(Row(["Total", "", rounded_cost(frame, verdict.cost), "", f"{verdict.carbon_kg:,.0f}", ""], "strong"))
    return Table([Column("Item"), *number_columns("Quantity", "Cost", "Share", "Carbon, kg CO₂e", "Share")], rows)


def _repairs(verdict: Verdict) -> Iterator[Block]:
    frame, loss, lifetime_cost = verdict.frame, verdict.annual_loss, verdict.lifetime_cost
    if frame.risk is None or loss is None or not lifetime_cost:
        return
    value = frame.risk.replacement_value
    discounting = f"{frame.risk.years:g} years at {100 * frame.risk.discount_rate:g}%"
    rows = [
        Row(["Expected annual loss", f"{loss:.4%} of {frame.money(value, 0)}", rounded_cost(frame, loss * value)]),
        Row(["Its present value", discounting, rounded_cost(frame, lifetime_cost - verdict.cost)]),
        Row(["Lifetime cost", "", rounded_cost(frame, lifetime_cost)], "strong"),
    ]
    return_periods = "{:g}, {:g} and {:g}".format(*frame.risk.return_periods)
    note = (
        f"From each story's drifts, with Hazus' fragilities and repair costs for an {frame.risk.occupancy} building. "
        f"The three levels return every {return_periods} years. {risk.LIMITS}"
    )
    table = Table([Column(), *number_columns("", "")], rows)
    yield Section("Earthquake repairs", [table, Paragraph(note, "note")], "risk", level=3)
