//! Each way of installing in `docs/install.md`, from the page's own commands to a solved example.

use crate::support::{Output, Page, Project, repository};
use crate::target;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const ARCHIVE: &str = "From a release archive";
const CHECKOUT: &str = "From a checkout";
const GIT: &str = "From a git URL";
const FIRST_PROBLEM: &str = "A first problem";
const OLDER_CPUS: &str = "Older CPUs";
const OWN_FLINT: &str = "With your own FLINT";

fn page() -> Page {
    Page::open("docs/install.md")
}

/// A user with an empty home folder.
struct User {
    home: Project,
}

impl User {
    fn new() -> Self {
        Self { home: Project::new() }
    }

    /// A shell that has nothing of what Cargo gave this test, the flags for FLINT above all.
    fn shell(&self, folder: &Path) -> Command {
        let mut shell = self.home.shell(&self.home.path(".local/bin"));
        for name in env::vars_os().filter_map(|(name, _)| name.into_string().ok()) {
            let from_cargo = ["CARGO_PKG_", "CARGO_MANIFEST_", "CARGO_TARGET_DIR", "CONFIG_SITE"];
            if from_cargo.iter().any(|start| name.starts_with(start)) {
                shell.env_remove(name);
            }
        }
        for (name, default) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
            let real = env::var_os(name).map(PathBuf::from);
            shell.env(name, real.unwrap_or_else(|| env::home_dir().unwrap().join(default)));
        }
        shell.env("HOME", self.home.path("")).env("CARGO_INSTALL_ROOT", self.home.path(".local"));
        shell.env("LD_LIBRARY_PATH", self.home.path("flint/lib")).current_dir(folder);
        shell
    }

    /// Follows a section in the checkout.
    fn follows(&self, heading: &str) {
        page().section(heading).follow_with(|| self.shell(repository()));
    }

    /// The same, with a target folder that no other build uses.
    fn follows_apart(&self, heading: &str, folder: &str) {
        page().section(heading).follow_with(|| {
            let mut shell = self.shell(repository());
            shell.env("CARGO_TARGET_DIR", target().join(folder));
            shell
        });
    }

    fn runs(&self, command: &str) -> Output {
        Output::of(self.shell(&self.home.path("")).args(["-c", command]))
    }

    /// Solves the first problem in an empty folder, with what was installed.
    fn starts(&self) {
        let installed = self.home.path(".local/bin/sumflow");
        self.runs("command -v sumflow").exits(0).prints(installed.to_str().unwrap());
        let empty = Project::new();
        page().section(FIRST_PROBLEM).follow_with(|| self.shell(&empty.path("")));
    }
}

#[test]
fn every_section_with_commands_has_a_test() {
    let page = page();
    let sections = page.sections().filter(|section| !section.1.commands().is_empty());
    let headings: Vec<_> = sections.map(|section| section.0).collect();
    assert_eq!(headings, [ARCHIVE, CHECKOUT, GIT, FIRST_PROBLEM, OLDER_CPUS, OWN_FLINT]);
}

/// One test, since both work in the checkout's own target folder.
#[test]
#[ignore = "builds sumflow"]
fn from_an_archive_and_from_a_checkout() {
    for heading in [ARCHIVE, CHECKOUT] {
        let user = User::new();
        user.follows(heading);
        user.starts();
        assert!(user.home.has(".local/share/man/man1/sumflow-solve.1"), "{heading}");
        assert!(user.home.has(".local/share/bash-completion/completions/sumflow"), "{heading}");
    }
}

#[test]
#[ignore = "builds FLINT"]
fn from_a_git_url() {
    let user = User::new();
    // Cargo would reuse our crates from an earlier commit (rust-lang/cargo#13259). FLINT may stay.
    let fingerprints = target().join("from-git/release/.fingerprint");
    user.runs(&format!("rm -rf '{}'/sumflow-*", fingerprints.display())).exits(0);
    user.follows_apart(GIT, "from-git");
    user.starts();
}

#[test]
#[ignore = "builds FLINT"]
#[cfg(target_arch = "x86_64")]
fn for_a_cpu_without_avx() {
    let user = User::new();
    user.follows(OLDER_CPUS);
    let archive = repository().join("target/x86-64/dist/sumflow-*-linux-x86-64.tar.gz");
    let unpack = "mkdir .local && tar -C .local --strip-components=1 -xzf";
    user.runs(&format!("{unpack} {}", archive.display())).exits(0);
    user.starts();

    // Workers would leave the emulator, and `simplify` starts none.
    let emulated = |program: &str| {
        let expression = "Sum[S[1,k]/((k^2 + 1)*(2*k + 1)), {k,1,n}]*S[2,n+1]";
        user.runs(&format!("qemu-x86_64 -cpu qemu64 '{program}' simplify '{expression}'"))
    };
    emulated(".local/bin/sumflow").exits(0).prints("Sum[");
    if is_x86_feature_detected!("avx2") && env::var_os("SUMFLOW_MARCH").is_none() {
        emulated(env!("CARGO_BIN_EXE_sumflow")).exits(1).says("built for CPUs with AVX2");
    }
}

#[test]
#[ignore = "builds sumflow"]
fn with_a_flint_of_the_users_own() {
    let user = User::new();
    install_shared_flint(&user);
    user.follows_apart(OWN_FLINT, "own-flint");
    user.starts();
    fs::remove_file(user.home.path("flint/lib/libflint.so")).unwrap();
    user.runs("sumflow --version").exits(127).says("libflint.so");
}

/// Makes a shared library in `~/flint` of the FLINT that this build compiled.
fn install_shared_flint(user: &User) {
    let builds = fs::read_dir(target().join("release/build")).unwrap();
    let mut outputs = builds.map(|entry| entry.unwrap().path().join("out"));
    let built = outputs.find(|out| out.join("lib/libflint.a").exists()).unwrap();
    let description = fs::read_to_string(built.join("lib/pkgconfig/flint.pc")).unwrap();
    let (_, after_prefix) = description.split_once('\n').unwrap();
    let description = format!("prefix=${{pcfiledir}}/../..\n{after_prefix}");
    user.home.write("flint/lib/pkgconfig/flint.pc", description);
    symlink(built.join("include"), user.home.path("flint/include")).unwrap();
    symlink(built.join("lib/libflint.a"), user.home.path("libflint.a")).unwrap();
    let objects = "-Wl,--whole-archive libflint.a -Wl,--no-whole-archive";
    user.runs(&format!("cc -shared -o flint/lib/libflint.so {objects} -lmpfr -lgmp -lm")).exits(0);
}
