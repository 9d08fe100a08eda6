//! The references between stages: what they mean, their types, and their order.

use super::tables::declare::Stage;
use super::tables::document::{Checked, Fault, Word};
use super::tables::problems::{Problem, Problems, for_problem};
use crate::support::order::sort_topologically;
use crate::task::definition::Name;
use serde_json::Value;
use std::collections::HashMap;
use sumflow_stage::Port;

/// Whose output `stage`, `stage@uses`, `stage@all` or `stage@problem` means.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Own,
    Uses,
    All,
    Problem(usize),
}

pub(super) struct Reference<'a> {
    stage: usize,
    scope: Scope,
    pub word: &'a Word,
}

/// A stage, and its problem if it has one.
pub(super) type Instance = (usize, Option<usize>);

pub(super) struct Graph<'a> {
    pub stages: &'a [Stage],
    pub problems: &'a Problems,
    /// For each stage, for each input.
    pub references: Vec<Vec<Vec<Reference<'a>>>>,
    per_problem: Vec<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(stages: &'a [Stage], problems: &'a Problems) -> Checked<Self> {
        let mut graph = Self { stages, problems, references: Vec::new(), per_problem: Vec::new() };
        for stage in stages {
            let inputs = stage.signature.inputs.iter().zip(&stage.inputs);
            let inputs = inputs
                .map(|(port, words)| words.iter().map(|w| graph.reference(port, w)).collect());
            graph.references.push(inputs.collect::<Checked<_>>()?);
            let blank = Problem { name: String::new(), file: String::new(), uses: Vec::new() };
            let write = stage.write.as_ref().map(|path| path.text.as_str());
            let texts = Value::from_iter([stage.options.clone(), write.into()]);
            graph.per_problem.push(for_problem(&texts, Some(&blank)) != texts);
        }
        // Whatever takes an input from a stage that runs for each problem does so too.
        while let Some(stage) = (0..stages.len()).find(|&stage| {
            let own = |r: &Reference| r.scope == Scope::Own && graph.per_problem[r.stage];
            let mut references = graph.references[stage].iter().flatten();
            !graph.per_problem[stage] && references.any(|r| own(r) || r.scope == Scope::Uses)
        }) {
            graph.per_problem[stage] = true;
        }
        let mut references = graph.references.iter().flatten().flatten();
        if let Some(shared) =
            references.find(|r| r.scope != Scope::Own && !graph.per_problem[r.stage])
        {
            return Err(shared
                .word
                .fault("this stage does not run for each problem; drop the `@`"));
        }
        Ok(graph)
    }

    fn reference(&self, port: &Port, word: &'a Word) -> Checked<Reference<'a>> {
        let piece = |text: &str| Word { text: text.into(), span: word.span.clone() };
        let (stage, scope) = match word.text.split_once('@') {
            None => (word.text.as_str(), Scope::Own),
            Some(_) if !self.problems.declared => {
                return Err(word.fault("`@` needs a table [problems]"));
            }
            Some((stage, "uses")) => (stage, Scope::Uses),
            Some((stage, "all")) => (stage, Scope::All),
            Some((stage, name)) => (stage, Scope::Problem(self.problems.named(&piece(name))?)),
        };
        let stage =
            piece(stage).among("stage", self.stages.iter().map(|s| s.name.text.as_str()))?;
        // An empty type is a command's, which takes any, or that of a plugin that did not load.
        let (wanted, given) = (&port.artifact, &self.stages[stage].signature.output);
        if !wanted.is_empty() && !given.is_empty() && wanted != given {
            let fitting = self.stages.iter().filter(|s| s.signature.output == *wanted);
            let fitting: Vec<_> = fitting.map(|stage| stage.name.text.as_str()).collect();
            let fault = word.fault(format!(
                "the input `{}` takes type `{wanted}`, but `{}` gives type `{given}`",
                port.name, word.text
            ));
            return Err(match fitting.is_empty() {
                true => fault.help("`sumflow stages` lists what each stage takes and gives"),
                false => fault.help(format!("that type comes from `{}`", fitting.join("`, `"))),
            });
        }
        Ok(Reference { stage, scope, word })
    }

    pub fn sources(&self, reference: &Reference, problem: Option<usize>) -> Vec<Instance> {
        let of = |problem| (reference.stage, Some(problem));
        let all = &self.problems.all;
        match reference.scope {
            Scope::Own => {
                vec![(reference.stage, problem.filter(|_| self.per_problem[reference.stage]))]
            }
            Scope::Uses => problem.iter().flat_map(|&p| &all[p].uses).copied().map(of).collect(),
            Scope::All => (0..all.len()).map(of).collect(),
            Scope::Problem(problem) => vec![of(problem)],
        }
    }

    pub fn name(&self, (stage, problem): Instance) -> Name {
        Name {
            problem: problem.map(|problem| self.problems.all[problem].name.clone()),
            stage: self.stages[stage].name.text.clone(),
            part: None,
        }
    }

    /// Every instance, each after its sources.
    pub fn sorted(&self) -> Checked<Vec<Instance>> {
        let problems = [None].into_iter().chain((0..self.problems.all.len()).map(Some));
        let instances: Vec<Instance> = problems
            .flat_map(|problem| (0..self.stages.len()).map(move |stage| (stage, problem)))
            .filter(|&(stage, problem)| self.per_problem[stage] == problem.is_some())
            .collect();
        let index: HashMap<Instance, usize> = instances.iter().copied().zip(0..).collect();
        let order = sort_topologically(instances.len(), |at| {
            let (stage, problem) = instances[at];
            let references = self.references[stage].iter().flatten();
            references.flat_map(|r| self.sources(r, problem)).map(|s| index[&s]).collect()
        });
        let look_up = |order: Vec<usize>| Vec::from_iter(order.into_iter().map(|at| instances[at]));
        order.map(look_up).map_err(|cycle| self.cycle(&look_up(cycle)))
    }

    fn cycle(&self, cycle: &[Instance]) -> Fault {
        let ((stage, problem), next) = (cycle[0], cycle[1 % cycle.len()]);
        let mut references = self.references[stage].iter().flatten();
        let edge = references.find(|r| self.sources(r, problem).contains(&next));
        let names = cycle.iter().chain(&cycle[..1]).map(|&at| self.name(at).to_string());
        let names = names.collect::<Vec<_>>().join(" <- ");
        let word = edge.map_or(&self.stages[stage].name, |edge| edge.word);
        word.fault(format!("the stages form a cycle: {names}"))
    }
}
