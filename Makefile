PYTHON ?= python3
CENSUS_DIR ?= examples/simulated
BIN := $(CURDIR)/.venv/bin
export CENSUS_DIR

.PHONY: build quick test lint versions

build: .venv/installed
	PATH="$(BIN):$$PATH" census-weights build "$(CENSUS_DIR)"

quick: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder tests/unit

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint models tests/dbt --processes 2

versions: .venv/installed
	.ci/versions lowest
	.ci/versions dbt-1.12

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
