//! The `limits` table, of a stage or of the whole pipeline.

use super::document::{Checked, Item};
use super::template::Params;
use crate::task::definition::Limits;
use std::time::Duration;

/// The table's limits, and the inherited ones where it is silent.
pub(super) fn read(table: Option<&Item>, inherited: Limits, params: &Params) -> Checked<Limits> {
    let Some(table) = table else {
        return Ok(inherited);
    };
    let table = params.expand(table, &[])?;
    let [time, memory] = table.fields(["time", "memory"])?;
    Ok(Limits {
        time: limit(time, inherited.time, "a time such as \"90s\" or \"2h 30m\"", duration)?,
        memory: limit(memory, inherited.memory, SIZE, bytes)?,
    })
}

fn limit<T>(
    item: Option<&Item>,
    inherited: Option<T>,
    example: &str,
    parse: fn(&Item) -> Option<T>,
) -> Checked<Option<T>> {
    match item {
        None => Ok(inherited),
        Some(item) if item.json() == "none" => Ok(None),
        Some(item) => parse(item)
            .map(Some)
            .ok_or_else(|| item.fault(format!("expected {example}, or \"none\""))),
    }
}

/// A time above 0.
pub(super) fn duration(item: &Item) -> Option<Duration> {
    humantime::parse_duration(item.json().as_str()?).ok().filter(|time| !time.is_zero())
}

/// What [`bytes`] reads.
pub(super) const SIZE: &str = "a size such as \"500MB\" or \"4GiB\"";

/// A size of at least a megabyte; a smaller one most likely lacks its unit.
pub(super) fn bytes(item: &Item) -> Option<u64> {
    let size = item.json().as_str()?.parse::<bytesize::ByteSize>().ok()?;
    Some(size.as_u64()).filter(|&bytes| bytes >= 1_000_000)
}
