//! Breaks long expressions into lines.

const WIDTH: usize = 100;

/// No line breaks inside brackets of up to this length.
const SHORT: usize = 30;

/// Breaks a long expression that starts in column `indent`: each of its summands gets its own
/// lines. So does each piece of an interlacing. A line ends in an operator or a comma, so that Mathematica reads on.
pub fn wrap(expression: &str, indent: usize) -> String {
    if indent + expression.len() <= WIDTH {
        return expression.into();
    }
    let (mut text, mut column, mut start) = (String::new(), indent, 0);
    let mut before = None;
    for after in breaks(expression).into_iter().map(Some).chain([None]) {
        let piece = &expression[start..after.as_ref().map_or(expression.len(), |next| next.at)];
        match before {
            Some(Break { depth, forced, .. }) if forced || column + piece.len() > WIDTH => {
                column = indent + 2 * depth.min(8);
                text += &format!("\n{:column$}{}", "", piece.trim_start());
            }
            _ => text += piece,
        }
        (column, start, before) = (column + piece.len(), start + piece.len(), after);
    }
    text
}

/// A place after an operator at which a line may end.
struct Break {
    at: usize,
    /// The number of open brackets.
    depth: usize,
    forced: bool,
}

/// Short sums stay whole, and a long sum of bracketed terms has one term a line.
fn breaks(expression: &str) -> Vec<Break> {
    // For each open bracket: where it is, its operators, and whether it holds more brackets.
    let (mut open, mut found) = (vec![(0, Vec::new(), true)], Vec::new());
    let bytes = expression.as_bytes();
    for (position, byte) in bytes.iter().chain(b")").enumerate() {
        match (byte, open.last_mut()) {
            (b'(' | b'[', Some(outer)) => {
                outer.2 = true;
                open.push((position, Vec::new(), false));
            }
            (b'+' | b'-', Some(inner)) if bytes.get(position + 1) == Some(&b' ') => {
                inner.1.push(position + 1);
            }
            (b',', Some(inner))
                if bytes[..position].ends_with(b"}") && bytes[position..].starts_with(b", {") =>
            {
                inner.1.push(position + 1);
            }
            (b')' | b']', _) => {
                let Some((start, operators, is_nested)) = open.pop() else { continue };
                let (depth, length) = (open.len(), position - start);
                let forced = depth == 0 || is_nested && length > WIDTH;
                if forced || length > SHORT {
                    found.extend(operators.into_iter().map(|at| Break { at, depth, forced }));
                }
            }
            _ => (),
        }
    }
    found.sort_by_key(|place| place.at);
    found
}
