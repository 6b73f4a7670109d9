PYTHON ?= python3
BIN := .venv/bin

.PHONY: manual test lint benchmark system

manual: .venv/installed system
	$(BIN)/manualgen build ship_inputs/bulk-carrier ship_inputs/coaster -o output

test: .venv/installed system
	$(BIN)/pytest -n auto

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/installed system
	$(BIN)/python benchmarks/run.py

system: .venv/installed
	@sh scripts/install-pango.sh $(BIN)/python

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	@$(PYTHON) -m venv .venv || { echo "On Debian and Ubuntu, install the package python3-venv."; exit 1; }
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@
