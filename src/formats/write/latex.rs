//! The result as a LaTeX document, which needs only amsmath.

use super::outline::{self, Line};
use super::symbols;
use super::typeset::Style;
use sumflow_systems::problem::Report;

const STYLE: Style = Style {
    is_latex: true,
    escape,
    formula: "$\\displaystyle @$",
    number: "@",
    letter: "@ ",
    word: "\\text{@}",
    operator: "@",
    minus: "-",
    sign: "-",
    times: "\\cdot ",
    fraction: "\\frac{@}{@}",
    power: "{@}^{@}",
    subscript: "{@}_{@}",
    root: "\\sqrt{@}",
    binomial: "\\binom{@}{@}",
    sum: "\\sum_{@}^{@}",
    product: "\\prod_{@}^{@}",
    class: "\\quad\\text{if }@\\equiv @\\pmod{@}",
    braces: "\\{@\\}",
    brackets: "\\left(@\\right)",
    loose_brackets: "\\Bigl(@\\Bigr)",
    line_break: "\n",
    paragraph_break: "$\\par\n$\\displaystyle {}",
};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\addtolength{\textwidth}{4cm}
\addtolength{\hoffset}{-2cm}
\begin{document}
\raggedright
\lineskip=5pt \lineskiplimit=4pt
";

/// The report as a document.
pub fn latex(report: &Report) -> String {
    let names = symbols(report);
    let mut parts = Vec::from_iter(outline::verdict(report).iter().map(|line| escape(line)));
    let mut list = |title: &str, lines: Vec<String>| {
        parts.extend((!lines.is_empty()).then(|| format!("\\section*{{{title}}}")));
        parts.extend(lines.iter().map(|line| escape(line)));
    };
    list("Needed", outline::needs(report, &report.needs));
    list("Blocks", report.blocks.iter().map(outline::block).collect());
    for section in outline::sections(report) {
        let power = |order: i64| formula(&format!("{}^({order})", names.regulator));

        parts.push(format!("\\section*{{{}}}", escape(&section.title())));
        let ansatz = formula(&outline::ansatz(report, section.exponent));
        let end = if section.entries.is_empty() { ", all vanish." } else { ":" };
        parts.push(format!("Coefficients in {ansatz}, to order {}{end}", power(section.order)));
        for entry in &section.entries {
            parts.push(format!("\\subsection*{{Order {}}}", power(entry.order)));
            parts.extend(outline::lines(entry, &names.variable).into_iter().map(
                |line| match line {
                    Line::Note(note) => escape(&note),
                    Line::Formula(label, text) => {
                        let label = escape(&label).replace("\\textgreater{}=", "$\\ge$");
                        format!("\\smallskip {label}:\\quad {}", formula(text))
                    }
                },
            ));
        }
    }
    document(&parts)
}

pub(crate) fn formula(text: &str) -> String {
    STYLE.typeset(text).unwrap_or_else(|| escape(text))
}

pub(crate) fn document(parts: &[String]) -> String {
    format!("{PREAMBLE}\n{}\n\n\\end{{document}}\n", parts.join("\n\n"))
}

pub(crate) fn escape(text: &str) -> String {
    let spell = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        // The text dollar would need a font that a basic installation lacks.
        '$' => "{\\char36}".into(),
        '{' | '}' | '&' | '#' | '%' | '_' => format!("\\{c}"),
        ' '..='~' => c.into(),
        _ if c.is_control() => " ".into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    };
    text.chars().map(spell).collect()
}
