PYTHON ?= python3
CENSUS_DIR ?= examples/simulated
BIN := $(CURDIR)/.venv/bin
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder
export CENSUS_DIR

VERSIONS ?= lowest dbt-1.12 newest

.PHONY: build quick test slow lint versions windows

build: .venv/installed
	PATH="$(BIN):$$PATH" census-weights build "$(CENSUS_DIR)"

quick: .venv/installed
	$(PYTEST) tests/unit

test: .venv/installed
	$(PYTEST) -m "not slow"

slow: .venv/installed
	$(PYTEST) -m slow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint models tests/dbt --processes 2

versions: .venv/installed
	for versions in $(VERSIONS); do .ci/versions $$versions || exit; done

windows: .venv/installed
	.ci/windows

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
