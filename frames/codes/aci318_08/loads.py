"""The loads of ASCE 7-10, in the combinations of ACI 318-08 9.2.1."""

from frames.codes.aci318.loads import Asce7Loads
from frames.codes.asce7.basis import ASCE7_10


class Asce7_10Loads(Asce7Loads):
    asce7 = ASCE7_10
    has_service_wind = True
