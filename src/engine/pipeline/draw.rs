//! `sumflow graph`: the pipeline in DOT and in Mermaid.

use super::model::{Node, Pipeline, Shape};
use crate::task::marks::mark;
use std::fmt::Write;
use sumflow_stage::Mode;

/// A graph in no particular language.
#[derive(Default)]
struct Drawing {
    /// The lines of each box, and whether it stands for many tasks.
    boxes: Vec<(Vec<String>, bool)>,
    /// From, to and label.
    arrows: Vec<(usize, usize, String)>,
}

fn lines(node: &Node) -> Vec<String> {
    let mut lines = vec![node.name.to_string()];
    match &node.code {
        Err(_) => lines.push("plugin, not loaded".into()),
        Ok(code) if code.library().is_some() => lines.push(format!("plugin {}", node.kind)),
        Ok(_) if node.kind != node.name.stage => lines.push(node.kind.clone()),
        Ok(_) => {}
    }
    if let Shape::Each(_) = node.shape {
        lines.push("for each part".into());
    }
    let part = mark("part");
    lines.extend(node.write.iter().map(|path| format!("writes {}", path.replace(&part, "PART"))));
    lines
}

impl Pipeline {
    fn drawing(&self) -> Drawing {
        let mut drawing = Drawing::default();
        for (at, node) in self.nodes.iter().enumerate() {
            drawing.boxes.push((lines(node), matches!(node.shape, Shape::Each(_))));
            for wire in &node.wires {
                if wire.mode == Mode::Below {
                    drawing.arrows.push((at, at, wire.name.clone()));
                }
                let arrows = wire.sources.iter().map(|&s| (s, at, self.nodes[s].output.clone()));
                drawing.arrows.extend(arrows);
            }
        }
        drawing
    }

    /// The graph in Graphviz's language. Arrows carry the artifacts' types.
    pub fn dot(&self) -> String {
        let quote = |text: &String| text.replace('\\', "\\\\").replace('"', "\\\"");
        let Drawing { boxes, arrows } = self.drawing();
        let mut out = String::from("digraph pipeline {\n  node [shape=box];\n");
        for (at, (lines, many)) in boxes.iter().enumerate() {
            let label = lines.iter().map(quote).collect::<Vec<_>>().join("\\n");
            let shape = if *many { ", shape=box3d" } else { "" };
            let _ = writeln!(out, "  n{at} [label=\"{label}\"{shape}];");
        }
        for (from, to, label) in &arrows {
            let _ = writeln!(out, "  n{from} -> n{to} [label=\"{}\"];", quote(label));
        }
        out + "}\n"
    }

    /// The graph as a Mermaid flowchart.
    pub fn mermaid(&self) -> String {
        let quote = |text: &String| {
            let escape = |c| match c {
                '"' | '#' | '<' | '>' | '&' | '`' | '\n' => format!("#{};", u32::from(c)),
                _ => c.to_string(),
            };
            text.chars().map(escape).collect::<String>()
        };
        let Drawing { boxes, arrows } = self.drawing();
        let mut out = String::from("flowchart TD\n");
        for (at, (lines, many)) in boxes.iter().enumerate() {
            let label = lines.iter().map(quote).collect::<Vec<_>>().join("<br>");
            let (open, close) = if *many { ("[[", "]]") } else { ("[", "]") };
            let _ = writeln!(out, "  n{at}{open}\"{label}\"{close}");
        }
        for (from, to, label) in &arrows {
            let label = if label.is_empty() { "?".into() } else { quote(label) };
            let _ = writeln!(out, "  n{from} -->|\"{label}\"| n{to}");
        }
        out
    }
}
