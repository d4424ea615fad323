"""Every name that the manual of release 0.2.0 listed is still there, whether or not today's manual lists it."""

import dataclasses
import importlib

import pytest

import rcopt

NAMES = {
    "rcopt": """
        check design_toml frame_from_settings front optimize problem read_design read_frame report Beam Column
        Design Frame FrameProblem Front InputError RcoptError SearchResult Verdict
    """,
    "sections": """
        check_wall short_column_shear Materials SectionRules ShortColumnShear Wall WallDesign
    """,
    "frames": """
        read_design read_frame read_records read_wall review_code synthetic_suite Outcome
    """,
    "opensees_models": """
        assess_collapse export_script open_workers push_designs run_suite verify
    """,
    "surrogate": """
        error_measures evaluations_for load_model read_evaluations read_model read_training_set save_model
        train_network ANFISRegressor DriftNetwork Errors EvaluationStore FittedModel GEPRegressor
    """,
    "optimize": """
        exact_wall find_confirmed_design find_design make_training_set search_wall train_from_seed AlgorithmChoice
        SearchSettings
    """,
    "experiments": """
        frame_report
    """,
}
MEMBERS = {
    "Beam": """
        b_mm h_mm area_mm2 inertia_mm4 size flanged_inertia_mm4 under_cover top bottom bar_mm top_bar_mm
        bottom_bar_mm hoops hoop_mm cover_mm faces bars_per_layer bars_a_layer edge_mm steel_mm2
        least_effective_depth_mm reinforcement describe_bars face_layers bar_layers layers effective_depth_mm
        steel_ratio flipped quantities why_unbuildable
    """,
    "Column": """
        b_mm h_mm area_mm2 inertia_mm4 size flanged_inertia_mm4 under_cover bars bar_mm side_bars hoop_mm hoops
        bare_sides cover_mm bars_per_face max_bars_per_face gives_side_bars edge_mm steel_mm2 reinforcement
        describe_bars layers bar_layers quantities why_unbuildable
    """,
    "Design": """
        columns beams sections rows
    """,
    "Frame": """
        name bays_m stories_m dead_kn_m live_kn_m self_weight lateral_kn materials column_grid beam_grid hazard
        detailing drift_limits model prices carbon sizes code units currency base joints leaning_dead_kn
        leaning_live_kn seismic_weight_kn live_share beam_fc_mpa column_fc_mpa slab beam_stiffness column_stiffness
        damping wind_kn analysis code_drift risk code_options topology levels drift_limit shown money
        leaning_gravity_kn height_m special basic code_period_s column_groups beam_groups groups group_lengths_m
        mirrored symmetric rates require_risk story_losses annual_loss
    """,
    "FrameProblem": """
        summary bounds designs evaluate design point verify to_pymoo close
    """,
    "Front": """
        summary frame settings designs pushovers seconds evaluations notes feasible values marked marks_of table
    """,
    "SearchResult": """
        summary settings verdict alternatives pushovers seconds history parity evaluations proof notes confidence
        advice feasible design cost carbon_kg annual_loss lifetime_cost
    """,
    "Verdict": """
        summary frame design code pushes outcome cost carbon_kg annual_loss lifetime_cost pushover_checks ratios
        member_checks failed feasible governing reasons warnings
    """,
}


@pytest.mark.parametrize("package", NAMES)
def test_a_package_has_its_promised_names(package):
    module = importlib.import_module(package)
    assert [name for name in NAMES[package].split() if not callable(getattr(module, name, None))] == []


@pytest.mark.parametrize("name", MEMBERS)
def test_a_class_has_its_promised_members(name):
    promised = getattr(rcopt, name)
    fields = [field.name for field in dataclasses.fields(promised)] if dataclasses.is_dataclass(promised) else []
    assert set(MEMBERS[name].split()) - {*dir(promised), *fields} == set()
