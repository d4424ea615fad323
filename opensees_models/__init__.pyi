from .analyses import push_designs as push_designs
from .collapse import assess_collapse as assess_collapse
from .export import export_script as export_script
from .suites import run_suite as run_suite
from .verification import verify as verify
from .workers import open_workers as open_workers
