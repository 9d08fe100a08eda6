//! Answers for a reader, or for the program that comes next.

use super::{Answer, Line};
use crate::syntax::{Diagnostic, Source, parse};
use crate::write::expansion::plain_name;
use crate::write::{
    form::{self},
    html::{self},
    latex::{self},
    mathematica::{self},
    wrap,
};

/// The answers as plain text.
pub fn text(answers: &[Answer]) -> String {
    let mut text = String::new();
    for answer in answers {
        let name = answer.name.as_ref().map(|name| name.replace(char::is_control, " "));
        let prefix = name.as_ref().map_or_else(String::new, |name| format!("{name}: "));
        for line in &answer.lines {
            text += &match (line, &name) {
                (Line::Note(note), _) if answer.lines.len() == 1 => format!("{prefix}{note}\n"),
                (Line::Note(note), _) => mathematica::comment(note.clone()),
                (Line::Value { label, texts, .. }, _) => {
                    let label = if label.is_empty() { String::new() } else { format!("{label}: ") };
                    format!("{prefix}{label}{}\n", texts.join(" = "))
                }
                (Line::Formula { label, text, .. }, _) if !label.is_empty() => {
                    format!("{prefix}{label}: {}\n", wrap(text, 2))
                }
                (Line::Formula { text, .. }, Some(name)) => {
                    format!("{name} =\n  {};\n", wrap(text, 2))
                }
                (Line::Formula { text, .. }, None) => wrap(text, 0) + "\n",
            };
        }
    }
    text
}

/// The answers as one list of rules, for `Get`.
pub fn mathematica(answers: &[Answer]) -> Result<String, Diagnostic> {
    let (mut rules, mut notes) = (Vec::new(), String::new());
    for (answer, line) in lines(answers) {
        match definition(line) {
            Err(note) => notes += &mathematica::comment(remark(answer, note)),
            Ok([part, argument, text]) => {
                let text = if text.contains('.') { text.into() } else { mathematica::held(text)? };
                rules.push(format!("{}[{argument}] ->\n  {}", head(answer, part), wrap(&text, 2)));
            }
        }
    }
    Ok(format!("{notes}{{\n{}\n}}\n", rules.join(",\n")))
}

/// The answers as a file for FORM's `#include`.
pub fn form(answers: &[Answer]) -> Result<String, Diagnostic> {
    let (mut writer, mut body) = (form::Writer::new(String::new()), String::new());
    for (answer, line) in lines(answers) {
        body += &match definition(line) {
            Err(note) => form::comment(remark(answer, note)),
            Ok([part, argument, text]) => {
                let source = Source::new("answer", without_decimals(text));
                let argument = argument.replace(['\\', '[', ']', ' '], "");
                let text = wrap(&writer.sum(&parse(&source)?), 2);
                format!("Local [{}({argument})] =\n  {text};\n", head(answer, part))
            }
        };
    }
    Ok(writer.declarations() + &body)
}

/// The answers as a document.
pub fn latex(answers: &[Answer]) -> String {
    let title = |name: &str| format!("\\section*{{{}}}", latex::escape(name));
    latex::document(&sections(answers, title, |label, texts| {
        let (label, texts) = (latex::escape(label), texts.iter().map(|text| latex::formula(text)));
        match Vec::from_iter(texts).join(" = ") {
            text if text.is_empty() || label.is_empty() => label + &text,
            text => format!("\\smallskip {label}:\\quad {text}"),
        }
    }))
}

/// The answers as one page that fetches nothing.
pub fn html(answers: &[Answer]) -> String {
    let title = |name: &str| format!("<h2>{}</h2>\n", html::escape(name));
    let parts = sections(answers, title, |label, texts| {
        let (label, texts) = (html::escape(label), texts.iter().map(|text| html::formula(text)));
        match String::from_iter(texts.map(|text| format!("<dd>{text}</dd>"))) {
            texts if texts.is_empty() => format!("<p>{label}</p>\n"),
            texts => format!("<dl><dt>{label}</dt>{texts}</dl>\n"),
        }
    });
    html::page("answers", &format!("<h1>sumflow answers</h1>\n{}", parts.concat()))
}

fn lines(answers: &[Answer]) -> impl Iterator<Item = (&Answer, &Line)> {
    answers.iter().flat_map(|answer| answer.lines.iter().map(move |line| (answer, line)))
}

/// The part, the argument and the text that a program gets, or else a note.
fn definition(line: &Line) -> Result<[&str; 3], &str> {
    match line {
        Line::Formula { part, argument, text, .. } => Ok([part, argument, text]),
        Line::Value { argument, texts, .. } => Ok(["", argument, texts.last().map_or("0", |t| t)]),
        Line::Note(note) => Err(note),
    }
}

/// The lines, each from its words and its expressions, with a title wherever the name changes.
fn sections(
    answers: &[Answer],
    title: impl Fn(&str) -> String,
    line: impl Fn(&str, &[String]) -> String,
) -> Vec<String> {
    let mut parts = Vec::new();
    for group in answers.chunk_by(|a, b| a.name == b.name) {
        parts.extend(group[0].name.as_deref().map(&title));
        parts.extend(lines(group).map(|(_, own)| match own {
            Line::Formula { label, text, .. } => line(label, std::slice::from_ref(text)),
            Line::Value { label, texts, .. } => line(label, texts),
            Line::Note(note) => line(note, &[]),
        }));
    }
    parts
}

fn head(answer: &Answer, part: &str) -> String {
    plain_name(answer.name.as_deref().unwrap_or("f")) + part
}

fn remark(answer: &Answer, note: &str) -> String {
    answer.name.as_ref().map_or_else(|| note.into(), |name| format!("{name}: {note}"))
}

/// FORM has no decimals, so 1.25 becomes (125/10^2).
fn without_decimals(text: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let (mut exact, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('.') {
        let (head, tail) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
        let places = &after[..after.len() - tail.len()];
        let digits = format!("{}{places}", &before[head.len()..]);
        let digits = Some(digits.trim_start_matches('0')).filter(|digits| !digits.is_empty());
        exact += &format!("{head}({}/10^{})", digits.unwrap_or("0"), places.len());
        rest = tail;
    }
    exact + rest
}
