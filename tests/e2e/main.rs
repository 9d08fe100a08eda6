//! Tests of the real executable, a file for each behaviour.

#[allow(dead_code, reason = "the other test program uses the rest")]
#[path = "../support/mod.rs"]
mod support;

mod engine;
mod expressions;
mod finishing;
mod inputs;
mod inspect;
mod install;
mod interlacings;
mod layout;
mod manual;
mod numbers;
mod ordinary;
mod outputs;
mod proofs;
mod solving;
mod terminal;
