PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint install cluster-test

run: .venv/.installed  ## optimise the built-in mine; ARGS="..." passes flags on
	$(BIN)/pitwolf run $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/.installed

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch .venv/.installed $@

$(BIN)/pip:
	$(PYTHON) -m venv .venv
