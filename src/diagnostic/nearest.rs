//! What a misspelt name was meant to be.

/// The name that `written` is most likely a misspelling of.
pub fn nearest<'a>(written: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let written = written.to_lowercase();
    let length = written.chars().count();
    let distance = |name: &str| {
        let name = name.to_lowercase();
        if name.len().abs_diff(written.len()) > 8 || length > 200 {
            return None;
        }
        let edits = strsim::osa_distance(&written, &name);
        let shortened = length.min(name.len()) >= 3
            && (name.starts_with(&written) || written.starts_with(&name));
        (edits <= length.div_ceil(3) && edits < length || shortened).then_some(edits)
    };
    let near = names.into_iter().filter_map(|name| Some((distance(name)?, name)));
    near.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}
