//! The findings, laid out for a terminal.

use super::inspect::{Branch, Findings};

impl Findings {
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        let mut section = |title: String, lines: Vec<String>| {
            if !lines.is_empty() {
                text += &format!("{title}\n  {}\n\n", lines.join("\n  "));
            }
        };
        section("Files".into(), self.files.clone());
        section(
            "Read as this problem file".into(),
            self.assumed.iter().flat_map(|assumed| assumed.lines()).map(Into::into).collect(),
        );
        if !self.variable.is_empty() {
            let parameters =
                if self.parameters.is_empty() { "none".into() } else { self.parameters.join(", ") };
            section(
                "Symbols".into(),
                vec![format!(
                    "variable {}, regulator {}, free parameters: {parameters}",
                    self.variable, self.regulator
                )],
            );
        }
        let masters = self.masters.iter().map(|master| {
            master.name.iter().chain(&master.integral).cloned().collect::<Vec<_>>().join(" = ")
        });
        let has_integrals = self.masters.iter().any(|master| master.integral.is_some());
        section(
            format!("Masters: {}", self.masters.len()),
            if has_integrals { masters.collect() } else { wrapped(masters) },
        );
        let blocks = self.blocks.iter().map(|block| format!("{{{}}}", block.join(", ")));
        section(format!("Blocks: {}, lowest first", self.blocks.len()), wrapped(blocks));
        section(
            format!("Finite singular points in {}", self.variable),
            wrapped(self.singular_points.iter().cloned()),
        );
        let counts = self.regularity.iter().map(|it| match it.conditions {
            Some(count) => format!("at {}: {count}", it.at),
            None => format!("at {}: not counted", it.at),
        });
        section(
            "Constants that regularity would fix, on all branches together".into(),
            counts.collect(),
        );
        let title = if self.variable == "n" {
            "Solutions".into()
        } else {
            format!("Branches at {} = 0", self.variable)
        };
        section(
            title,
            self.branches.iter().flat_map(Branch::lines).chain(self.remark.clone()).collect(),
        );
        text.trim_end().to_owned() + "\n"
    }
}

impl Branch {
    fn lines(&self) -> Vec<String> {
        let Branch { exponent, start, dimension, logarithms, free_values } = self;
        let logarithms = if *logarithms > 0 {
            format!(", with logarithms up to the power {logarithms}")
        } else {
            String::new()
        };
        let mut values = free_values.clone();
        if let Some(first) = values.first_mut() {
            first.insert_str(0, "fixed by ");
        }
        let heading = format!(
            "exponent = \"{exponent}\", start = {start}: dimension {dimension}{logarithms}"
        );
        [heading]
            .into_iter()
            .chain(wrapped(values.into_iter()).into_iter().map(|line| format!("  {line}")))
            .collect()
    }
}

/// The items with commas, in lines that fit a terminal.
fn wrapped(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < 90 => *line += &format!(", {item}"),
            last => {
                last.into_iter().for_each(|line| line.push(','));
                lines.push(item);
            }
        }
    }
    lines
}
