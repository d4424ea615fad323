from pathlib import Path

TESTS = Path(__file__).parent
ROOT = TESTS.parent
REFERENCE, STORED = TESTS / "reference", TESTS / "stored"
FALSE_PASSES = ROOT / "tests" / "frames" / "codes" / "false_passes"
