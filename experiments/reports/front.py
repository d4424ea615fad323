"""The result of `rcopt front`: its document, its JSON, and the files of its designs."""

import itertools
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from experiments.frame_run import REPORT, RESULT
from experiments.outputs import csv_text, json_text, write_text
from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Deferred,
    Details,
    Document,
    Explorer,
    Figure,
    Link,
    Paragraph,
    Remark,
    Row,
    Section,
    SharedSketch,
    Span,
    Table,
    Text,
    Worded,
    joined,
    named_pictures,
    number_columns,
    with_code,
)
from experiments.reports.frame_steel import TIMES
from experiments.reports.publication import write_for_paper
from experiments.reports.records_verdict import PUSHOVER_ONLY_NOTICE, SIMULATED_NOTICE
from experiments.schedule import hoops_text
from frames import risk
from frames.codes.registry import checks_title
from frames.codes.review import CodeReview, GroupDetail, review_code
from frames.io.design_file import design_settings, design_toml
from frames.io.frame_file import frame_settings
from frames.shown_costs import prices_note
from optimize.front.search import Front, figure_names
from optimize.objectives import OBJECTIVES
from optimize.search_result import runs_text
from sections.versions import package_versions

FORMAT = 1
_EXTRA_COSTS = 0.01, 0.02, 0.05, 0.1, 0.2, 0.5


def _design_path(place: int) -> str:
    return f"designs/{place + 1:03}.design.toml"


def content(front: Front) -> dict[str, Any]:
    """Return the JSON."""
    return {
        "format": FORMAT,
        "feasible": front.feasible,
        "objectives": front.settings.objectives,
        "designs": [
            point.figures
            | {"mark": front.marks_of(place), "design": _design_path(place), "sections": design_settings(point.design)}
            for place, point in enumerate(front)
        ],
        "pushovers": front.pushovers,
        "compiled_pushovers": front.compiled_pushovers,
        "seconds": round(front.seconds, 2),
        "settings": front.settings.content(front.frame),
        "notes": front.notes,
        **({"loss_limits": risk.LIMITS} if front.frame.risk else {}),
        "standards": front.standards._asdict(),
        "pushover_only": front.suite is None,
        "records": front.suite and {"source": front.suite.source, "synthetic": front.suite.synthetic},
        "frame": frame_settings(front.frame),
        "versions": package_versions(),
    }


def show(front: Front) -> None:
    """Print the front's highlights."""
    to_terminal.show(_FrontDocument(front).document().blocks)


def front_report(front: Front) -> str:
    """Return the report of a front, as the text of one HTML file that needs nothing else."""
    return to_html.page(_FrontDocument(front).document())


def write_front(out: Path, front: Front) -> None:
    """Write a front's JSON, its table, a file for each design, its report, and figures and tables for a paper."""
    builder = _FrontDocument(front)
    write_text(out / RESULT, json_text(content(front)))
    rows = [[*point.figures.values(), front.marks_of(place), _design_path(place)] for place, point in enumerate(front)]
    write_text(out / "front.csv", csv_text((*figure_names(front.frame.levels), "mark", "design"), rows))
    for place, point in enumerate(front):
        write_text(out / _design_path(place), design_toml(point.design, front.frame))
    document = builder.document()
    write_text(out / REPORT, to_html.page(document))
    tables = {"front": builder.table(range(len(front))), "highlights": builder.table(_highlights(front))}
    write_for_paper(out, named_pictures(document), tables)


def _highlights(front: Front) -> list[int]:
    """Return the places of the marked designs, and of the best in each objective for 1, 2, 5... % more money."""
    places = set(front.marked.values())
    for extra in _EXTRA_COSTS if front.designs else ():
        affordable = sum(point.cost <= (1 + extra) * front.designs[0].cost for point in front)
        places |= set(front.values[:affordable].argmin(axis=0).tolist())
    return sorted(places)


class _FrontDocument:
    """Builds a front's document. The designs are reviewed only when the report needs their details."""

    def __init__(self, front: Front) -> None:
        self._front, self._frame = front, front.frame
        self._objectives = [
            name for name, objective in OBJECTIVES.items() if front.frame.risk or not objective.needs_risk
        ]
        self._headers = ["Extra cost", *(OBJECTIVES[name].label(front.frame) for name in self._objectives)]

    @cached_property
    def reviews(self) -> list[CodeReview]:
        return [review_code(self._frame, point.design) for point in self._front]

    @cached_property
    def _sketches(self) -> dict[tuple[object, ...], GroupDetail]:
        """One group for each combination of section and hoops, since those decide how it is drawn."""
        details = (detail for review in self.reviews for detail in review.groups.values())
        return {(detail.section, detail.hoops): detail for detail in details}

    def _values(self, place: int) -> list[str]:
        """Return a design's figures, one for each of `_headers`."""
        point, cheapest = self._front.designs[place], self._front.designs[0]
        values = (OBJECTIVES[name].number(point.value(name)) for name in self._objectives)
        return [f"+{point.cost / cheapest.cost - 1:.1%}", *values]

    def table(self, places: Iterable[int]) -> Table:
        rows = [
            Row(
                [Link(str(place + 1), _design_path(place)), *self._values(place), self._front.marks_of(place)],
                choice=place + 1,
            )
            for place in places
        ]
        return Table([*number_columns("Design", *self._headers), Column("Mark")], rows, style="compact")

    def document(self) -> Document:
        front, frame = self._front, self._frame
        in_full = "No design was found that passes."
        if front.feasible:
            in_full = (
                f"{len(front)} designs on the front of {', '.join(front.settings.objectives)}. "
                f"Each passes {checks_title(frame)}, and is verified in OpenSees {front.basis}."
            )
        blocks: list[Block] = [
            Conclusion(Worded(in_full, f"{front.summary()[0]}."), "pass" if front.feasible else "fail"),
            Paragraph(f"{front.standards}{prices_note(frame)}", only="terminal"),
            *map(Remark, front.suite.notes if front.suite else ()),
            *(Remark(note, "Note") for note in front.notes),
        ]
        if front.feasible:
            blocks.append(self._explorer())
        blocks.append(Section("Method and limits", list(self._method())))
        return Document(
            f"Trade-offs: {frame.name}",
            blocks,
            [[Span(frame.name, "name"), f": {front.standards}{prices_note(frame)}"]],
        )

    def _explorer(self) -> Explorer:
        front = self._front
        pairs = list(itertools.combinations(front.settings.objectives, 2))
        if self._frame.risk and ("cost", "lifetime") not in pairs:
            pairs.append(("cost", "lifetime"))

        def plot(pair: tuple[str, str], caption: str = "") -> Figure:
            return Figure(lambda: figures.front.trade_off(front, *pair), caption, "-".join(pair))

        usage = "Point at a design, here or in a table, to see its sections. The arrow keys step along the front."
        note = (
            "The marked designs, and the best for 1, 2, 5, 10, 20 and 50% more than the least cost. The knee has the "
            "least sum of the objectives, each scaled to its range on this front."
        )
        blocks = [
            plot(pairs[0], usage),
            Section("What more money buys", [self.table(_highlights(front)), Paragraph(note, "note", only="report")]),
            Paragraph("front.csv has them all.", only="terminal"),
            *map(plot, pairs[1:]),
            Details(f"All {len(front)} designs", [self.table(range(len(front)))]),
        ]
        return Explorer(
            blocks,
            [Deferred(partial(self._choice, place)) for place in range(len(front))],
            front.marked["knee"] + 1,
            lambda: figures.front.sketches(list(self._sketches.values()), self._frame.shown),
        )

    def _choice(self, place: int) -> list[Block]:
        """Return what the report shows of the design that the reader points at."""
        units, review, marks = self._frame.shown, self.reviews[place], self._front.marks_of(place)
        pairs = zip(self._headers, self._values(place), strict=True)
        values: list[Text] = [[f"{header}: ", Span(value, "strong")] for header, value in pairs]
        rows: list[list[Cell]] = []
        for name, detail in review.groups.items():
            section = f"{units.sides(detail.section, TIMES)} {units.size.label}, {units.bars(detail.section)}"
            sketch = SharedSketch(list(self._sketches).index((detail.section, detail.hoops)))
            rows.append([Span(name, "name"), sketch, [section, Span(hoops_text(detail, units), "small")]])
        command = f"Its calculations, and the pushover's warnings: `rcopt check FRAME {_design_path(place)} --out DIR`"
        blocks = [
            Paragraph(joined(" · ", values)),
            Table([Column(style="label"), Column(style="sketch", width="90px"), Column()], rows),
            *(Paragraph(f"Warning: {warning}", "note") for warning in review.warnings),
            Paragraph(with_code(command), "note"),
        ]
        return [Section(f"Design {place + 1}: {marks}" if marks else f"Design {place + 1}", blocks)]

    def _method(self) -> Iterator[Block]:
        front, frame = self._front, self._frame
        runs = runs_text(front.pushovers, front.compiled_pushovers)
        effort = f"{runs} in {front.seconds:.1f} s (seed {front.settings.search.seed})."
        limits = "It is a heuristic, so better designs may exist. Drifts are the pushover's, in its worst story."
        yield Paragraph(Worded(f"The search took {effort} {limits}", effort))
        if not front.feasible:
            return
        if frame.risk:
            meaning = (
                f"The annual loss is a share of {frame.money(frame.risk.replacement_value, 0)}. The lifetime cost adds "
                f"its present value over {frame.risk.years:g} years at {100 * frame.risk.discount_rate:g}%."
            )
            yield Paragraph([Worded(f"{meaning} ", "Note: "), risk.LIMITS])
        if front.suite is None:
            yield Paragraph([Worded("", "Note: "), *with_code(PUSHOVER_ONLY_NOTICE)])
        elif front.suite.synthetic:
            yield Paragraph(SIMULATED_NOTICE, only="report")
