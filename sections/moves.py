"""Modules that have moved since a release. Importing one by its old path gives the module itself."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVES = {
    "frames.annotated": "frames.files.template",
    "frames.applicability": "frames.pushover.applicability",
    "frames.code": "frames.codes",
    "frames.code.basic": "frames.codes.aci318.columns",
    "frames.code.block_solver": "frames.analysis.block_solver",
    "frames.code.elastic": "frames.analysis.elastic",
    "frames.code.loads": "frames.analysis.loads",
    "frames.code.model": "frames.analysis.model",
    "frames.code.ratios": "frames.codes.aci318.rules",
    "frames.code.review": "frames.codes.review",
    "frames.code.run": "frames.codes.aci318_08.run",
    "frames.code.section_tables": "frames.analysis.section_tables",
    "frames.code.special": "frames.codes.aci318.capacity_design",
    "frames.design_file": "frames.files.design_file",
    "frames.frame_file": "frames.files.frame_file",
    "frames.frame_schema": "frames.files.frame_schema",
    "frames.ida": "frames.dynamics.ida",
    "frames.idealize": "frames.pushover.idealize",
    "frames.p695": "frames.dynamics.p695",
    "frames.performance": "frames.pushover.performance",
    "frames.response": "frames.pushover.response",
    "frames.shaking": "frames.dynamics.history_response",
    "frames.spectrum_keys": "frames.files.spectrum_keys",
    "frames.structure": "frames.pushover.structure",
    "frames.target": "frames.pushover.target",
    "frames.wall_file": "frames.files.wall_file",
    "opensees_models.cluster": "opensees_models.workers.cluster",
    "opensees_models.supervisor": "opensees_models.workers.supervisor",
    "optimize.frame.sampler": "optimize.frame.metropolis",
    "optimize.frame.sampling": "optimize.frame.code_only",
    "optimize.wall_exact": "optimize.wall.exact",
    "optimize.wall_search": "optimize.wall.search",
    "sections.aci318": "sections.codes.aci318_08.general",
    "sections.aci318_seismic": "sections.codes.aci318_08.seismic",
    "sections.asce41": "sections.codes.asce41_13.hinges",
    "sections.asce41_shear": "sections.codes.asce41_13.shear",
    "sections.detailing": "sections.codes.aci318_08.detailing",
    "sections.wall": "sections.walls.wall",
    "sections.wall_check": "sections.walls.check",
    "sections.wall_detailing": "sections.walls.detailing",
    "sections.wall_rules": "sections.walls.rules",
    "sections.wall_strength": "sections.walls.strength",
    "surrogate.drift_fit": "surrogate.one_shot.drift_fit",
    "surrogate.drift_network": "surrogate.one_shot.drift_network",
    "surrogate.ensemble": "surrogate.adaptive.ensemble",
    "surrogate.evaluation": "surrogate.sets.evaluation",
    "surrogate.hdf5_file": "surrogate.sets.hdf5_file",
    "surrogate.layout": "surrogate.sets.set_format",
    "surrogate.provenance": "surrogate.sets.provenance",
    "surrogate.shared_slopes": "surrogate.adaptive.shared_slopes",
    "surrogate.store": "surrogate.sets.store",
    "surrogate.training": "surrogate.one_shot.training",
    "surrogate.training_result": "surrogate.one_shot.training_result",
    "surrogate.training_table": "surrogate.sets.training_table",
}


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVES else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVES[module.__name__])


_FINDER = _OldPaths()


def keep_old_paths() -> None:
    """Let the old paths be imported. The finder goes first, or a moved package would load its modules twice."""
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
