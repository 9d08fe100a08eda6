//! The plain spelling of typographic characters.

/// Characters, Mathematica's escapes for them, and the one spelling that the lexer knows.
const SPELLINGS: &[(&str, &[&str], &str)] = &[
    ("εϵ", &["\\[CurlyEpsilon]"], "\\[Epsilon]"),
    ("π", &["\\[Pi]"], "Pi"),
    ("ⅈ", &["\\[ImaginaryI]"], "I"),
    ("ⅇ", &["\\[ExponentialE]"], "E"),
    ("∞", &["\\[Infinity]"], "Infinity"),
    ("−–‐‑", &["\\[Minus]"], "-"),
    ("×·⋅∗\u{2062}", &["\\[Times]", "\\[InvisibleTimes]"], "*"),
    ("÷⁄∕", &["\\[Divide]"], "/"),
    ("→\u{f522}", &["\\[Rule]", "\\[RuleDelayed]"], "->"),
    ("\u{f431}", &["\\[Equal]", "\\[LongEqual]"], "=="),
    ("′’", &["\\[Prime]"], "'"),
    ("“”", &[], "\""),
    ("", &["\\[LeftAssociation]"], "<|"),
    ("", &["\\[RightAssociation]"], "|>"),
    ("\u{200b}\u{feff}", &["\\[IndentingNewLine]"], " "),
    // Typeset boxes read as the calls that they hold.
    ("", &["\\!", "\\*"], ""),
    ("", &["\\("], "("),
    ("", &["\\)"], ")"),
    ("", &["\\\\"], "\\\\"),
];

const GREEK: [&str; 25] = [
    "Alpha",
    "Beta",
    "Gamma",
    "Delta",
    "Epsilon",
    "Zeta",
    "Eta",
    "Theta",
    "Iota",
    "Kappa",
    "Lambda",
    "Mu",
    "Nu",
    "Xi",
    "Omicron",
    "Pi",
    "Rho",
    "FinalSigma",
    "Sigma",
    "Tau",
    "Upsilon",
    "Phi",
    "Chi",
    "Psi",
    "Omega",
];

/// Writes the plain spelling of what `rest` starts with, and returns how many bytes it stands for.
pub(super) fn respell(rest: &str, plain: &mut String) -> usize {
    let Some(first) = rest.chars().next() else {
        return 0;
    };
    // A wrapped line goes on after the next line's indentation.
    if let Some(next_line) =
        rest.strip_prefix('\\').and_then(|r| r.trim_start_matches([' ', '\t']).strip_prefix('\n'))
    {
        return rest.len() - next_line.trim_start_matches([' ', '\t']).len();
    }
    for (characters, escapes, spelling) in SPELLINGS {
        let escape = escapes.iter().find(|escape| rest.starts_with(**escape));
        if escape.is_some() || characters.contains(first) {
            plain.push_str(spelling);
            return escape.map_or(first.len_utf8(), |escape| escape.len());
        }
    }
    match first {
        'α'..='ω' => plain.extend(["\\[", GREEK[first as usize - 'α' as usize], "]"]),
        'Α'..='Ω' => plain.extend(["\\[Capital", GREEK[first as usize - 'Α' as usize], "]"]),
        _ if first.is_whitespace() => plain.push(' '),
        _ => plain.push(first),
    }
    first.len_utf8()
}
