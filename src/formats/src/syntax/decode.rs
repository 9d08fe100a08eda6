//! Bytes to text, and the plain spelling of typographic characters.

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Bytes that are not UTF-8 become U+FFFD. That is harmless in a comment, where an old code page
/// shows, and the lexer refuses it anywhere else.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String, &'static str> {
    let text = match bytes[..] {
        [0x1f, 0x8b, ..]
        | [b'P', b'K', 3, 4, ..]
        | [0xfd, b'7', b'z', b'X', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            return Err("is compressed: unpack it first");
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("is in UTF-32: save it as UTF-8");
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    if text.contains('\0') {
        return Err("is not a text file");
    }
    Ok(tidy_ends(text))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, []) = bytes.as_chunks::<2>() else {
        return Err("is cut off in the middle of a UTF-16 character");
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Drops the byte-order mark and DOS's end-of-file mark, and ends every line with a line feed.
fn tidy_ends(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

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
