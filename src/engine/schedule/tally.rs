//! The figures of a pass, for an output that asks for them with [`File::PASS_FIGURES`]. No stage
//! could supply them, since they are no function of its inputs.

use super::event::Outcome;
use crate::pipeline::model::Pipeline;
use crate::task::definition::Name;
use serde::Serialize;
use serde_json::json;
use sumflow_stage::File;

#[derive(Clone, Default, Serialize)]
struct Figures {
    ran: usize,
    cached: usize,
    failed: usize,
    seconds: f64,
}

/// The figures of each node.
pub(super) struct Tally(Vec<Figures>);

pub(super) fn is_wanted(file: &File) -> bool {
    str::from_utf8(&file.bytes).is_ok_and(|text| text.contains(File::PASS_FIGURES))
}

impl Tally {
    pub fn new(pipeline: &Pipeline) -> Self {
        Self(vec![Figures::default(); pipeline.nodes.len()])
    }

    pub fn count(&mut self, node: usize, outcome: &Outcome) {
        let figures = &mut self.0[node];
        match outcome {
            Outcome::Ran(_, time) => {
                figures.ran += 1;
                figures.seconds += time.as_secs_f64();
            }
            Outcome::Cached => figures.cached += 1,
            Outcome::Failed(_) => figures.failed += 1,
            Outcome::Skipped(_) | Outcome::Due(_) => {}
        }
    }

    /// Puts in the figures of the stages that share the problem of the file's `writer`.
    pub fn fill(&self, file: &mut File, writer: &Name, pipeline: &Pipeline, watch: bool) {
        if !is_wanted(file) {
            return;
        }
        let label = |node: usize| {
            let name = &pipeline.nodes[node].name;
            let own = name.problem.is_none() || name.problem == writer.problem;
            let label = if own { name.stage.clone() } else { name.to_string() };
            (own || writer.problem.is_none()).then_some(label)
        };
        let stages = pipeline.nodes.iter().enumerate().filter_map(|(at, node)| {
            let sources = node.wires.iter().flat_map(|wire| &wire.sources);
            let mut stage = json!(self.0[at]);
            stage["name"] = label(at)?.into();
            stage["inputs"] = sources.filter_map(|&source| label(source)).collect();
            Some(stage)
        });
        let figures = json!({"watch": watch, "stages": stages.collect::<Vec<_>>()});
        // So that no name can close a script element.
        let figures = figures.to_string().replace('<', "\\u003c");
        file.bytes =
            String::from_utf8_lossy(&file.bytes).replace(File::PASS_FIGURES, &figures).into();
    }
}
