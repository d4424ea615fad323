"""What a release offers, as plain data. Run in a checkout of the release, this writes the files beside it."""

import importlib
import inspect
import json
import re
from pathlib import Path

import numpy as np
import typer

import rcopt
from experiments.commands.app import build_app
from frames import review_code
from opensees_models import open_workers, push_designs

FOLDER = Path(__file__).parent
PACKAGES = "rcopt", "sections", "frames", "opensees_models", "surrogate", "optimize"
DOCUMENTED = {"optimize.algorithms": "AlgorithmChoice", "experiments.shear.swarm": "particle_swarm"}
DESIGNS = 300


def parameters(function):
    """Each one's name, kind and default, or None where the default is no plain value."""
    return [
        [name, p.kind.name, repr(p.default) if isinstance(p.default, str | int | float | None) else None]
        for name, p in inspect.signature(function).parameters.items()
    ]


def offer(value):
    if not inspect.isclass(value):
        return {"parameters": parameters(value)} if callable(value) else {}
    if issubclass(value, Exception):
        return {}
    own = [base for base in value.__mro__ if base.__module__.partition(".")[0] in PACKAGES]
    names = sorted({name for base in own for name in vars(base) if not name.startswith("_")})
    methods = {name: parameters(getattr(value, name)) for name in names if callable(getattr(value, name))}
    return {"parameters": parameters(value), "attributes": names, "methods": methods}


def public_names():
    places = list(DOCUMENTED.items())
    for package in PACKAGES:
        stub = Path(importlib.import_module(package).__file__).with_suffix(".pyi").read_text()
        for module, name in re.findall(r"from \.([\w.]+) import (\w+)", stub):
            places += [(package, name), (f"{package}.{module}", name)]
    return {f"{module}:{name}": offer(getattr(importlib.import_module(module), name)) for module, name in places}


def flags(command=None, name="rcopt"):
    command = command or typer.main.get_command(build_app())
    found = {name: [p.opts[0] if p.opts[0].startswith("-") else "ARGUMENT" for p in command.params]}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= flags(subcommand, f"{name} {word}")
    return found


def seeded_case(seed):
    rng = np.random.default_rng(seed)
    stories, bays = int(rng.integers(1, 5)), int(rng.integers(1, 4))

    def draw(least, most, count=None):
        return np.round(rng.uniform(least, most, count), 1).tolist()

    def section(kind, sides, *bars):
        while True:
            sizes = [50 * int(rng.integers(least // 50, most // 50 + 1)) for least, most in sides]
            keys = sizes + [int(rng.choice(options)) for options in bars]
            if not kind(*keys).why_unbuildable():
                return keys

    asce = {"spectrum": "asce", "SDS": draw(0.5, 1.2), "SD1": draw(0.2, 0.6), "TL_s": 8, "site_class": "D"}
    settings = {
        "geometry": {"bays_m": draw(4, 8, bays), "stories_m": draw(2.8, 4.5, stories)},
        "loads": {"dead_kN_m": draw(15, 45, stories), "live_kN_m": draw(4, 18, stories), "self_weight": seed % 3 > 0},
        "materials": {"fc_MPa": draw(21, 45), "fy_MPa": draw(300, 420)},
        "groups": {"stories_per_group": int(rng.integers(1, 3))},
        "hazard": asce if seed % 4 > 1 else {"spectrum": "standard-2800", "A": 0.3, "soil": "II"},
        "checks": {"detailing": ("basic", "special")[seed % 2], "model": "fiber" if seed % 25 == 0 else "hinge"},
    }
    frame, column_bars = rcopt.frame_from_settings(settings), (range(4, 14, 2), [int(rng.choice([20, 25, 28]))])
    return {
        "frame": settings,
        "columns": {g: section(rcopt.Column, [(400, 750)] * 2, *column_bars) for g in frame.column_groups},
        "beams": {
            g: section(rcopt.Beam, [(300, 450), (450, 750)], range(3, 8), range(2, 5), [18, 22])
            for g in frame.beam_groups
        },
    }


def frame_and_design(case):
    columns = {group: rcopt.Column(*keys) for group, keys in case["columns"].items()}
    beams = {group: rcopt.Beam(*keys) for group, keys in case["beams"].items()}
    return rcopt.frame_from_settings(case["frame"]), rcopt.Design(columns, beams)


def code_results(frame, design):
    review = review_code(frame, design)
    return {
        "ratios": {name: ratios.tolist() for name, ratios in review.story_ratios.items()},
        "hoops": {name: list(vars(group.hoops).values()) for name, group in review.groups.items() if group.hoops},
        "cost": frame.prices.of(review.quantities),
        "lateral_kn": list(review.lateral_kn),
    }


def pushover_results(frame, design, workers):
    """Of the smooth model: past `a`, the true one turns on the machine's last digits."""
    (outcome,) = push_designs(frame, [design], "smooth", workers)
    worst = [getattr(outcome, name).max(axis=1) for name in ("drifts", "column_rotations", "beam_rotations")]
    values = np.hstack([outcome.period_s, outcome.peak_shear_kn, outcome.targets_m, *worst])
    return {"status": outcome.status, "values": values.tolist()}


def compact(content):
    return re.sub(r"\d+\.\d{8,}(e-?\d+)?", lambda m: f"{float(m[0]):.8g}", json.dumps(content, separators=(",", ":")))


if __name__ == "__main__":
    for file, content in (("names.json", public_names()), ("flags.json", flags())):
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
        (FOLDER / file).write_text("{\n" + ",\n".join(lines) + "\n}\n")
    with open_workers(1) as started, (FOLDER / "designs.jsonl").open("w") as out:
        for case in map(seeded_case, range(DESIGNS)):
            pair = frame_and_design(case)
            print(compact(case | code_results(*pair) | {"pushover": pushover_results(*pair, started)}), file=out)
