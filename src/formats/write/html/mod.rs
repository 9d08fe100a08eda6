//! The result as one HTML page that fetches nothing.

mod blocks;

use self::blocks::matrix;
use super::outline::{self, Line, Section};
use super::symbols;
use super::typeset::Style;
use sumflow_systems::problem::{BlockSummary, Report};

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
    let tag = |name: &str, text: &String| format!("<{name}>{}</{name}>\n", escape(text));
    let (status, verdict) = (outline::status_name(report.status), outline::verdict(report));
    let mut body = format!("<h1>sumflow report</h1>\n<div class=\"verdict {status}\">\n");
    body.extend(verdict.iter().map(|line| tag("p", line)));
    body += "</div>\n";
    if !report.needs.is_empty() {
        let needs: String =
            outline::needs(report, &report.needs).iter().map(|need| tag("li", need)).collect();
        body += &format!("<h2>Needed</h2>\n<ul>\n{needs}</ul>\n");
    }
    body += "<section id=\"pass\" hidden><h2>Pipeline</h2><div class=\"wide\"></div></section>\n";
    if !report.blocks.is_empty() {
        let row = |block: &BlockSummary| {
            let (unknowns, orders) =
                (block.unknowns.join(", "), outline::orders(&block.recurrences));
            let cells =
                [&unknowns, &block.tactic, &orders, &block.reason].map(|cell| tag("td", cell));
            format!("<tr>{}</tr>\n", cells.concat())
        };
        body += &format!(
            "<h2>Blocks</h2>\n<div class=\"blocks\">{}<table>\n<tr><th>Unknowns</th><th>Tactic</th>\
             <th>Recurrences</th><th>Why</th></tr>\n{}</table></div>\n",
            matrix(&report.blocks),
            report.blocks.iter().map(row).collect::<String>(),
        );
    }
    body.extend(outline::sections(report).iter().map(|section| results(report, section)));
    page(&status, &body)
}

pub(crate) fn page(status: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>sumflow: {status}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n{body}<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.css"),
        include_str!("page.js"),
    )
}

pub(crate) fn formula(text: &str) -> String {
    let set = (text.len() <= TYPESET).then(|| STYLE.typeset(text)).flatten();
    set.unwrap_or_else(|| format!("<pre>{}</pre>", escape(&super::wrap(text, 0))))
}

fn results(report: &Report, section: &Section) -> String {
    let names = symbols(report);
    let power = |order: i64| formula(&format!("{}^({order})", names.regulator));
    let integral = section.integral.map(|name| format!(" <small>{}</small>", escape(name)));
    let mut text = format!(
        "<h2>{}{}</h2>\n<p>Coefficients in {}, to order {}{}</p>\n",
        escape(section.name),
        integral.unwrap_or_default(),
        formula(&outline::ansatz(report, section.exponent)),
        power(section.order),
        if section.entries.is_empty() { ", all vanish." } else { ":" },
    );
    for entry in &section.entries {
        text += &format!("<div class=\"entry\"><h3>{}</h3><dl>\n", power(entry.order));
        text.extend(outline::lines(entry, &names.variable).into_iter().map(|line| match line {
            Line::Note(note) => format!("<dt></dt><dd>{}</dd>\n", escape(&note)),
            Line::Formula(label, text) => {
                let label = escape(&label.replace(">=", "≥"));
                format!("<dt>{label}</dt><dd>{}</dd>\n", formula(text))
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
