//! Checking that an output's parts are as its signature promises.

use crate::support::order::sort_topologically;
use std::collections::HashMap;
use sumflow_stage::{Encoded, Error, Result};

/// Refuses an output that the scheduler could not finish: it would wait for ever.
pub(super) fn check_shape(output: &Encoded, parts: bool) -> Result<()> {
    let fail = |what: String| Err(Error::Failed(format!("the stage emitted {what}")));
    if !parts {
        return match &output[..] {
            [whole] if whole.name.is_empty() && whole.depends_on.is_empty() => Ok(()),
            [_] => fail("a part, but its signature promises a whole artifact".into()),
            _ => fail(format!("{} artifacts instead of one", output.len())),
        };
    }
    let mut index = HashMap::new();
    for (at, part) in output.iter().enumerate() {
        if part.name.is_empty() {
            return fail("a part without a name".into());
        }
        if index.insert(&part.name, at).is_some() {
            return fail(format!("two parts named `{}`", part.name));
        }
    }
    let mut names = output.iter().flat_map(|part| &part.depends_on);
    if let Some(name) = names.find(|name| !index.contains_key(name)) {
        return fail(format!("no part `{name}`, on which another part depends"));
    }
    let below = |at: usize| output[at].depends_on.iter().map(|n| index[n]).collect();
    match sort_topologically(output.len(), below) {
        Ok(_) => Ok(()),
        Err(cycle) => fail(format!(
            "parts that depend on each other in a cycle, through `{}`",
            output[cycle[0]].name
        )),
    }
}
