"""The result of `rcopt collapse`: its document, its JSON and its CSV."""

import math
from dataclasses import dataclass
from typing import Any

from experiments.outputs import csv_text
from experiments.reports import figures, to_terminal
from experiments.reports.document import (
    Cell,
    Column,
    Document,
    Fact,
    Facts,
    Figure,
    Paragraph,
    Remark,
    Section,
    Span,
    Table,
    Worded,
    number_columns,
)
from experiments.reports.history import collapse_meaning
from experiments.reports.records_verdict import records_conclusion, why_not_judged
from frames.codes.aci318_08.edition import BASIC_NOTICE
from frames.codes.registry import standards
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Design, Frame
from frames.nonlinear.history.ida import Bracket, Curve
from frames.nonlinear.history.p695 import DEAD_FACTOR, FAR_FIELD_RECORDS, LIVE_SHARE
from opensees_models.collapse import Collapse
from sections.versions import package_versions

FORMAT = 1
_OTHER_MODELS = {
    "hinge": "This is the hinge model, whose backbones are meant for acceptance and not to predict collapse. They lose "
    "strength at about half the tests' median rotation, so the margin is usually too low; but they have no cyclic "
    "damage, and can err high under long shaking.",
    "fiber": "This is the fiber model, whose bars neither buckle nor break. A column past its rotation b is "
    "counted as a collapse, which errs low; beams never fail, which errs high.",
}


def _unresolved(curve: Curve) -> int:
    return sum(point.status == "unresolved" for point in curve.points)


def _ends(bracket: Bracket) -> tuple[str, ...]:
    return tuple(f"{end_g:.2f}" if 0 < end_g < math.inf else "none" for end_g in bracket)


@dataclass(frozen=True)
class CollapseOutcome:
    """A design's collapse margin by FEMA P695."""

    FILES = "result.json", "ida.csv", "report.html"

    frame: Frame
    design: Design
    found: Collapse

    @property
    def verdict(self) -> str:
        margin = self.found.margin
        if reason := why_not_judged(margin.basis):
            opening = f"{reason} For comparison"
        elif margin.passes:
            opening = "Passes FEMA P695"
        elif self.found.hopeful_margin.passes:
            opening = "Is undecided by FEMA P695"
        else:
            opening = "Fails FEMA P695"
        subject = "one archetype of a group" if margin.archetype else "a building"
        return (
            f"{opening}: the adjusted collapse margin is {margin.acmr:.2f}, and {subject} needs "
            f"{margin.acceptable:.2f}. The chance of collapse at the MCE is {margin.probability(margin.mce_g):.1%}, "
            f"against {margin.acceptable_probability:.0%}."
        )

    def _margin_rows(self) -> list[tuple[str, str, str]]:
        """Each row is a symbol, its value and its meaning."""
        found, margin = self.found, self.found.margin
        return [
            ("T", f"{margin.period_s:.3f} s", f"The code's period; the model's is {found.period_s:.3f} s"),
            ("S_MT", f"{margin.mce_g:.3f} g", f"The {self.frame.levels[-1]} spectrum at T"),
            ("S_NRT", f"{found.set_intensity_g:.3f} g", "Geometric mean of the normalized records' Sa(T)"),
            ("S_CT", f"{margin.collapse_g:.3f} g", "Median collapse intensity"),
            ("CMR", f"{margin.cmr:.2f}", "Collapse margin ratio, S_CT / S_MT"),
            ("Overstrength", f"{found.ductility.overstrength:.2f}", "Peak over design base shear"),
            ("mu_T", f"{margin.mu_t:.2f}", "Ductility at 20% strength loss"),
            ("SSF", f"{margin.ssf:.2f}", f"Spectral shape factor, category {margin.category}"),
            ("ACMR", f"{margin.acmr:.2f}", "Adjusted margin, SSF x CMR"),
            ("beta", f"{margin.beta:.3f}", f"Total uncertainty; quality terms {', '.join(map(str, margin.qualities))}"),
            ("ACMR 20%", f"{margin.acceptable_for_archetype:.2f}", "Acceptable for one archetype of a group"),
            ("ACMR 10%", f"{margin.acceptable_for_group:.2f}", "Acceptable for a building"),
            ("P(collapse)", f"{margin.probability(margin.mce_g):.1%}", "At S_MT"),
            ("Analyses", f"{found.analyses}", f"{found.analyses / len(found.suite):.1f} a record"),
            ("Unresolved", f"{found.unresolved}", "The solver failed: neither collapse nor survival"),
        ]

    def _record_rows(self) -> list[tuple[Cell, ...]]:
        return [
            (
                Span(curve.name, "name"),
                f"{factor:.2f}",
                *_ends(curve.span),
                str(len(curve.points)),
                str(_unresolved(curve)),
            )
            for curve, factor in zip(self.found.curves, self.found.factors, strict=True)
        ]

    @property
    def warnings(self) -> list[str]:
        found, margin, hopeful = self.found, self.found.margin, self.found.hopeful_margin
        warnings = list(found.suite.notes)
        if self.frame.model in _OTHER_MODELS:
            warnings.append(f"{_OTHER_MODELS[self.frame.model]} FEMA P695 used the hinges of --model imk.")
        if found.unresolved:
            warnings.append(
                f"Unresolved: {found.unresolved} of {found.analyses} analyses. As collapses, which the verdict takes, "
                f"they give CMR {margin.cmr:.2f} and ACMR {margin.acmr:.2f}; as survivals, CMR "
                f"{hopeful.cmr:.2f} and ACMR {hopeful.acmr:.2f}."
            )
        if unbracketed := sum(not curve.span.closed for curve in found.curves):
            warnings.append(
                f"Records whose collapse was not bracketed: {unbracketed}. Each counts at the highest intensity that "
                "it is known to survive, or at 0."
            )
        if not found.ductility.complete:
            warnings.append(
                "The pushover ended before it had lost 20% of its strength, so the overstrength, mu_T and SSF are "
                "lower bounds. The record-to-record scatter takes its largest value."
            )
        if len(found.suite) > 1 and found.suite.records[0].normalization is None:
            warnings.append("No index gives normalization factors, so the records are normalized by peak velocity.")
        return warnings

    @property
    def assumptions(self) -> list[str]:
        gravity = f"Gravity is {DEAD_FACTOR:g} D + {LIVE_SHARE:g} L."
        collapse = f"{collapse_meaning(self.frame)} Shear and axial failures are not modelled. {gravity}"
        records = f"The factors of FEMA P695 were calibrated on its {FAR_FIELD_RECORDS} far-field records."
        assumptions = [collapse, records, str(standards(self.frame))]
        return [*assumptions, BASIC_NOTICE] if self.frame.basic else assumptions

    def document(self) -> Document:
        """Return the document that the terminal and the report show."""
        found, margin = self.found, self.found.margin
        subject = f"{found.suite}; {self.frame.model} model."
        facts = [
            Fact("CMR", f"{margin.cmr:.2f}"),
            Fact("ACMR", f"{margin.acmr:.2f}"),
            Fact("Acceptable", f"{margin.acceptable:.2f}"),
            Fact("Unresolved", f"{found.unresolved} of {found.analyses}"),
        ]
        caption = "Each line is a record, and each dot an analysis. The records are scaled together."
        record_columns = [
            Column("Record"),
            *number_columns("Factor", "Survived, g", "Collapsed, g", "Analyses", "Unresolved"),
        ]
        blocks = [
            records_conclusion(self.verdict, margin.passes),
            Paragraph(Worded(subject, f"{self.frame.name}: {subject}")),
            Facts(facts, only="report"),
            *map(Remark, self.warnings),
            Section("IDA curves", [Figure(lambda: figures.collapse.ida_curves(found), caption)]),
            Section("Fragility", [Figure(lambda: figures.collapse.fragility(found))]),
            Section("Margin", [Table([Column(), Column("Value", "number"), Column()], self._margin_rows())]),
            Section("Records", [Table(record_columns, self._record_rows())], only="report"),
            Section("Assumptions", [Paragraph(assumption) for assumption in self.assumptions]),
        ]
        return Document(f"Collapse margin: {self.frame.name}", blocks)

    def show(self) -> None:
        """Print the outcome."""
        to_terminal.show(self.document().blocks)

    def csv(self) -> str:
        """Return ida.csv: a row for each analysis."""
        rows = [(curve.name, *point) for curve in self.found.curves for point in curve.points]
        return csv_text(("record", "intensity_g", "status", "peak_drift"), rows)

    def content(self) -> dict[str, Any]:
        """Return the JSON."""
        found, margin = self.found, self.found.margin
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "solver": found.solver,
            "passes": margin.passes,
            "within_limits": margin.is_sufficient,
            **margin.basis._asdict(),
            "cmr": margin.cmr,
            "acmr": margin.acmr,
            "acceptable_acmr": margin.acceptable,
            "acceptable_probability": margin.acceptable_probability,
            "acceptable_acmr_archetype": margin.acceptable_for_archetype,
            "acceptable_acmr_group": margin.acceptable_for_group,
            "analyses": found.analyses,
            "unresolved": found.unresolved,
            **{
                f"unresolved_as_{way}": {"s_ct_g": variant.collapse_g, "cmr": variant.cmr, "acmr": variant.acmr}
                for way, variant in (("collapses", margin), ("survivals", found.hopeful_margin))
            },
            "code_period_s": margin.period_s,
            "period_s": found.period_s,
            "s_mt_g": margin.mce_g,
            "s_ct_g": margin.collapse_g,
            "set_intensity_g": found.set_intensity_g,
            "overstrength": found.ductility.overstrength,
            "mu_t": margin.mu_t,
            "ssf": margin.ssf,
            "beta": margin.beta,
            "sdc": margin.category,
            "quality": margin.qualities,
            "collapse_probability": margin.probability(margin.mce_g),
            "source": found.suite.source,
            "synthetic": found.suite.synthetic,
            "model": self.frame.model,
            "records": [
                {
                    "name": curve.name,
                    "normalization_factor": factor,
                    **curve.span._asdict(),
                    "points": [point._asdict() for point in curve.points],
                }
                for curve, factor in zip(found.curves, found.factors, strict=True)
            ],
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "standards": standards(self.frame)._asdict(),
            "input": {"frame": frame_settings(self.frame), "design": design_settings(self.design)},
            "versions": package_versions(),
        }
