"""The loads of ASCE 7-22, in the combinations of ACI 318-19 5.3.1."""

from frames.codes.aci318.loads import Asce7Loads
from frames.codes.asce7.basis import ASCE7_22


class Asce7_22Loads(Asce7Loads):
    asce7 = ASCE7_22
    has_service_wind = False
