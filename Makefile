# Every target installs what it needs. ARGS goes to the program: make run ARGS="--port 9000"
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check
COMPILE := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 \
	--custom-compile-command "make pin" pyproject.toml
PYTEST := $(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder
# `make pin` checks that the pins have wheels for each of these, so that no user needs a compiler.
PYTHONS := 3.11 3.12 3.13 3.14 3.15
PLATFORMS := x86_64-manylinux_2_28 aarch64-manylinux_2_28 x86_64-pc-windows-msvc aarch64-apple-darwin

# Packages are installed without bytecode. If Python may not write it either, each process that a
# test starts compiles them anew.
unexport PYTHONDONTWRITEBYTECODE

RUNTIME := $(VENV)/runtime.stamp
TOOLS := $(VENV)/tools.stamp
NODE_TOOLS := tools/node/node_modules/tools.stamp
NPM := npm --prefix tools/node

# A benchmark is a module of benchmarks/ that can be run. Pick some with BENCHMARKS="a b".
BENCHMARKS ?= $(basename $(notdir $(shell grep -l '^if __name__' benchmarks/*.py)))

.PHONY: help run test test-all lint format scripts hulls examples bench pictures image pin chromium browsers programs

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /make \1: /p' Makefile

run: $(RUNTIME) ## Start the dashboard
	$(BIN)/python app.py $(ARGS)

test: chromium ## Test the library, the server, and every view in Chromium
	$(PYTEST) -m "not thorough" $(ARGS)

test-all: chromium browsers programs ## Run those and the thorough tests, as in other browsers
	$(PYTEST) $(ARGS)

lint: $(TOOLS) $(NODE_TOOLS) ## Check style, types and imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(NPM) run --silent lint

format: $(TOOLS) $(NODE_TOOLS) ## Format the Python, the scripts and the style sheets
	$(BIN)/ruff format .
	$(NPM) run --silent format

scripts: $(NODE_TOOLS) ## Bundle the page's modules again, after an edit
	$(NPM) run --silent build

hulls: $(RUNTIME) ## Compute the six shipped hulls again
	$(BIN)/python -m infodyn.optima.regenerate $(ARGS)

examples: $(RUNTIME) ## Solve the examples of Design again, for the single file
	$(BIN)/python -m infodyn.dashboard.design_examples

bench: chromium ## Run the benchmarks
	set -e; for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name; done

pictures: chromium ## Make the manual's pictures again
	$(BIN)/python -m tools.pictures

image: $(TOOLS) ## Build the Dockerfile with buildah and run it; ARGS=--stand-in needs no registry
	$(BIN)/python -m tests.deployment.real_image $(ARGS)

pin: | $(BIN)/python ## Pin the dependencies of pyproject.toml; ARGS=--upgrade moves old pins
	$(INSTALL) uv
	$(COMPILE) --output-file requirements.txt $(ARGS)
	$(COMPILE) --group dev --constraints requirements.txt --output-file tools/requirements-dev.txt $(ARGS)
	set -e; for python in $(PYTHONS); do for platform in $(PLATFORMS); do \
		MACOSX_DEPLOYMENT_TARGET=14.0 $(BIN)/uv pip compile --quiet --only-binary :all: \
			--python-version $$python --python-platform $$platform requirements.txt >/dev/null; \
	done; done

chromium: $(TOOLS)
	$(BIN)/python -m tools.chromium

browsers: $(TOOLS)
	$(BIN)/python -m tests.support.engine_install

programs: $(TOOLS)
	$(BIN)/python -m tools.programs

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "infodyn needs Python 3.11 or later; name one with PYTHON=..." >&2; exit 1; }
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(RUNTIME): requirements.txt pyproject.toml | $(BIN)/python
	@echo "Installing requirements.txt"
	@$(INSTALL) --only-binary :all: --requirement requirements.txt || { printf '%s\n' >&2 \
		"The pinned packages could not be installed for $$($(BIN)/python --version)." \
		"They have wheels for Python $(firstword $(PYTHONS)) to $(lastword $(PYTHONS)). With one of those, check the network and pip's message above." \
		"With another, delete $(VENV) and name one, as in: make run PYTHON=python$(lastword $(PYTHONS))" \
		"Or let pip choose other versions: $(BIN)/python -m pip install . && $(BIN)/infodyn"; exit 1; }
	$(INSTALL) --no-deps --editable .
	@touch $@

$(TOOLS): tools/requirements-dev.txt $(RUNTIME)
	$(INSTALL) --requirement tools/requirements-dev.txt
	@touch $@

$(NODE_TOOLS): tools/node/package.json tools/node/package-lock.json
	@command -v npm >/dev/null || \
		{ echo "Bundling and checking the page needs npm; install Node.js 20.19 or later." >&2; exit 1; }
	$(NPM) ci --no-audit --no-fund
	@touch $@
