//! What users of FLINT have been hurt by: aborts, threads, and builds tied to one CPU.

use std::panic::catch_unwind;
use std::process::Command;
use sumflow_algebra::{Fraction, Integer, Poly, Rational, Var};

/// An abort would end this whole test program.
#[test]
fn a_broken_precondition_never_reaches_flint() {
    let (one, zero) = (Integer::from(1), Integer::from(0));
    assert!(Rational::new(&one, &zero).is_none() && Fraction::zero().inverse().is_none());
    assert!(Fraction::var(Var::X).pow(-1).at(Var::X, 0).is_none());
    assert!(Poly::zero().factor().is_empty() && Fraction::zero().factor().1.is_empty());
    assert!(catch_unwind(|| one.div_floor(&zero)).is_err());
    assert!(catch_unwind(|| one.residue(0)).is_err());
    assert!(catch_unwind(|| Poly::one().div_rem(&Poly::zero())).is_err());
    assert!(catch_unwind(|| Poly::one().div_series(&Poly::linear(0.into()), 3)).is_err());
}

/// Integers above 2^62 come from a pool of the thread that made them.
#[test]
fn large_integers_outlive_their_thread_and_are_freed_by_another() {
    let large = |i: i64| Fraction::from(3).pow(50) * Fraction::from(i);
    for _ in 0..20 {
        let makers =
            [(); 4].map(|()| std::thread::spawn(move || (0..2000).map(large).collect::<Vec<_>>()));
        let adders = makers.map(|maker| {
            let numbers = maker.join().unwrap();
            std::thread::spawn(move || numbers.into_iter().sum::<Fraction>())
        });
        for adder in adders {
            assert_eq!(adder.join().unwrap(), large(1999 * 1000));
        }
    }
}

/// The platform and the flags that FLINT gets on a machine, after these lines of shell.
fn settings(machine: &str, before: &str) -> String {
    let script = format!(
        "uname() {{ echo {machine}; }}; unset SUMFLOW_MARCH; {before}
        . \"$0\"; echo $ac_cv_build $CFLAGS"
    );
    let site = concat!(env!("CARGO_MANIFEST_DIR"), "/../../.cargo/flint.site");
    String::from_utf8(Command::new("sh").args(["-c", &script, site]).output().unwrap().stdout)
        .unwrap()
}

#[test]
fn the_build_is_position_independent_and_for_no_particular_cpu() {
    let flags = settings("Linux x86_64", "SUMFLOW_MARCH=x86-64");
    assert_eq!(flags, "x86_64-pc-linux-gnu -O2 -fPIC -march=x86-64\n");
    assert_eq!(settings("Linux aarch64", ""), "-O2 -fPIC\n");
}

#[test]
fn on_a_mac_the_libraries_are_homebrews() {
    let brew =
        "brew() { echo /brew; }; unset CPPFLAGS LDFLAGS; trap 'echo $CPPFLAGS $LDFLAGS' EXIT";
    assert_eq!(settings("Darwin arm64", brew), "-O2 -fPIC\n-I/brew/include -L/brew/lib\n");
    assert_eq!(settings("Linux aarch64", brew), "-O2 -fPIC\n\n");
}

#[test]
fn a_compiler_gets_only_the_flags_that_it_knows() {
    let refusing = |pattern: &str| {
        let compiler = format!("old() {{ case $1 in {pattern}) false;; esac; }}; CC=old");
        settings("Linux x86_64", &format!("grep() {{ true; }}; {compiler}"))
    };
    assert!(refusing("nothing").ends_with("-fPIC -march=x86-64-v3\n"));
    assert!(refusing("-march=*").ends_with("-fPIC -mavx2 -mfma -mbmi -mbmi2\n"));
    assert!(refusing("-m*").ends_with("-fPIC\n"));
}
