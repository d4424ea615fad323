"""What `rcopt front` says, in words and as JSON."""

from typing import Any

from experiments.terminal import results, table
from frames import risk
from frames.codes.registry import standards
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from optimize.front.search import Front
from optimize.objectives import OBJECTIVES
from sections.versions import package_versions

FORMAT = 1
_EXTRA_COSTS = 0.01, 0.02, 0.05, 0.1, 0.2, 0.5
UNCONFIRMED = "No design here was run against earthquake records. `rcopt history` does so for the one that you choose."


def design_path(place: int) -> str:
    return f"designs/{place + 1:03}.design.toml"


def content(front: Front) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "feasible": front.feasible,
        "objectives": front.settings.objectives,
        "designs": [
            own.figures
            | {"mark": front.marks_of(place), "design": design_path(place), "sections": design_settings(own.design)}
            for place, own in enumerate(front)
        ],
        "pushovers": front.pushovers,
        "seconds": round(front.seconds, 2),
        "settings": front.settings.content(front.frame),
        "notes": front.notes,
        **({"loss_limits": risk.LIMITS} if front.frame.risk else {}),
        "standards": standards(front.frame)._asdict(),
        "frame": frame_settings(front.frame),
        "versions": package_versions(),
    }


def shown_objectives(front: Front) -> list[str]:
    return [name for name, objective in OBJECTIVES.items() if front.frame.risk or not objective.needs_risk]


def design_table(front: Front) -> tuple[list[str], list[list[str]]]:
    """Give the headings, and a row for each design."""
    frame, names = front.frame, shown_objectives(front)
    rows = [
        [
            str(place + 1),
            f"+{own.cost / front.designs[0].cost - 1:.1%}",
            *(OBJECTIVES[name].number(own.value(name)) for name in names),
            front.marks_of(place),
        ]
        for place, own in enumerate(front)
    ]
    return ["Design", "Extra cost", *(OBJECTIVES[name].label(frame) for name in names), "Mark"], rows


def highlights(front: Front) -> list[int]:
    """Give the places of the marked designs, and of the best in each objective for 1, 2, 5... % more money."""
    places = set(front.marked.values())
    for extra in _EXTRA_COSTS if front.designs else ():
        affordable = sum(own.cost <= (1 + extra) * front.designs[0].cost for own in front)
        places |= set(front.values[:affordable].argmin(axis=0).tolist())
    return sorted(places)


def show(front: Front) -> None:
    results.print(front.summary()[0] + ".", style="bold green" if front.feasible else "bold red", soft_wrap=True)
    results.print(str(standards(front.frame)), soft_wrap=True)
    if front.feasible:
        headings, rows = design_table(front)
        grid = table(*headings, numeric=range(len(headings) - 1), rows=(rows[place] for place in highlights(front)))
        results.print("", grid, "", "front.csv has them all.", sep="\n")
    results.print(f"{front.pushovers:,} OpenSees runs in {front.seconds:.1f} s (seed {front.settings.search.seed}).")
    cautions = (*[risk.LIMITS] * bool(front.frame.risk), UNCONFIRMED) * front.feasible
    for note in (*front.notes, *cautions):
        results.print(f"Note: {note}", soft_wrap=True)
