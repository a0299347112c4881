PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint install cluster-test benchmark

run: .venv/.installed  ## optimise the built-in mine; ARGS="..." passes flags on
	$(BIN)/pitwolf run $(ARGS)

# In the files' own order, or the few slow tests of installing would start last, and run alone.
test: .venv/.installed-dev
	$(BIN)/python -m tests.compile
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder $(ARGS)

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

cluster-test: .venv/.installed-dev  ## needs root, iproute2, openssh-server and rsync
	$(BIN)/python -m tests.cluster.on_test_hosts

.venv/.installed-benchmark: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[benchmark]"
	@touch .venv/.installed $@

BENCHMARKS := start_up peers simulator equal_time default_run bad_shifts more_compute long_run many_islands large_mine size_limits zdt pymoo_suites large_problems fragile faults paper

benchmark: .venv/.installed-benchmark  ## some hours; NORTH_PIT=path adds OpenMines' north_pit_mine.json
	for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name || exit; done
	$(BIN)/python -m benchmarks.mines working-pit cumcm-2003b $(NORTH_PIT)
	$(BIN)/python -m benchmarks.mines --random cost
	$(BIN)/python -m benchmarks.mines --random cost --working
	$(if $(NORTH_PIT),PATH="$(CURDIR)/$(BIN):$$PATH" benchmarks/openmines.sh $(NORTH_PIT))
