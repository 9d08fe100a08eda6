//! A formula on the page: set or folded, and with its text for other programs.

use super::{STYLE, TYPESET, escape, python};
use crate::syntax::{Kind, Source, parse};
use crate::write::renaming::Renamer;
use crate::write::{form, latex, mathematica, wrap};
use serde_json::json;

/// A longer formula is folded.
const OPEN: usize = 1500;
/// The bytes of all the formulas that are shown at once, that can be set, and that are translated.
const BUDGETS: [usize; 3] = [60_000, 300_000, 1_500_000];

/// Up to which length a page's formulas get each treatment. The shortest are served first.
pub(super) struct Formulas {
    open: usize,
    set: usize,
    translated: usize,
    regulator: String,
}

impl Formulas {
    pub fn new(mut lengths: Vec<usize>, regulator: &str) -> Formulas {
        lengths.sort_unstable();
        let [open, set, translated] = BUDGETS.map(|budget| {
            let mut spent = 0;
            let is_beyond = |length: &&usize| {
                spent += **length;
                spent > budget
            };
            lengths.iter().find(is_beyond).map_or(usize::MAX, |length| length - 1)
        });
        let (open, set) = (open.min(OPEN), set.min(TYPESET));
        Formulas { open, set, translated, regulator: regulator.into() }
    }

    /// The cell of a formula. What is folded stays a string until it is opened.
    pub fn cell(&self, text: &str) -> String {
        let mut set = (text.len() <= self.set).then(|| STYLE.typeset(text)).flatten();
        let shown = set.take_if(|_| text.len() <= self.open).unwrap_or_else(|| {
            let start = escape(&String::from_iter(text.chars().take(60)));
            let size = text.len();
            format!(
                "<details><summary>{size} characters: <code>{start}…</code></summary></details>"
            )
        });
        let mut renamer = Renamer::default();
        let own = renamer.expression(text).and_then(|own| mathematica::held(&own));
        let remark = renamer.remark().map(mathematica::comment).unwrap_or_default();
        let mut data = json!({ "math": set, "Mathematica": own.ok().map(|own| remark + &own) });
        let source = Source::new("closed form", text);
        if let Some(Ok(node)) = (text.len() <= self.translated).then(|| parse(&source)) {
            if !matches!(node.kind, Kind::Equal(_)) {
                let mut writer = form::Writer::new(self.regulator.clone());
                let body = wrap(&writer.sum(&node), 2);
                data["FORM"] =
                    format!("{}Local [result] =\n  {body};\n", writer.declarations()).into();
            }
            data["LaTeX"] = latex::formula(text).into();
            data["Python"] = python::python(&node).into();
        }
        // Nothing may end the element, or look like the comment that the engine fills in.
        let data = data.to_string().replace("</", "<\\/").replace("/*", "/\\u002a");
        let data = data.replace("<!", "\\u003c!").replace("<s", "\\u003cs");
        format!(
            "<dd><div>{shown}</div><button>Copy</button>\
             <script type=\"application/json\">{data}</script></dd>"
        )
    }
}
