//! Toy stages. A system is a text with a line for each part: its name, a number, and the names of
//! the parts that it depends on.

use serde::{Deserialize, Serialize};
use sumflow_stage::{Artifact, Below, Context, Error, File, Part, Parts, Registry, Result, Stage};

#[derive(Serialize, Deserialize)]
struct Number(i64);

impl Artifact for Number {
    const TYPE: &str = "number";

    fn show(&self) -> String {
        self.0.to_string()
    }
}

#[derive(Serialize, Deserialize)]
struct Factor {
    factor: i64,
}

impl Default for Factor {
    fn default() -> Self {
        Self { factor: 2 }
    }
}

macro_rules! stage {
    ($type:ident $name:literal $ports:tt, $inputs:ty, $options:ty => $output:ty, $run:expr) => {
        struct $type;

        impl Stage for $type {
            const NAME: &str = $name;
            const SUMMARY: &str = "A toy";
            const INPUTS: &[&str] = &$ports;
            type Inputs = $inputs;
            type Options = $options;
            type Output = $output;

            fn run(inputs: $inputs, options: $options, _: &mut Context) -> Result<$output> {
                let run: fn($inputs, $options) -> Result<$output> = $run;
                run(inputs, options)
            }
        }
    };
}

stage!(Split "split" ["text"], File, () => Parts<Number>, |text, ()| {
    let part = |line: &str| {
        let words: Vec<String> = line.split(' ').map(String::from).collect();
        let value = Number(words[1].parse().map_err(Error::bad_input)?);
        Ok(Part { name: words[0].clone(), depends_on: words[2..].to_vec(), value })
    };
    text.show().lines().map(part).collect::<Result<_>>().map(Parts)
});

stage!(Scale "scale" ["number"], Number, Factor => Number, |number, options| {
    let product = number.0.checked_mul(options.factor);
    product.map(Number).ok_or(Error::undecided("too large"))
});

stage!(Add "add" ["left", "right"], (Number, Option<Number>), () => Number, |(left, right), ()| {
    Ok(Number(left.0 + right.map_or(0, |right| right.0)))
});

stage!(Solve "solve" ["own", "below"], (Number, Below<Number>), () => Number, |(own, below), ()| {
    Ok(Number(own.0 + below.0.iter().map(|part| part.value.0).sum::<i64>()))
});

stage!(Reverse "reverse" ["all"], Parts<Number>, () => Parts<Number>, |all, ()| {
    Ok(Parts(all.0.into_iter().rev().collect()))
});

stage!(Count "count" ["all"], Parts<Number>, () => Number, |all, ()| Ok(Number(all.0.len() as i64)));

stage!(List "list" ["all"], Parts<Number>, () => File, |all, ()| {
    let entries: Vec<_> = all.0.iter().map(|p| format!("{}={}", p.name, p.value.0)).collect();
    let negative = all.0.iter().any(|part| part.value.0 < 0);
    Ok(File::with_exit_code(entries.join(" "), if negative { 3 } else { 0 }))
});

pub fn registry(fingerprint: &'static str) -> Registry {
    let registry = Registry::new(fingerprint, || {}).with::<Split>().with::<Scale>().with::<Add>();
    registry.with::<Solve>().with::<Reverse>().with::<Count>().with::<List>()
}
