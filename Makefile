# Every target works alone: it first creates .venv from the lock if need be.

PYTHON ?= $(shell command -v python3.11 >/dev/null && echo python3.11 || echo python3)
VENV ?= .venv
BIN := $(VENV)/bin
# An environment holds its checkout's path, so a moved or copied checkout makes its own.
READY := $(VENV)/.installed-$(firstword $(shell pwd -P | cksum))
MOVED = $(and $(wildcard $(VENV)/.installed*),$(shell grep -LsF "$(abspath $(VENV))" $(BIN)/pip))

FRACDENGUE_DATA ?= $(shell cd ../shared/data 2>/dev/null && pwd)
export FRACDENGUE_DATA

.PHONY: reproduce test test-lowest san-juan bench docs baselines lint

# ARGS goes to the command: make reproduce ARGS="--quick tang"
reproduce: $(READY)
	$(BIN)/python -m fracdengue reproduce $(ARGS)

test: $(READY)
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup --mpl $(ARGS)

# The same tests, with each dependency at its lower bound. They do not use the extra `slurm`.
test-lowest: $(READY)
	$(PYTHON) -m venv --clear $(VENV)/lowest
	$(VENV)/lowest/bin/python -m pip install --quiet --compile --editable ".[dev]" \
		$$($(BIN)/python -m tests.lowest)
	$(VENV)/lowest/bin/python -m pytest --numprocesses 2 --dist loadgroup $(ARGS)

# Put the San Juan file in the cache, or fail.
san-juan: $(READY)
	$(BIN)/python -c 'from fracdengue.pipeline.san_juan_file import obtain; exit(not obtain())'

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

docs: $(READY)
	$(BIN)/python -m fracdengue reproduce docs $(ARGS)

baselines: $(READY)
	mkdir -p .baseline_cache
	cd .baseline_cache && $(abspath $(BIN))/python -m fracdengue reproduce --quick
	$(BIN)/python -m tests.regression .baseline_cache --refresh
	$(BIN)/python -m pytest tests/report/test_images.py --mpl-generate-path=tests/baselines/images

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/lint-imports

# pip compiles the libraries' bytecode, and compileall ours: without it every job starts slowly
# wherever PYTHONDONTWRITEBYTECODE is set.
$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 is needed. Name it: make PYTHON=/path/to/python3.11" >&2; exit 2; }
	$(PYTHON) -m venv $(if $(MOVED),--clear) $(VENV)
	@echo "Installing the pinned packages into $(VENV). This takes a few minutes, once."
	$(BIN)/python -m pip install --quiet --require-hashes --no-deps --compile -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q src
	touch $@
