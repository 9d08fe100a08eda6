//! A file of expressions, in whichever syntax its text shows.

use super::item::{Item, usual_index};
use super::names::{Definition, defined_in_comments, open_brackets};
use super::result::Entry;
use super::{form, result};
use crate::syntax::{
    Diagnostic, Dialect, Fault, Kind, Node, Parser, Source, Span, doubts, nearest,
};
use sumflow_systems::problem::Report;

/// A file of expressions. It stands for the [`Source`] that its items' spans refer to.
pub struct Definitions {
    source: Source,
    /// For a JSON result: its coefficients.
    entries: Vec<Entry>,
    warnings: Vec<Diagnostic>,
    /// What [`Self::define`] gave.
    given: Vec<(String, Source)>,
}

/// Which items are wanted, and how they are read.
#[derive(Clone, Copy, Default)]
pub struct Choice<'c> {
    /// One definition, or one unknown of a result. By default, all.
    pub name: Option<&'c str>,
    /// The name of the index, if it is not the usual one.
    pub index: Option<&'c str>,
}

/// The chosen items, and what the user must be told about them.
pub struct Found<'a> {
    /// At least one.
    pub items: Vec<Item<'a>>,
    /// Text that may mean something else, and coefficients that were left out.
    pub warnings: Vec<Diagnostic>,
}

impl std::ops::Deref for Definitions {
    type Target = Source;

    fn deref(&self) -> &Source {
        &self.source
    }
}

impl Definitions {
    /// Decodes a file; `name` stands for it in messages.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let file = Source::decode_verbatim(name, bytes)?;
        let (source, entries, warnings) = match result::is_json(&file) {
            true => result::read(&file)?,
            false => (file.respelt().without_saved(), Vec::new(), Vec::new()),
        };
        Ok(Self { source, entries, warnings, given: Vec::new() })
    }

    /// The coefficients of a result.
    pub fn of_report(report: &Report) -> Result<Self, Diagnostic> {
        let json = serde_json::to_vec_pretty(report).expect("a report has only plain data");
        Self::decode("the result", json)
    }

    /// Lets a symbol stand for an expression, which may hold the index.
    pub fn define(&mut self, name: &str, value: Source) {
        self.given.push((name.to_owned(), value));
    }

    /// The chosen items. In each, the name of an earlier definition stands for that.
    pub fn items(&self, choice: Choice) -> Result<Found<'_>, Diagnostic> {
        let placed = |fault| self.source.explain(fault);
        let (mut definitions, dialect) = self.statements().map_err(placed)?;
        let mut warnings = self.warnings.clone();
        let chosen = self.chosen(&definitions, choice.name, &mut warnings)?;
        let texts =
            Vec::from_iter(chosen.iter().map(|&i| (&self.source, definitions[i].node.span)));
        if dialect == Dialect::Mathematica {
            let symbols = ["n", "N", "ep", choice.index.unwrap_or("n")];
            warnings.extend(doubts(&texts, &symbols));
        }
        for position in (0..definitions.len()).filter(|_| self.entries.is_empty()) {
            let (earlier, rest) = definitions.split_at_mut(position);
            // The latest definition of a name is the one that holds, and is complete in itself.
            for other in earlier.iter().rev() {
                if let Some(left) = &other.left {
                    rest[0].replace(left, &other.node).map_err(placed)?;
                }
            }
        }
        let mut items = Vec::new();
        let numbered = definitions.into_iter().enumerate();
        for (_, mut definition) in numbered.filter(|(position, _)| chosen.contains(position)) {
            self.apply_given(&mut definition)?;
            let name = definition.name();
            let mut node = definition.node;
            let own = self.entries.first().map(|_| "n");
            let index = own.or(choice.index).unwrap_or(usual_index(&node));
            let mut doubts = Vec::from_iter(open_brackets(&mut node, &self.source, index));
            if dialect == Dialect::Form {
                doubts.extend(defined_in_comments(&node, &self.source, index));
            }
            for doubt in doubts.into_iter().map(placed) {
                if warnings.iter().all(|earlier| earlier.message() != doubt.message()) {
                    warnings.push(doubt);
                }
            }
            items.push(Item::new(name, node, Some(index)).map_err(placed)?);
        }
        Ok(Found { items, warnings })
    }

    fn apply_given<'a>(&'a self, definition: &mut Definition<'a>) -> Result<(), Diagnostic> {
        fn moved(node: &mut Node, span: Span) {
            node.span = span;
            node.children_mut().for_each(|child| moved(child, span));
        }
        for (name, source) in &self.given {
            let mut value = crate::syntax::parse(source)?;
            if let Some(name) = definition.node.find(&|it| it.symbol() == Some(name)).cloned() {
                moved(&mut value, name.span);
                definition.replace(&name, &value).map_err(|fault| self.source.explain(fault))?;
            }
        }
        Ok(())
    }

    fn statements(&self) -> Result<(Vec<Definition<'_>>, Dialect), Fault> {
        let form = || form::statements(&self.source).map(|all| (all, Dialect::Form));
        let (definitions, dialect) = match form::is_form(&self.source) {
            true => form()?,
            false => match mathematica(&self.source) {
                Ok(all) => (all, Dialect::Mathematica),
                // What FORM prints has no keyword, and can have comments further down.
                Err(fault) if self.text().contains(';') => form().map_err(|_| fault)?,
                Err(fault) => return Err(fault),
            },
        };
        match definitions.iter().find(|it| it.left.is_none() && definitions.len() > 1) {
            Some(odd) => Err(odd.node.fault("expected a definition, such as `name = ...;`")),
            None if definitions.is_empty() => Err(Span::default().fault("there is no expression")),
            None => Ok((definitions, dialect)),
        }
    }

    /// The positions of the definitions that have this name and a closed form.
    fn chosen(
        &self,
        definitions: &[Definition],
        wanted: Option<&str>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<usize>, Diagnostic> {
        let names = Vec::from_iter(definitions.iter().map(|it| it.name().unwrap_or_default()));
        let plain = |name: &str| name.replace([' ', '[', ']', '(', ')'], "");
        let last = |test: &dyn Fn(&String) -> bool| names.iter().rposition(test);
        let chosen = match wanted {
            None => Vec::from_iter(0..names.len()),
            Some(wanted) => match last(&|name| name == wanted)
                .or(last(&|name| !name.is_empty() && plain(name) == plain(wanted)))
            {
                Some(position) => vec![position],
                None => Vec::from_iter((0..names.len()).filter(|&position| {
                    let head = definitions[position].left.as_ref().and_then(Node::call);
                    let unknown = self.entries.get(position).map(|entry| entry.unknown.as_str());
                    unknown.or(head.map(|call| call.0)) == Some(wanted)
                })),
            },
        };
        if chosen.is_empty() {
            return Err(self.absent(wanted.unwrap_or(""), &names));
        }
        let missing = |position: &usize| self.entries.get(*position)?.missing.as_ref();
        let (open, closed): (Vec<_>, Vec<_>) = chosen.iter().partition(|it| missing(it).is_some());
        let mut reasons = open.iter().filter_map(missing);
        if closed.is_empty() {
            return Err(Diagnostic::new(reasons.next().cloned().unwrap_or_default()));
        }
        warnings
            .extend(reasons.map(|reason| Diagnostic::new(format!("{reason}, so it is left out"))));
        Ok(closed)
    }

    fn absent(&self, wanted: &str, names: &[String]) -> Diagnostic {
        let error = Diagnostic::new(format!("{} does not define `{wanted}`", self.name()));
        let more = if names.len() > 30 { ", ..." } else { "" };
        let listed = format!("it defines {}{more}", names[..names.len().min(30)].join(", "));
        match nearest(wanted, names.iter().map(String::as_str)) {
            _ if names[0].is_empty() => error.help("it is one expression without a name"),
            Some(near) => error.help(format!("did you mean `{near}`?")).help(listed),
            None => error.help(listed),
        }
    }
}

/// Definitions, a list of rules, or one expression, which may run over several lines.
fn mathematica(source: &Source) -> Result<Vec<Definition<'_>>, Fault> {
    let mut parser = Parser::new(source, source.whole(), Dialect::Mathematica)?;
    let mut nodes = Vec::from_iter(parser.statement()?);
    let is_definition = |node: &Node| matches!(node.kind, Kind::Set(_));
    let ends_at_semicolon = parser.peek().1 == ";";
    if nodes.first().is_some_and(|first| is_definition(first) || ends_at_semicolon) {
        while let Some(node) = parser.statement()? {
            nodes.push(node);
        }
    } else {
        nodes = vec![Parser::whole(source, source.whole(), Dialect::Mathematica)?];
    }
    let is_rule = |node: &Node| matches!(node.kind, Kind::Rule(_));
    if let [only] = &nodes[..]
        && let Some(rules) = only.unnamed().list().filter(|all| all.iter().all(is_rule))
    {
        nodes = rules.to_vec();
    }
    Ok(nodes.into_iter().map(Definition::of).collect())
}
