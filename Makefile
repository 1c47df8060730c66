PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: install install-spark demo test lint bench

install: .venv/.installed

.venv/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed; name one with PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) -e '.[dev]'
	touch $@

install-spark: install
	$(PIP_INSTALL) -e '.[spark]'

demo: install
	$(BIN)/income-value sample --size 10000 --as-of 2026-01-31 --months 4 --out demo
	for day in 2025-10-31 2025-11-30 2025-12-31 2026-01-31; do \
		$(BIN)/income-value run demo/book_$$day.csv --as-of $$day --warehouse demo.duckdb \
			--curve demo/illustrative_curves.csv --cpi-rate 2.5 \
			--with statements --with cash-flows --with shocks || exit; \
	done
	@echo "Try: $(BIN)/income-value explain SYN-0000001 --warehouse demo.duckdb"
	@$(BIN)/income-value report --warehouse demo.duckdb --out demo/report.html

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfluff lint
	$(BIN)/sqlfluff lint --templater jinja --disregard-sqlfluffignores benchmarks examples/*/models

bench: install
	$(PIP_INSTALL) -e '.[bench]'
	$(BIN)/python benchmarks/side_by_side.py
