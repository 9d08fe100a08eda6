//! The user's names that would mean something else to Mathematica.

use super::expansion::plain_name;
use crate::syntax::{Diagnostic, Kind, Node, Source, parse};
use std::collections::BTreeMap;

/// Built-in names that an index, a mass or a function might have.
const BUILT_IN: &str = "C D K N O Abs All And Arg Ball Beta Binomial Blue Bottom Center Circle Complex \
    Cos Cross Degree Det Disk Do Dot Down Exp Factor First For Front Gamma Green Head If Im In Integer \
    Inverse Last Left Length Level Limit Line List Log Map Max Mean Min Mod None Norm Not Null Off On Or \
    Order Out Part Plus Point Power Product Range Re Real Red Rest Right Root Scale Series Set Sign Sin \
    Span Sum Table Tan Times Top Total Tr Trace Up Zeta";

/// Renames, and remembers what it has renamed.
#[derive(Default)]
pub(super) struct Renamer(BTreeMap<String, String>);

impl Renamer {
    /// A name that is free in Mathematica. Its `$` sets it apart from the others.
    pub fn name(&mut self, name: &str) -> String {
        let own = match name {
            _ if name.starts_with('[') => plain_name(name) + "$",
            _ if name.contains('_') => {
                name.replace('_', "$") + if name.ends_with('_') { "$" } else { "" }
            }
            _ if BUILT_IN.split_whitespace().any(|own| own == name) => format!("{name}$"),
            _ => return name.into(),
        };
        self.0.insert(name.into(), own.clone());
        own
    }

    /// An expression. A built-in function such as `Gamma[1/3]` is what Mathematica takes it for.
    pub fn expression(&mut self, text: &str) -> Result<String, Diagnostic> {
        let (source, mut names) = (Source::new("closed form", text), Vec::new());
        collect(&parse(&source)?, &mut names);
        names.sort_by_key(|(_, start)| *start);
        let (text, mut renamed, mut done) = (source.text(), String::new(), 0);
        for (name, start) in names {
            // A span takes in the round brackets around a name.
            let Some(start) = text[start..].find(name).map(|offset| start + offset) else {
                continue;
            };
            renamed += &(text[done..start].to_owned() + &self.name(name));
            done = start + name.len();
        }
        Ok(renamed + &text[done..])
    }

    /// A sentence that lists the changes, if there are any.
    pub fn remark(&self) -> Option<String> {
        let pairs = Vec::from_iter(self.0.iter().map(|(old, new)| format!("{old} is {new}")));
        (!pairs.is_empty()).then(|| {
            format!("Renamed, since Mathematica reads them otherwise: {}.", pairs.join(", "))
        })
    }
}

fn collect<'a>(node: &Node<'a>, names: &mut Vec<(&'a str, usize)>) {
    let is_built_in = |head: &str| head.len() > 1 && !head.contains('_') || head == "C";
    match (&node.kind, node.call()) {
        (Kind::Symbol(name), _) if !name.starts_with('\\') => {
            names.push((name, node.span.range().start))
        }
        (_, Some((head, arguments))) if is_built_in(head) => {
            arguments.iter().for_each(|it| collect(it, names))
        }
        _ => node.children().for_each(|child| collect(child, names)),
    }
}
