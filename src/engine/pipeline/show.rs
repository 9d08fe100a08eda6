//! `sumflow show`: the part of a pipeline that leads to one stage.

use super::model::{Pipeline, Shape};
use super::wire;
use sumflow_diagnostic::nearest;
use sumflow_stage::{Error, Registry, Result};

impl Pipeline {
    /// Cuts the pipeline down to what the text of the stage `wanted` needs, and makes that text
    /// its only output.
    pub fn showing(mut self, wanted: &str, registry: &Registry) -> Result<Self> {
        let names: Vec<String> = self.nodes.iter().map(|n| n.name.to_string()).collect();
        let Some(node) = names.iter().position(|name| name == wanted) else {
            let of_problem = self.nodes.iter().find(|node| node.name.stage == wanted);
            let near = of_problem.map(|node| node.name.to_string());
            let near = near.or(nearest(wanted, names.iter().map(String::as_str)).map(String::from));
            let help = near.map(|name| format!("\nhelp: did you mean `{name}`?"));
            let help = help.unwrap_or_default();
            return Err(Error::BadInput(format!("no stage `{wanted}`{help}")));
        };
        let last = wire::as_file(&mut self.nodes, node, registry);
        let mut needed = vec![false; self.nodes.len()];
        needed[last] = true;
        for at in (0..=last).rev() {
            let sources = self.nodes[at].wires.iter().flat_map(|wire| &wire.sources);
            let wanted = needed[at];
            sources.for_each(|&source| needed[source] |= wanted);
        }
        let mut places = Vec::new();
        let mut kept = Vec::new();
        for (at, mut node) in self.nodes.into_iter().enumerate() {
            places.push(kept.len());
            if needed[at] {
                let sources = node.wires.iter_mut().flat_map(|wire| &mut wire.sources);
                sources.for_each(|source| *source = places[*source]);
                if let Shape::Each(origin) = &mut node.shape {
                    *origin = places[*origin];
                }
                node.write = (at == last).then(String::new);
                kept.push(node);
            }
        }
        (self.nodes, self.entire) = (kept, false);
        Ok(self)
    }
}
