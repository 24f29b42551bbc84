# make                       the simulated demo
# make public                the real study
# make CONFIG=my-lab.yaml    a study of your own
# ARGS passes more to Snakemake, as in ARGS="--config data_dir=/data/eeg".

PYTHON ?= python3
BIN := .venv/bin
RUN = $(BIN)/bci-classics run --cores all
INSTALL = $(BIN)/python -m pip install --quiet --no-deps --no-compile
# pip would use one core, and compile the packages' own tests too. A file that fails is one that nothing imports.
COMPILE = $(BIN)/python -W ignore -m compileall -qq -j0 -x /tests/ .venv/lib || true

.PHONY: all public verify reference calibrate docs install test lint test-slurm benchmark benchmark-workflow

all: install
	$(RUN) $(if $(CONFIG),--configfile "$(CONFIG)") $(ARGS)

public: install
	$(RUN) --configfile config/public.yaml $(ARGS)

verify reference: install
	$(RUN) --configfile config/public.yaml $@ $(ARGS)

calibrate: install
	$(BIN)/bci-classics calibrate $(ARGS)

docs: install
	$(BIN)/python -m bci_classics.report.manual

test: .venv/dev-installed
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

test-slurm: .venv/dev-installed .venv/slurm/installed
	PYTHONPATH="$(CURDIR)/.venv/slurm" $(BIN)/pytest -m slurm tests/workflow/test_slurm.py

benchmark: .venv/dev-installed
	$(BIN)/python -m benchmarks.methods $(ARGS)

benchmark-workflow: .venv/dev-installed
	$(BIN)/python -m benchmarks.workflow $(ARGS)

install: .venv/installed

# Each mark is written last, so an install that was cut short is made again.
.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --requirement requirements.lock --editable .
	@$(COMPILE)
	touch $@

.venv/dev-installed: requirements-dev.lock .venv/installed
	$(INSTALL) --requirement requirements-dev.lock
	@$(COMPILE)
	touch $@

.venv/slurm/installed: requirements-slurm.lock .venv/installed
	$(INSTALL) --upgrade --requirement $< --target $(@D)
	touch $@
