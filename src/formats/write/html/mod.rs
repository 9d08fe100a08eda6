//! The result as one HTML page that fetches nothing.

mod blocks;
mod charts;
mod formulas;
pub(super) mod python;

pub use charts::{Chart, Plots};

use self::blocks::matrix;
use self::formulas::Formulas;
use super::outline::{self, Line, Section};
use super::symbols;
use super::typeset::Style;
use sumflow_systems::problem::{BlockSummary, Coefficient, Report};

/// Longer expressions are shown as text: set, they would take a browser seconds to lay out.
const TYPESET: usize = 20_000;

const STYLE: Style = Style {
    is_latex: false,
    escape,
    formula: "<math displaystyle=\"true\">@</math>",
    number: "<mn>@</mn>",
    letter: "<mi>@</mi>",
    word: "<mi mathvariant=\"normal\">@</mi>",
    operator: "<mo>@</mo>",
    minus: "−",
    sign: "<mo form=\"prefix\">−</mo>",
    times: "<mo>·</mo>",
    fraction: "<mfrac><mrow>@</mrow><mrow>@</mrow></mfrac>",
    power: "<msup><mrow>@</mrow><mrow>@</mrow></msup>",
    subscript: "<msub><mrow>@</mrow><mrow>@</mrow></msub>",
    root: "<msqrt>@</msqrt>",
    binomial: "<mrow><mo>(</mo><mfrac linethickness=\"0\"><mrow>@</mrow><mrow>@</mrow></mfrac>\
               <mo>)</mo></mrow>",
    sum: "<munderover><mo>∑</mo><mrow>@</mrow><mrow>@</mrow></munderover>",
    product: "<munderover><mo>∏</mo><mrow>@</mrow><mrow>@</mrow></munderover>",
    class: "<mspace width=\"1em\"/><mtext>if\u{a0}</mtext>@<mo>≡</mo>@<mtext>\u{a0}mod\u{a0}</mtext>@",
    braces: "<mrow><mo>{</mo>@<mo>}</mo></mrow>",
    brackets: "<mrow><mo>(</mo>@<mo>)</mo></mrow>",
    loose_brackets: "<mo stretchy=\"false\">[</mo>@<mo stretchy=\"false\">]</mo>",
    // Browsers break no line inside one formula. The empty factor keeps the next sign binary.
    line_break: "</math><wbr><math displaystyle=\"true\"><mi></mi>",
    paragraph_break: "</math><wbr><math displaystyle=\"true\"><mi></mi>",
};

/// The report as a page. The engine fills in the pass that made it when it writes the file.
pub fn html(report: &Report) -> String {
    illustrated(report, &Plots::default())
}

/// The same page with plots.
pub fn illustrated(report: &Report, plots: &Plots) -> String {
    let (status, verdict) = (outline::status_name(report.status), outline::verdict(report));
    let mut body = format!("<h1>sumflow report</h1>\n<div class=\"verdict {status}\">\n");
    body.extend(verdict.iter().map(|line| tag("p", line)));
    body += "</div>\n";
    if !report.needs.is_empty() {
        let needs: String =
            outline::needs(report, &report.needs).iter().map(|need| tag("li", need)).collect();
        body += &format!("<h2>Needed</h2>\n<ul>\n{needs}</ul>\n");
    }
    let (names, sections) = (symbols(report), outline::sections(report));
    if !sections.is_empty() {
        let lines = report.coefficients.iter().flat_map(|it| outline::lines(it, &names.variable));
        let lengths = lines.filter_map(|line| match line {
            Line::Formula(_, text) => Some(text.len()),
            Line::Note(_) => None,
        });
        let formulas = Formulas::new(lengths.collect(), &names.regulator);
        body += &index(&sections, &names.regulator);
        body.extend(
            plots.notes.iter().map(|it| format!("<p class=\"caption\">{}</p>\n", escape(it))),
        );
        body += "<main>\n<label id=\"copying\">Copy for <select id=\"language\"><option>Mathematica\
                 <option>FORM<option>LaTeX<option>Python</select></label>\n";
        for (number, section) in sections.iter().enumerate() {
            body += &results(report, section, number, &formulas);
            body += &plots.of(section.name, &names.regulator, &names.variable);
        }
        body += "</main>\n";
    }
    body += &structure(&report.blocks, &plots.plane(&names.variable));
    page(&status, &body)
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", escape(text))
}

fn power(regulator: &str, order: i64) -> String {
    formula(&format!("{regulator}^({order})"))
}

/// A link to each unknown, and to each of its orders.
fn index(sections: &[Section], regulator: &str) -> String {
    let row = |(number, section): (usize, &Section)| {
        let link = |entry: &&Coefficient| {
            let (order, power) = (entry.order, power(regulator, entry.order));
            let open = if entry.closed_form.is_none() { " class=\"open\"" } else { "" };
            format!("<a href=\"#u{number}o{order}\"{open}>{power}</a> ")
        };
        let orders = match &section.entries[..] {
            [] => "0".into(),
            entries => String::from_iter(entries.iter().map(link)),
        };
        format!("<li><a href=\"#u{number}\">{}</a> {orders}</li>\n", escape(&section.title()))
    };
    let is_open = sections.iter().flat_map(|it| &it.entries).any(|it| it.closed_form.is_none());
    format!(
        "<nav>\n<h2>Unknowns and orders</h2>\n<ul>\n{}</ul>\n{}</nav>\n",
        String::from_iter(sections.iter().enumerate().map(row)),
        if is_open {
            "<p class=\"caption\">An order in a dashed frame has no closed form here.</p>\n"
        } else {
            ""
        },
    )
}

/// The singular points and the blocks.
fn structure(blocks: &[BlockSummary], plane: &str) -> String {
    let row = |block: &BlockSummary| {
        let (unknowns, orders) = (block.unknowns.join(", "), outline::orders(&block.recurrences));
        let cells = [&unknowns, &block.tactic, &orders, &block.reason].map(|cell| tag("td", cell));
        format!("<tr>{}</tr>\n", cells.concat())
    };
    match (blocks, plane) {
        ([], "") => String::new(),
        ([], _) => format!("<h2>The system</h2>\n<div class=\"system\">{plane}</div>\n"),
        _ => format!(
            "<h2>The system</h2>\n<div class=\"system\">{plane}<figure><figcaption>The blocks. A square \
             marks an unknown (column) in an equation (row).</figcaption>{}</figure></div>\n\
             <div class=\"wide\"><table>\n<tr><th>Unknowns</th><th>Tactic</th><th>Recurrences</th>\
             <th>Why</th></tr>\n{}</table></div>\n",
            matrix(blocks),
            String::from_iter(blocks.iter().map(row)),
        ),
    }
}

/// A page, which ends in the pipeline.
pub(crate) fn page(status: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>sumflow: {status}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n{body}<details id=\"pass\" hidden><summary>Pipeline\
         </summary><div class=\"wide\"></div></details>\n<script>\n{}{}{}</script>\n</body>\n</html>\n",
        include_str!("page.css"),
        include_str!("page.js"),
        include_str!("formulas.js"),
        include_str!("plots.js"),
    )
}

pub(crate) fn formula(text: &str) -> String {
    let set = (text.len() <= TYPESET).then(|| STYLE.typeset(text)).flatten();
    set.unwrap_or_else(|| format!("<pre>{}</pre>", escape(&super::wrap(text, 0))))
}

fn results(report: &Report, section: &Section, number: usize, formulas: &Formulas) -> String {
    let names = symbols(report);
    let power = |order| power(&names.regulator, order);
    let integral = section.integral.map(|name| format!(" <small>{}</small>", escape(name)));
    let mut text = format!(
        "<h2 id=\"u{number}\">{}{}</h2>\n<p class=\"wide\">Coefficients in {}, to order {}{}</p>\n",
        escape(section.name),
        integral.unwrap_or_default(),
        formula(&outline::ansatz(report, section.exponent)),
        power(section.order),
        if section.entries.is_empty() { ", all vanish." } else { ":" },
    );
    for entry in &section.entries {
        let (order, power) = (entry.order, power(entry.order));
        text += &format!("<div class=\"entry\" id=\"u{number}o{order}\"><h3>{power}</h3><dl>\n");
        text.extend(outline::lines(entry, &names.variable).into_iter().map(|line| match line {
            Line::Note(note) => format!("<dt></dt><dd>{}</dd>\n", escape(&note)),
            Line::Formula(label, text) => {
                format!("<dt>{}</dt>{}\n", escape(&label.replace(">=", "≥")), formulas.cell(text))
            }
        }));
        text += "</dl></div>\n";
    }
    text
}

/// A star too, since the engine looks for a comment in the page.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace("/*", "/&#42;")
}
