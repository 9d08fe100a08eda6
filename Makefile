# FLINT is compiled once for each Cargo profile, so every target uses the release profile.
TARGET := $(or $(CARGO_TARGET_DIR),target)
SUMFLOW := $(TARGET)/release/sumflow

.PHONY: bench demo build test test-browser test-latex test-slurm lint dist test-dist test-install

demo: build
	$(SUMFLOW) solve pipelines/box/problem.toml

build:
	@.ci/setup build
	cargo build --release --locked

test: build
	@.ci/setup test
	cargo test --release --locked --workspace

test-browser: build
	@.ci/setup browser
	cargo test --release --locked --workspace --test e2e -- --ignored chromium

test-latex: build
	@.ci/setup latex
	cargo test --release --locked --workspace --test e2e -- --ignored latex_sets

# Cargo starts the test executable through with-cluster, which starts and stops Slurm around it.
test-slurm: build
	@.ci/setup slurm
	tests/slurm/unpack "$(TARGET)/slurm"
	cargo test --release --locked --workspace --test e2e \
	    --config "target.'cfg(unix)'.runner = ['tests/slurm/with-cluster', '$(TARGET)/slurm']" \
	    -- --ignored --test-threads 4 slurm::real

# The peers are those that PYTHON can import; SECTIONS picks some of the tables.
PYTHON ?= python3
DATA ?= ../shared
bench: build
	$(PYTHON) -B tests/benchmarks/run.py --bin $(SUMFLOW) --data $(DATA) $(if $(EARLIER),--earlier $(EARLIER)) $(SECTIONS)

dist: build
	@.ci/setup dist
	@.ci/dist "$(TARGET)"

test-dist: build
	@.ci/setup dist
	archive=$$(.ci/dist "$(TARGET)") && tests/archive "$$archive"

# Compiles FLINT twice more, in folders that are kept. The builds from git take the last commit.
test-install: build
	@.ci/setup dist install
	cargo test --release --locked --workspace --test building -- --ignored

lint:
	@.ci/setup build lint
	cargo fmt --all --check
	cargo clippy --release --locked --workspace --all-targets -- -D warnings
	mypy --strict --ignore-missing-imports --cache-dir "$(TARGET)/mypy" tests/benchmarks
