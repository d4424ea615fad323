import math

import numpy as np
import pandas as pd
import pytest

from frames.hazard import AsceSpectrum, Hazard, Standard2800, TabulatedSpectrum
from frames.io.records.files import read_records
from frames.records.record import Record
from frames.records.spectra import sa_g, spectrum_g
from frames.records.synthetic import synthetic_suite


def test_a_sudden_steady_acceleration_overshoots_by_the_closed_form():
    overshoot = math.exp(-math.pi * 0.05 / math.sqrt(1 - 0.05**2))
    assert sa_g(Record("step", 0.001, np.ones(20_000)), 1.0) == pytest.approx(1 + overshoot, rel=1e-4)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    assert sa_g(Record("sine", 0.002, np.sin(2 * np.pi * np.arange(20_000) / 250)), 0.5) == pytest.approx(10, rel=1e-3)


def test_the_peak_after_a_short_pulse_is_found():
    # An impulse I gives w I exp(-z acos(z) / sqrt(1 - z^2)).
    expected = math.pi * 0.01 * math.exp(-0.05 * math.acos(0.05) / math.sqrt(1 - 0.05**2))
    assert sa_g(Record("pulse", 0.01, np.ones(1)), 2.0) == pytest.approx(expected, rel=1e-3)


def test_the_far_field_set_matches_its_index(shared_data):
    index = pd.read_csv(shared_data / "records" / "far_field" / "index.csv")
    suite = read_records(shared_data / "records" / "far_field")
    spectra = np.array([spectrum_g(record, (0.2, 0.5, 1.0, 2.0)) for record in suite.records])
    assert spectra == pytest.approx(index.filter(like="sa_").to_numpy(), rel=0.01)
    assert [100 * record.pgv_m_s for record in suite.records] == pytest.approx(list(index.pgv_cm_s), rel=0.01)
    assert suite.notes == ()


@pytest.mark.parametrize(
    "spectrum",
    [Standard2800(0.35, "III"), AsceSpectrum(1.0, 0.6, 8, "D"), TabulatedSpectrum((0.1, 0.6, 3), (1, 1, 0.2), "C")],
)
def test_synthetic_motions_match_the_spectrum_and_end_at_rest(spectrum):
    suite, periods_s = synthetic_suite(Hazard(spectrum)), np.geomspace(0.11, 2.9, 25)
    mean_g = np.mean([spectrum_g(record, periods_s) for record in suite.records], axis=0)
    assert mean_g == pytest.approx([spectrum.sa_g(period_s) for period_s in periods_s], rel=0.15)
    assert suite.records[0].accelerations_g.cumsum()[-1] == pytest.approx(0, abs=1e-9)
    assert "48 simulated motions" in str(suite)


def test_synthetic_motions_scatter_as_the_far_field_records_do(shared_data):
    def scatters(suite):
        """Return the deviations of ln Sa about its mean, and of the logarithm of the significant duration."""
        logs = np.log([spectrum_g(record, np.geomspace(0.2, 2.0, 12)) for record in suite.records])
        energies = [(np.cumsum(record.accelerations_g**2), record.step_s) for record in suite.records]
        durations_s = [step_s * np.ptp(np.searchsorted(sums / sums[-1], [0.05, 0.95])) for sums, step_s in energies]
        return (logs - logs.mean(axis=1, keepdims=True)).std(axis=0).mean(), np.log(durations_s).std()

    simulated = scatters(synthetic_suite(Hazard(AsceSpectrum(1.0, 0.6, 8, "D"))))
    assert simulated == pytest.approx(scatters(read_records(shared_data / "records" / "far_field")), rel=0.25)


def test_one_seed_gives_one_suite():
    first, again, other = (
        synthetic_suite.__wrapped__(Hazard(Standard2800(0.3, "II")), seed, 1).records[0] for seed in (1, 1, 2)
    )
    assert first.digest == again.digest != other.digest
