"""Special moment frames by ACI 318-08, with ASCE 7-10 for the loads and ASCE 41-13 for the pushover."""

from frames.codes.aci318 import tables
from frames.codes.aci318.rules import CHECKS, RULES
from frames.codes.aci318.seismic_code import SeismicAci318
from frames.codes.aci318_08.run import run_checks
from frames.codes.asce7.basis import ASCE7_10


class Aci318_08(SeismicAci318):
    layout = tables.LAYOUT
    run_checks = run_checks
    forces_follow_sizes = True
    asce7 = ASCE7_10
    has_service_wind = True
    edition_rules = RULES
    edition_checks = CHECKS
