# FLINT is compiled once for each Cargo profile, so every target uses the release profile.
SUMFLOW := $(or $(CARGO_TARGET_DIR),target)/release/sumflow

.PHONY: demo build test lint

demo: build
	$(SUMFLOW) solve pipelines/box/problem.toml

build:
	@.ci/setup build
	cargo build --release --locked

test: build
	@.ci/setup test
	cargo test --release --locked --workspace

lint:
	@.ci/setup build lint
	cargo fmt --all --check
	cargo clippy --release --locked --workspace --all-targets -- -D warnings
