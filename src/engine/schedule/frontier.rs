//! Which tasks have all their inputs. Tasks are found as the pass goes, because the parts of an
//! output are known only once it exists. A task waits for exactly the artifacts that it reads.

use crate::pipeline::model::{Pipeline, Shape, Wire};
use crate::support::digest::Digest;
use crate::task::definition::{Input, Name, Task};
use std::collections::{HashMap, VecDeque};
use sumflow_stage::{Error, Mode, Part};

/// A node itself, or one of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub node: usize,
    part: Option<usize>,
}

/// The next thing to do at a spot.
pub(super) enum Step {
    Run(Box<Task>),
    /// The task at this spot has no output.
    Skip(Spot),
    Fail(Error),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Awaited {
    Spot(Spot),
    AllParts(usize),
}

enum Hindrance {
    Wait(Awaited),
    Missing(Spot),
    Fail(Error),
}

#[derive(Clone, Copy)]
enum Cell {
    Open,
    Whole(Digest),
    /// The node's parts are known by name, and have cells of their own.
    Parts,
    /// There is no output, for want of the one at this spot.
    Missing(Spot),
}

struct Progress {
    own: Cell,
    parts: Vec<Cell>,
    open_parts: usize,
    /// What a splitting node emitted.
    emitted: Vec<Part<Digest>>,
    by_name: HashMap<String, usize>,
}

pub(super) struct Frontier<'a> {
    pipeline: &'a Pipeline,
    nodes: Vec<Progress>,
    candidates: VecDeque<Spot>,
    waiting: HashMap<Awaited, Vec<Spot>>,
    /// The tasks found so far.
    pub known: usize,
}

const fn own(node: usize) -> Spot {
    Spot { node, part: None }
}

impl<'a> Frontier<'a> {
    pub fn new(pipeline: &'a Pipeline) -> Self {
        let count = pipeline.nodes.len();
        let fresh = |_| Progress {
            own: Cell::Open,
            parts: Vec::new(),
            open_parts: 0,
            emitted: Vec::new(),
            by_name: HashMap::new(),
        };
        Self {
            pipeline,
            nodes: (0..count).map(fresh).collect(),
            candidates: (0..count).map(own).collect(),
            waiting: HashMap::new(),
            known: count,
        }
    }

    /// The progress of the node that named this node's parts.
    fn origin(&self, node: usize) -> &Progress {
        match self.pipeline.nodes[node].shape {
            Shape::Each(origin) => &self.nodes[origin],
            _ => &self.nodes[node],
        }
    }

    pub fn name(&self, spot: Spot) -> Name {
        Name {
            part: spot.part.map(|part| self.origin(spot.node).emitted[part].name.clone()),
            ..self.pipeline.nodes[spot.node].name.clone()
        }
    }

    /// Whether it is certain by now that the node has no task for this part.
    pub fn lacks(&self, node: usize, part: Option<&String>) -> bool {
        let each = matches!(self.pipeline.nodes[node].shape, Shape::Each(_));
        match (self.nodes[node].own, part) {
            (Cell::Open | Cell::Missing(_), _) => false,
            (_, Some(part)) => !each || !self.origin(node).by_name.contains_key(part),
            (_, None) => each,
        }
    }

    /// A task that no longer waits for anything. Its spot must be closed in the end.
    pub fn next(&mut self) -> Option<(Spot, Step)> {
        while let Some(spot) = self.candidates.pop_front() {
            let found = match (self.pipeline.nodes[spot.node].shape, spot.part) {
                (Shape::Each(origin), None) => self.expand(spot.node, origin).map(|()| None),
                _ => self.task(spot).map(Some),
            };
            match found {
                Ok(None) => {}
                Ok(Some(task)) => return Some((spot, Step::Run(task.into()))),
                Err(Hindrance::Wait(what)) => self.waiting.entry(what).or_default().push(spot),
                Err(Hindrance::Missing(cause)) => return Some((spot, Step::Skip(cause))),
                Err(Hindrance::Fail(error)) => return Some((spot, Step::Fail(error))),
            }
        }
        None
    }

    /// Records a task's output.
    pub fn close(&mut self, spot: Spot, output: &[Part<Digest>]) {
        let cell = match (self.pipeline.nodes[spot.node].shape, output) {
            (Shape::Whole | Shape::Each(_), [whole]) => Cell::Whole(whole.value),
            _ => {
                let node = &mut self.nodes[spot.node];
                node.parts = output.iter().map(|part| Cell::Whole(part.value)).collect();
                node.by_name = output.iter().map(|part| part.name.clone()).zip(0..).collect();
                node.emitted = output.to_vec();
                Cell::Parts
            }
        };
        self.set(spot, cell);
    }

    /// Records that a task has no output, because the one at `cause` has none.
    pub fn abandon(&mut self, spot: Spot, cause: Spot) {
        self.set(spot, Cell::Missing(cause));
    }

    fn set(&mut self, spot: Spot, cell: Cell) {
        let node = &mut self.nodes[spot.node];
        match spot.part {
            None => node.own = cell,
            Some(part) => {
                node.parts[part] = cell;
                node.open_parts -= 1;
            }
        }
        let all = (node.open_parts == 0).then_some(Awaited::AllParts(spot.node));
        for awaited in [Awaited::Spot(spot)].into_iter().chain(all) {
            self.candidates.extend(self.waiting.remove(&awaited).unwrap_or_default());
        }
    }

    fn expand(&mut self, node: usize, origin: usize) -> Result<(), Hindrance> {
        self.cell(own(origin))?;
        let count = self.nodes[origin].emitted.len();
        self.nodes[node].parts = vec![Cell::Open; count];
        self.nodes[node].open_parts = count;
        self.known = self.known + count - 1;
        self.candidates.extend((0..count).map(|part| Spot { node, part: Some(part) }));
        self.set(own(node), Cell::Parts);
        Ok(())
    }

    /// The artifact at a spot, or `None` for a node with parts.
    fn cell(&self, spot: Spot) -> Result<Option<Digest>, Hindrance> {
        let node = &self.nodes[spot.node];
        match spot.part.map_or(node.own, |part| node.parts[part]) {
            Cell::Open => Err(Hindrance::Wait(Awaited::Spot(spot))),
            Cell::Missing(cause) => Err(Hindrance::Missing(cause)),
            Cell::Whole(digest) => Ok(Some(digest)),
            Cell::Parts => Ok(None),
        }
    }

    fn part(&self, node: usize, name: &str) -> Result<Part<Digest>, Hindrance> {
        let origin = self.origin(node);
        let absent = || {
            let source = &self.pipeline.nodes[node].name;
            Hindrance::Fail(Error::Failed(format!("`{source}` has no part `{name}`")))
        };
        let part = *origin.by_name.get(name).ok_or_else(absent)?;
        let digest = self.cell(Spot { node, part: Some(part) })?.ok_or_else(absent)?;
        Ok(origin.emitted[part].with(digest))
    }

    fn task(&self, spot: Spot) -> Result<Task, Hindrance> {
        let node = &self.pipeline.nodes[spot.node];
        let code = node.code.clone().map_err(Hindrance::Fail)?;
        // Last first, since sources mostly finish in order: one wait then covers a long list.
        for &source in node.wires.iter().flat_map(|wire| &wire.sources).rev() {
            self.cell(own(source))?;
        }
        let inputs = node
            .wires
            .iter()
            .map(|wire| Ok(Input { name: wire.name.clone(), parts: self.feed(spot, wire)? }));
        Ok(Task {
            inputs: inputs.collect::<Result<_, _>>()?,
            name: self.name(spot),
            limits: node.limits,
            position: spot.node,
            resources: node.resources.clone(),
            folder: self.pipeline.folder.clone(),
            code,
            options: node.options.clone(),
        })
    }

    fn feed(&self, spot: Spot, wire: &Wire) -> Result<Vec<Part<Digest>>, Hindrance> {
        let here = spot.part.map(|part| &self.origin(spot.node).emitted[part]);
        match (wire.mode, &wire.sources[..]) {
            (Mode::Below, _) => {
                let below = here.iter().flat_map(|part| &part.depends_on);
                below.map(|name| self.part(spot.node, name)).collect()
            }
            (Mode::Parts, &[source]) if self.nodes[source].open_parts > 0 => {
                Err(Hindrance::Wait(Awaited::AllParts(source)))
            }
            (Mode::Parts, &[source]) => {
                let parts = self.origin(source).emitted.iter();
                parts.map(|part| self.part(source, &part.name)).collect()
            }
            (_, sources) => {
                // Nameless, so that renaming a part does not rerun its tasks.
                let single = |&source| match self.cell(own(source))? {
                    Some(whole) => Ok(whole),
                    None => Ok(self.part(source, here.map_or("", |part| &part.name))?.value),
                };
                sources.iter().map(|source| single(source).map(Part::whole)).collect()
            }
        }
    }
}
