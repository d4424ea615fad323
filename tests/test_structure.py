import graphlib

import grimp

PACKAGES = "sections", "frames", "opensees_models", "surrogate", "optimize", "experiments", "rcopt"


def test_no_modules_import_each_other_in_a_cycle():
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    assert set(graphlib.TopologicalSorter(imports).static_order()) == graph.modules
