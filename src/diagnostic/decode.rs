//! Bytes to text, for files as editors and other systems save them.

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Bytes that are not UTF-8 become U+FFFD. That is harmless in a comment, where an old code page
/// shows, and a parser refuses it anywhere else.
pub fn decode(bytes: Vec<u8>) -> Result<String, &'static str> {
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
