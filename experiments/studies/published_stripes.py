"""Time histories of the published buildings against the source's, at stripes of Sa(T1)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from experiments.studies.published_frames import RESULTS_FILE
from experiments.terminal import messages
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.reading.settings import read_toml
from frames.io.records.files import read_records
from frames.nonlinear.history.history_response import SuiteResponse
from frames.nonlinear.idealize import idealize
from opensees_models.analyses import verify_pushover
from opensees_models.suites import plan_suite, run_plan, scales_to
from opensees_models.workers import Workers
from sections.errors import InputError

RECORDS_FOLDER = Path("records/far_field")
DRIFT_STRIPES, COLLAPSE_STRIPE = (4, 6), 8
DRIFT_TOLERANCE, COLLAPSE_TOLERANCE, MAX_UNRESOLVED = 0.25, 8, 0.03
MODELS = ("imk", "hinge")


class Stripe(NamedTuple):
    """One building under all the records, scaled to one Sa(T1)."""

    frame: str
    number: int
    sa_g: float
    published_drift: float
    published_collapses: int
    responses: dict[str, SuiteResponse]
    """By model."""

    @property
    def meets_target(self) -> bool:
        """Whether the imk model agrees with the source: in collapses at the top stripe, and otherwise in drift."""
        ours = self.responses["imk"]
        if self.number == COLLAPSE_STRIPE:
            counts = ours.count("collapsed"), ours.count("collapsed") + ours.count("unresolved")
            return all(abs(count - self.published_collapses) <= COLLAPSE_TOLERANCE for count in counts)
        return abs(ours.median_peak_drift / self.published_drift - 1) <= DRIFT_TOLERANCE


def run_stripes(data: Path, names: Sequence[str], workers: Workers) -> Iterator[Stripe]:
    """Run the stripes of the named buildings, and print each as it ends."""
    path, suite = data / RESULTS_FILE, read_records(data / RECORDS_FOLDER)
    results = read_toml(path)
    for name in names:
        if name not in results:
            raise InputError(f"{path} has no frame {name}. Use some of: {', '.join(results)}.")
    for name in names:
        published, frame = results[name], read_frame(path.with_name(f"{name}.toml"))
        design = read_design(path.with_name(f"{name}.design.toml"), frame)
        for number in (*DRIFT_STRIPES, COLLAPSE_STRIPE):
            sa_g = published["stripe_Sa_g"][number - 1]
            percent = published["stripe_median_drift_percent"][number - 1]
            collapses = published["stripe_collapses_of_44"][number - 1]
            responses = {}
            for model in MODELS:
                modelled = replace(frame, model=model)
                period_s = verify_pushover(modelled, design, workers).outcome.period_s
                scales = scales_to(suite, period_s, sa_g)
                plan = plan_suite(idealize(modelled, design), period_s, suite, "CP", workers, scales, False)
                responses[model] = run_plan(plan, workers, peaks_only=True)
            stripe = Stripe(name, number, sa_g, percent / 100, collapses, responses)
            messages.print(_row(stripe))
            yield stripe


def unresolved_share(stripes: Sequence[Stripe], model: str) -> float:
    """Return the share of this model's time histories that the solver could not finish."""
    responses = [stripe.responses[model] for stripe in stripes]
    return sum(response.count("unresolved") for response in responses) / sum(
        len(response.suite) for response in responses
    )


def _drift(drift: float, published: float) -> str:
    return f"{drift:.2%} ({drift / published - 1:+.0%})" if math.isfinite(drift) else "not defined"


def _row(stripe: Stripe) -> str:
    responses = stripe.responses.values()
    drifts = (_drift(response.median_peak_drift, stripe.published_drift) for response in responses)
    cells = [stripe.frame, f"{stripe.number}: {stripe.sa_g:.3f} g", f"{stripe.published_drift:.2%}", *drifts]
    cells += [str(stripe.published_collapses), *(str(response.count("collapsed")) for response in responses)]
    return f"| {' | '.join(cells)} |"


def stripes_table(stripes: Sequence[Stripe]) -> str:
    """Return the stripes as a Markdown table."""
    header = "| Frame | Stripe | Median drift, source | imk | hinge | Collapses, source | imk | hinge |"
    shares = ", ".join(f"{unresolved_share(stripes, model):.1%} with {model}" for model in MODELS)
    return "\n".join(
        ["## Stripes", "", header, "|---" * 8 + "|", *map(_row, stripes), "", f"Unresolved: {shares}.", ""]
    )
