PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# One more than the cores, since a test often waits for the disk, a lock or a shared warehouse.
WORKERS ?= $(shell $(PYTHON) -c 'import os; print(min(os.cpu_count() + 1, 4))')
PYTEST = $(BIN)/pytest --numprocesses $(WORKERS) --dist worksteal

COG = $(BIN)/cog -P -I tools -p "import generated, manual" $(shell grep -rlF '[[[cog' dbt_project.yml docs macros models)

.PHONY: install install-spark install-old-duckdb demo quick test generate docs lint bench

install: .venv/.installed

.venv/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 14) or sys.exit("Python 3.11 to 3.13 is needed; name one with PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) -e '.[dev]'
	touch $@

install-spark: install
	$(PIP_INSTALL) -e '.[spark]'

# As BI tools ship it, to test that they can open what we write.
install-old-duckdb: install
	test -d .venv/old-duckdb || $(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--no-warn-conflicts --target .venv/old-duckdb duckdb==1.1.3

demo: IN_DEMO := cd demo && ../$(BIN)/income-value
demo: install
	test -f demo/income_value.yml || $(BIN)/income-value init demo --sample --size 10000
	$(IN_DEMO) run --as-of 2025-10-31
	$(IN_DEMO) run --as-of 2025-11-30
	$(IN_DEMO) run --as-of 2025-12-31
	@echo "A carrier now sends December again, in cents. This run is meant to be held."
	$(IN_DEMO) run extras/alder_in_cents_2025-12-31.csv --as-of 2025-12-31; test $$? = 1
	$(IN_DEMO) reconcile
	$(IN_DEMO) status
	$(IN_DEMO) statements --household HH-0000002 --out documents
	$(IN_DEMO) statements --advisor ADV-00060 --out documents
	$(IN_DEMO) invoices --period 2025-Q4 --issue --distributor "Synthetic Larch Wealth" --out documents
	$(IN_DEMO) report --advisor ADV-00060 --out advisor.html
	@echo "Try: $(BIN)/income-value explain SYN-0000001 --project demo"
	@$(IN_DEMO) report --out report.html
	@echo "To explore it in a browser: $(BIN)/income-value serve --project demo"

test: install
	$(PYTEST)

# The mathematics, the main readers, the rules, and a run from end to end.
quick: install
	$(PYTEST) $(addprefix tests/python/, actuarial udfs \
		$(addprefix feeds/test_, mappings.py market.py pov.py tables.py) \
		$(addprefix cli/test_, explain.py help.py run.py) \
		$(addprefix models/test_, basis.py movements.py rejections.py reserve_rules.py tax_rules.py))

# Writes dbt's lists and the manual's tables from the catalogue.
generate: install
	$(COG) -r --verbosity 1

# The manual as a site. A broken link fails it.
docs: install
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict
	@echo "Open site/index.html"

lint: install docs
	$(COG) --check --check-fail-msg "Run make generate." --verbosity 1
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfluff lint
	$(BIN)/sqlfluff lint --templater jinja --disregard-sqlfluffignores benchmarks examples/*/models

bench: install
	$(PIP_INSTALL) -e '.[bench]'
	$(BIN)/python benchmarks/side_by_side.py
