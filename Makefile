# Every target installs what it needs. ARGS goes to the program: make run ARGS="--port 9000"
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check
COMPILE := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 \
	--custom-compile-command "make pin" pyproject.toml

RUNTIME := $(VENV)/runtime.stamp
TOOLS := $(VENV)/tools.stamp
ESLINT := node_modules/eslint.stamp

# A benchmark is a module of benchmarks/ that can be run. Pick some with BENCHMARKS="a b".
BENCHMARKS ?= $(basename $(notdir $(shell grep -l '^if __name__' benchmarks/*.py)))

.PHONY: help run test lint hulls bench pin chromium programs

help: ## List the targets
	@sed -n 's/^\([a-z]*\):.*## /make \1: /p' Makefile

run: $(RUNTIME) ## Start the dashboard
	$(BIN)/python -m infodyn serve $(ARGS)

test: chromium programs ## Run every test, those in the browser too
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(TOOLS) $(ESLINT) ## Check style, types and imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npm run --silent lint

hulls: $(RUNTIME) ## Compute the six shipped hulls again
	$(BIN)/python -m infodyn.optima.regenerate $(ARGS)

bench: chromium ## Run the benchmarks
	set -e; for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name; done

pin: | $(BIN)/python ## Pin the dependencies of pyproject.toml; ARGS=--upgrade moves old pins
	$(INSTALL) uv
	$(COMPILE) --output-file requirements.txt $(ARGS)
	$(COMPILE) --group dev --constraints requirements.txt --output-file requirements-dev.txt $(ARGS)

chromium: $(TOOLS)
	$(BIN)/python -m tests.chromium

programs: $(TOOLS)
	$(BIN)/python -m tests.programs

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "infodyn needs Python 3.11 or later; name one with PYTHON=..." >&2; exit 1; }
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(RUNTIME): requirements.txt pyproject.toml | $(BIN)/python
	$(INSTALL) --requirement requirements.txt
	$(INSTALL) --no-deps --editable .
	@touch $@

$(TOOLS): requirements-dev.txt $(RUNTIME)
	$(INSTALL) --requirement requirements-dev.txt
	@touch $@

$(ESLINT): package.json package-lock.json
	@command -v npm >/dev/null || \
		{ echo "ESLint needs npm; install Node.js 20.19 or later." >&2; exit 1; }
	npm ci --no-audit --no-fund
	@touch $@
