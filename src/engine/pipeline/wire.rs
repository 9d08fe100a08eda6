//! Makes a node of each stage for each problem, and works out which run for each part.

use super::graph::{Graph, Instance};
use super::model::{Node, Shape, Wire};
use super::tables::declare::Stage;
use super::tables::document::{Checked, Word};
use super::tables::problems::{Problems, fill, for_problem};
use crate::task::command;
use crate::task::definition::{Code, Entry, Name};
use crate::task::marks::mark;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use sumflow_stage::{Artifact, File, Mode, Registry};

pub(super) fn wire(
    stages: &[Stage],
    problems: &Problems,
    registry: &Registry,
) -> Checked<Vec<Node>> {
    let graph = Graph::new(stages, problems)?;
    let mut builder = Builder {
        graph: &graph,
        registry,
        nodes: Vec::new(),
        places: HashMap::new(),
        doomed: HashSet::new(),
        written: HashMap::new(),
    };
    graph.sorted()?.into_iter().try_for_each(|instance| builder.add(instance))?;
    Ok(builder.nodes)
}

struct Builder<'a> {
    graph: &'a Graph<'a>,
    registry: &'a Registry,
    nodes: Vec<Node>,
    places: HashMap<Instance, usize>,
    /// What follows a plugin that did not load. It never runs, and its shape is unknown.
    doomed: HashSet<Instance>,
    written: HashMap<PathBuf, Name>,
}

impl Builder<'_> {
    fn add(&mut self, instance: Instance) -> Checked<()> {
        let (graph, (at, problem)) = (self.graph, instance);
        let stage = &graph.stages[at];
        let mut sources =
            graph.references[at].iter().flatten().flat_map(|r| graph.sources(r, problem));
        let doomed = stage.code.is_err() || sources.any(|source| self.doomed.contains(&source));
        let mut wires = Vec::new();
        for (port, references) in stage.signature.inputs.iter().zip(&graph.references[at]) {
            let mut wire = Wire { name: port.name.clone(), mode: port.mode, sources: Vec::new() };
            for reference in references {
                for source in graph.sources(reference, problem) {
                    let mut source = self.places[&source];
                    if stage.code == Ok(command::CODE) {
                        source = as_file(&mut self.nodes, source, self.registry);
                    }
                    wire.sources.push(source);
                    if !doomed {
                        self.check_last_source(&wire, reference.word)?;
                    }
                }
                if wire.sources.is_empty() && matches!(wire.mode, Mode::One | Mode::Parts) {
                    let name = graph.name(instance);
                    return Err(reference.word.fault(format!("this gives `{name}` no input")));
                }
            }
            wires.push(wire);
        }
        let shape = if doomed { Shape::Whole } else { self.shape(stage, &wires)? };
        let problem = problem.map(|problem| &graph.problems.all[problem]);
        let node = self.nodes.len();
        self.nodes.push(Node {
            name: graph.name(instance),
            kind: stage.signature.name.clone(),
            code: stage.code.clone(),
            options: for_problem(&stage.options, problem).to_string(),
            wires,
            output: stage.signature.output.clone(),
            shape,
            limits: stage.limits,
            resources: stage.resources.clone(),
            write: None,
        });
        self.places.insert(instance, node);
        if doomed {
            self.doomed.insert(instance);
        } else if let Some(path) = &stage.write {
            self.add_write(node, path, fill(&path.text, problem))?;
        }
        Ok(())
    }

    fn check_last_source(&self, wire: &Wire, word: &Word) -> Checked<()> {
        let whole = wire.sources.last().is_some_and(|&s| self.nodes[s].shape == Shape::Whole);
        let complaint = match wire.mode {
            Mode::Many if !whole => "takes whole artifacts, but this stage gives parts",
            Mode::Many => return Ok(()),
            _ if wire.sources.len() > 1 => "takes the output of one stage, not of several",
            Mode::Parts if whole => "gathers parts, but this stage gives a whole artifact",
            _ => return Ok(()),
        };
        Err(word.fault(format!("the input `{}` {complaint}", wire.name)))
    }

    /// A stage runs for each part of the first single input that has parts.
    fn shape(&self, stage: &Stage, wires: &[Wire]) -> Checked<Shape> {
        let singles = wires.iter().filter(|wire| matches!(wire.mode, Mode::One | Mode::Optional));
        let mut sources = singles.flat_map(|wire| &wire.sources);
        let origin = sources.find_map(|&source| origin(&self.nodes, source));
        match (origin, stage.signature.parts) {
            (Some(_), true) => {
                Err(stage.name.fault("this stage emits parts, so it cannot run for each part"))
            }
            (Some(origin), false) => Ok(Shape::Each(origin)),
            (None, _) if wires.iter().any(|wire| wire.mode == Mode::Below) => {
                Err(stage.name.fault("this stage runs for each part, but no input has parts"))
            }
            (None, true) => Ok(Shape::Split),
            (None, false) => Ok(Shape::Whole),
        }
    }

    fn add_write(&mut self, node: usize, word: &Word, path: String) -> Checked<()> {
        let Node { name, shape, .. } = &self.nodes[node];
        if path.is_empty() || path.ends_with('/') {
            return Err(word.fault("expected the path of a file"));
        }
        match (*shape == Shape::Whole, path.contains(&mark("part"))) {
            (true, true) => return Err(word.fault("this stage's output has no parts")),
            (false, false) => {
                return Err(word.fault("this stage's output has parts; put `${part}` in the path"));
            }
            _ => {}
        }
        if let Some(other) = self.written.insert(PathBuf::from(".").join(&path), name.clone()) {
            let fault = word.fault(format!("`{other}` and `{name}` would write the same file"));
            return Err(match other.stage == name.stage {
                true => fault.help("put `${problem}` in the path"),
                false => fault,
            });
        }
        let file = as_file(&mut self.nodes, node, self.registry);
        self.nodes[file].write = Some(path);
        Ok(())
    }
}

/// The node that emitted the parts of this node's output, if it has parts.
fn origin(nodes: &[Node], node: usize) -> Option<usize> {
    match nodes[node].shape {
        Shape::Whole => None,
        Shape::Split => Some(node),
        Shape::Each(origin) => Some(origin),
    }
}

/// The node that gives this node's output as a `file`: itself, or one that shows it.
pub(super) fn as_file(nodes: &mut Vec<Node>, at: usize, registry: &Registry) -> usize {
    let node = &nodes[at];
    let code = match (&node.code, registry.artifact(&node.output)) {
        (_, Some(artifact)) if artifact.name != File::TYPE => {
            Code::Show { artifact: artifact.name.into(), release: registry.fingerprint().into() }
        }
        (&Ok(Code::Plugin { library, .. }), None) => Code::Plugin { library, entry: Entry::Show },
        _ => return at,
    };
    let name = Name { stage: format!("{}.show", node.name.stage), ..node.name.clone() };
    if let Some(later) = nodes[at..].iter().position(|node| node.name == name) {
        return at + later;
    }
    nodes.push(Node {
        name,
        kind: "show".into(),
        code: Ok(code),
        options: "{}".into(),
        wires: vec![Wire { name: "artifact".into(), mode: Mode::One, sources: vec![at] }],
        output: File::TYPE.into(),
        shape: origin(nodes, at).map_or(Shape::Whole, Shape::Each),
        limits: node.limits,
        resources: node.resources.clone(),
        write: None,
    });
    nodes.len() - 1
}
