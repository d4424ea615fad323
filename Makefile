PYTHON ?= python3
export RCOPT_DATA ?= ../shared/data
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
QUICK_TESTS := tests/sections tests/frames/codes/aci318_08 tests/frames/io tests/frames/nonlinear \
	tests/frames/test_verdict.py tests/optimize/algorithms tests/test_structure.py
FLOORS := .venv-floors
FLOOR_TESTS := $(QUICK_TESTS) tests/frames/records tests/surrogate/fitting tests/surrogate/sets/test_store.py \
	tests/opensees_models/workers/test_cluster.py tests/experiments/commands

.PHONY: demo quick test test-slow floors doctor lint docs reference pictures bench paper validate

demo: .venv/installed
	$(BIN)/rcopt optimize shops --out runs/demo --force

quick: .venv/installed-test
	$(BIN)/pytest --quiet --numprocesses auto --dist loadfile $(QUICK_TESTS)

test: lint docs compile-office compile-apartments compile-clinic
	$(BIN)/pytest --numprocesses auto --dist loadfile -m "not slow"

test-slow: compile-office compile-apartments compile-clinic
	$(BIN)/pytest --numprocesses auto --dist loadfile -m slow

# Tries the lowest version of each dependency that pyproject.toml allows. torch stays at that of constraints.txt.
floors:
	$(PYTHON) -m venv --clear $(FLOORS)
	$(FLOORS)/bin/python -m pip install --quiet --no-deps --no-compile --constraint constraints.txt torch uv
	$(FLOORS)/bin/uv pip install --quiet --python $(FLOORS)/bin/python --constraint constraints.txt \
		--resolution lowest-direct --editable ".[test]"
	$(FLOORS)/bin/rcopt doctor
	$(FLOORS)/bin/pytest --quiet -m "not slow" $(FLOOR_TESTS)

# These compile the search and each code once, where every test process would otherwise do so.
doctor: .venv/installed-test
	$(BIN)/rcopt doctor

compile-%: doctor
	$(BIN)/python -c "import rcopt; rcopt.problem('$*', jobs=1).close()"

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-test
	$(BIN)/mkdocs build --strict

reference: .venv/installed-test
	$(BIN)/python -m manual

pictures: .venv/installed-test
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m manual.pictures

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks $(TOPICS)

paper: .venv/installed
	$(BIN)/python -m experiments.studies.paper --out runs/paper --force

validate: .venv/installed
	$(BIN)/python -m experiments.studies.validation --data $(RCOPT_DATA) --out runs/validation --force \
		--stripes F4-REF --stripes F8-S150-D100

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[$*]"
	touch $@
