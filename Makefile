# `make run` and `make test` set up all they need in a virtual environment, on passagemath.

PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

CYTHON := $(shell find sage_cpg -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
HEADERS := $(shell find sage_cpg -name '*.h')
DOCTESTED := sage_cpg README.rst $(wildcard doc/*.rst)

.PHONY: run test test-slow test-sagemath lint clean

run: $(VENV)/installed
	$(BIN)/python -c "import sage_cpg; from sage.all__sagemath_graphs import graphs; \
	S = graphs.CyclePermutationGraphs(20); print(f'{S}: {S.cardinality()}'); print(repr(S.first()))"
	$(BIN)/sage-cpg generate 26 > /dev/null

test: $(VENV)/installed
	$(BIN)/pytest
	$(BIN)/sage -t --environment=sage.all__sagemath_graphs --force-lib $(DOCTESTED)

test-slow: $(VENV)/installed
	$(BIN)/pytest -m slow

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/cython-lint $(CYTHON)
	$(BIN)/mypy

$(VENV)/installed: pyproject.toml setup.py $(CYTHON) $(HEADERS)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --editable ".[passagemath,cluster,test,lint]"
	touch $@

# The same tests on a full Sage from Debian (apt-get install sagemath python3-venv python3-dev).
# PYTHONSAFEPATH makes them import what was installed, not the checkout.
SYSTEM_PYTHON ?= /usr/bin/python3
SYSTEM_VENV := $(abspath .venv-sagemath)

test-sagemath: export PATH := $(SYSTEM_VENV)/bin:$(dir $(SYSTEM_PYTHON)):$(PATH)
test-sagemath: export PYTHONSAFEPATH := 1
test-sagemath:
	$(SYSTEM_PYTHON) -m venv --system-site-packages $(SYSTEM_VENV)
	$(SYSTEM_VENV)/bin/pip install ".[sagemath,test]"
	$(SYSTEM_VENV)/bin/python $(dir $(SYSTEM_PYTHON))sage-runtests --force-lib $(DOCTESTED)
	$(SYSTEM_VENV)/bin/python -m pytest

clean:
	rm -rf $(VENV) $(SYSTEM_VENV) build dist *.egg-info
	find sage_cpg -name '*.so' -delete
