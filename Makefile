PYTHON ?= python3
CENSUS_DIR ?= examples/simulated
BIN := $(CURDIR)/.venv/bin
export CENSUS_DIR

.PHONY: build test lint

build: .venv/installed
	$(BIN)/dbt build
	@echo "The release is in $(CENSUS_DIR)/release. Try:"
	@echo '  .venv/bin/census-weights query $(CENSUS_DIR) "from estimate_total(age >= 65)"'

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint models tests/dbt --processes 2

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
