"""The page of the Python API: `rcopt`, and the names of other packages that the guides use."""

import functools
import inspect
import pkgutil
from collections.abc import Iterator
from pathlib import Path

import griffe

import rcopt
from manual.markdown import table

PACKAGES = "rcopt", "sections", "frames", "opensees_models", "surrogate", "optimize", "experiments"
IN_THE_GUIDES = (
    "frames.read_wall",
    "opensees_models.open_workers",
    "opensees_models.verify",
    "surrogate.load_model",
    "surrogate.read_model",
    "surrogate.read_training_set",
    "surrogate.ANFISRegressor",
    "surrogate.GEPRegressor",
    "optimize.exact_wall",
    "optimize.train_from_seed",
    "optimize.algorithms.AlgorithmChoice",
    "experiments.shear.swarm.particle_swarm",
)
MEMBERS = {
    "Beam": "b_mm h_mm top bottom bar_mm top_bar_mm bottom_bar_mm size reinforcement steel_mm2",
    "Building": "bays_x_m bays_y_m stories_m line_names turned",
    "BuildingBeam": "b_mm h_mm top bottom bar_mm",
    "BuildingColumn": "in_plan b_mm h_mm bars_along_x bars_along_y bar_mm turned",
    "CheckResult": "check value passes member story combination demand capacity",
    "Column": "b_mm h_mm bars bar_mm side_bars size reinforcement steel_mm2",
    "Design": "columns beams sections without_detailing",
    "Frame": "name bays_m stories_m height_m code detailing model units levels drift_limit groups column_groups "
    "beam_groups needs_motions by_pushover_only",
    "FrameProblem": "bounds solver designs evaluate design point verify to_pymoo close",
    "Front": "frame designs feasible values marked table pushovers compiled_pushovers seconds notes",
    "SearchResult": "feasible design verdict confirmation by_pushover cost objective carbon_kg annual_loss "
    "lifetime_cost alternatives pushovers compiled_pushovers evaluated seconds history proof advice notes",
    "Study": "feasible verdict table statistics ranking tests convergence",
    "Sweep": "feasible verdict table",
    "Training": "model train_rows test_rows table",
    "TrainingSet": "frame evaluations table features design",
    "Verdict": "feasible reasons governing failed ratios motion_ratios user_ratios member_checks cost carbon_kg "
    "quantities annual_loss lifetime_cost frame design outcome pushes confirmation compiled warnings",
}
"""The members that the page lists for each class of `rcopt`. Each needs a docstring."""
_LINE_LENGTH = 88
_OPENING = """\
# Python API

`rcopt` has all that most scripts need; [Commands](../commands.md#python) has an example. After it come the
few names of other packages that the guides use. The names on this page keep working from one release to the next."""


@functools.cache
def _package(name: str) -> griffe.Module:
    return griffe.load(name, search_paths=[Path(__file__).parents[1]], allow_inspection=False)


def _source_of(value: type) -> griffe.Object:
    """Return a function or a class as griffe reads it from its source, with the docstrings of its fields."""
    package, _, module = value.__module__.partition(".")
    return _package(package)[f"{module}.{value.__name__}".lstrip(".")]


def _docstring(source: griffe.Object) -> str:
    if source.docstring is None:
        raise ValueError(f"{source.path} is in the manual, and has no docstring.")
    return source.docstring.value


def _signature(function: griffe.Function) -> str:
    parameters = []
    for parameter in function.parameters:
        if parameter.kind is griffe.ParameterKind.keyword_only and "*" not in parameters:
            parameters.append("*")
        default = "" if parameter.default is None else f" = {parameter.default}"
        parameters.append(f"{parameter.name}: {parameter.annotation}{default}")
    inside = ", ".join(parameters)
    if len(f"{function.name}{inside}{function.returns}") > _LINE_LENGTH:
        inside = "\n" + "".join(f"    {parameter},\n" for parameter in parameters)
    return f"```python\n{function.name}({inside}) -> {function.returns}\n```"


def _member_rows(listed_class: type, names: list[str]) -> Iterator[tuple[str, str, str]]:
    bases = [base for base in listed_class.__mro__ if base.__module__.partition(".")[0] in PACKAGES]
    members = {name: member for base in reversed(bases) for name, member in _source_of(base).members.items()}
    for name in names:
        member = members[name]
        if member.is_function:
            arguments = ", ".join(parameter.name for parameter in member.parameters if parameter.name != "self")
            label, annotation = f"{name}({arguments})", member.returns
        else:
            label, annotation = name, member.annotation
        yield f"`{label}`", f"`{str(annotation).replace(' | ', ' or ')}`", _docstring(member)


def _entry(path: str) -> Iterator[str]:
    value = pkgutil.resolve_name(path)
    source = _source_of(value)
    yield f"### {path}"
    if inspect.isfunction(value):
        yield _signature(source)
    yield _docstring(source)
    if source.name in MEMBERS:
        yield table(("Member", "Type", "Meaning"), list(_member_rows(value, MEMBERS[source.name].split())))


def api_page() -> str:
    """Return the Markdown of docs/reference/api.md."""
    parts = [_OPENING, "## rcopt"]
    for name in sorted(rcopt.__all__, key=lambda name: (name[0].isupper(), name)):
        if name[0].isupper() or inspect.isfunction(getattr(rcopt, name)):
            parts += _entry(f"rcopt.{name}")
    parts.append("## Other packages")
    for path in IN_THE_GUIDES:
        parts += _entry(path)
    return "\n\n".join(parts) + "\n"
