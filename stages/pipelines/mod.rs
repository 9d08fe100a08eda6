//! The text of the pipelines that commands run, or write for the user to edit.

mod moments;
mod standard;

pub use moments::{MomentsSource, guess_pipeline};
pub use standard::{Request, Tactic, standard_pipeline};

const VALUES: &str = r#"
[stages.values]
inputs = { problem = "read" }
"#;

/// The pipeline that `inspect` runs. An empty name is guessed.
pub fn inspect_pipeline(file: &str, variable: &str, regulator: &str, json: bool) -> String {
    let [file, variable, regulator] = [file, variable, regulator].map(quote);
    let options =
        format!("file = {file}, variable = {variable}, regulator = {regulator}, json = {json}");
    format!("[stages.inspect]\noptions = {{ {options} }}\nwrite = \"out/inspect.txt\"\n")
}

/// The pipeline that `numeric` runs.
pub fn numeric_pipeline(options: &crate::NumericOptions) -> String {
    let [file, at, points] =
        [&*options.file.to_string_lossy(), &options.at, &options.points].map(quote);
    let (digits, format) = (options.digits, serde_json::json!(options.format));
    let steps = options.steps.map(|steps| format!("steps = {steps}\n")).unwrap_or_default();
    let set =
        options.set.iter().map(|(name, value)| format!("set.{} = {}\n", quote(name), quote(value)));
    format!(
        "[stages.numeric]\nwrite = \"out/numbers\"\n[stages.numeric.options]\nfile = {file}\nat = {at}\n\
         points = {points}\ndigits = {digits}\nformat = {format}\n{steps}{}",
        String::from_iter(set)
    )
}

/// The [`standard_pipeline`], with a summary in place of a result of more than `bytes`.
pub fn summarizing_pipeline(problem: &str, request: &Request, bytes: usize) -> String {
    let options = format!("{{ summary_above = {bytes}, format =");
    let pipeline = standard_pipeline(problem, request);
    let (before, after) = pipeline.rsplit_once("{ format =").expect("the report has a format");
    [before, &options, after].concat()
}

/// `text` as a string of a pipeline file, in which `${` would start a parameter.
fn quote(text: &str) -> String {
    serde_json::Value::from(text.replace("${", "$${")).to_string()
}

/// The stage `read`. Only a problem with equations has a general solution.
fn reading(file: &str, source: MomentsSource, general: bool) -> String {
    let general = if general { ", general = true" } else { "" };
    let (stage, options) = match source {
        MomentsSource::Equations => ("", format!("file = {}{general}", quote(file))),
        MomentsSource::Given => (moments::READ, format!("file = {}", quote(file))),
        MomentsSource::Values { start, step, order } => {
            let text = moments::problem_file(file, start, step, order);
            (
                moments::READ,
                format!("file = {}, text = {}", quote(&format!("{file}.toml")), quote(&text)),
            )
        }
    };
    format!("[stages.read]\n{stage}options = {{ {options} }}\n")
}
