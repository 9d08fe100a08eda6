//! The `slurm` table, of a stage or of the whole pipeline.

use super::document::{Checked, Item};
use super::limits;
use super::template::Params;
use crate::task::resources::{Here, Request, Resources};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

/// The table's settings, and the inherited ones where it is silent.
pub(super) fn read(
    table: Option<&Item>,
    inherited: &Arc<Resources>,
    params: &Params,
) -> Checked<Arc<Resources>> {
    let Some(table) = table else {
        return Ok(inherited.clone());
    };
    let table = params.expand(table, &[])?;
    let [partition, account, qos, constraint, time, memory, cpus, batch, retries, local] = table
        .fields([
            "partition",
            "account",
            "qos",
            "constraint",
            "time",
            "memory",
            "cpus",
            "batch",
            "retries",
            "local",
        ])?;
    let old = Resources::clone(inherited);
    let request = Request {
        partition: partition.map_or(Ok(old.request.partition), name)?,
        account: account.map_or(Ok(old.request.account), name)?,
        qos: qos.map_or(Ok(old.request.qos), name)?,
        constraint: constraint.map_or(Ok(old.request.constraint), name)?,
        minutes: time.map(minutes).transpose()?.or(old.request.minutes),
        mebibytes: memory.map(mebibytes).transpose()?.or(old.request.mebibytes),
        cpus: count(cpus, 1..=4096)?.or(old.request.cpus),
        exclude: old.request.exclude,
    };
    Ok(Arc::new(Resources {
        request,
        batch: count(batch, 1..=100_000)?.map(|tasks| tasks as usize).or(old.batch),
        retries: count(retries, 0..=10)?.map_or(old.retries, |retries| retries as u32),
        here: local.map_or(Ok(old.here), here)?,
    }))
}

/// An empty name leaves the choice to the cluster.
fn name(item: &Item) -> Checked<Option<String>> {
    Ok(Some(item.word()?.text).filter(|name| !name.is_empty()))
}

fn count(item: Option<&Item>, range: RangeInclusive<u64>) -> Checked<Option<u64>> {
    let expected = format!("expected a whole number from {} to {}", range.start(), range.end());
    let number = |item: &Item| item.json().as_u64().filter(|number| range.contains(number));
    item.map(|item| number(item).ok_or_else(|| item.fault(expected))).transpose()
}

fn duration(item: &Item) -> Option<Duration> {
    limits::duration(item).filter(|time| *time <= Duration::from_hours(365 * 24))
}

fn minutes(item: &Item) -> Checked<u64> {
    let expected =
        || item.fault("expected a time such as \"30m\" or \"1d 12h\", of at most a year");
    Ok(duration(item).ok_or_else(expected)?.as_secs().div_ceil(60).max(1))
}

fn mebibytes(item: &Item) -> Checked<u64> {
    let expected = || item.fault(format!("expected {}", limits::SIZE));
    Ok(limits::bytes(item).ok_or_else(expected)?.div_ceil(1 << 20))
}

fn here(item: &Item) -> Checked<Here> {
    match item.json().as_bool() {
        Some(true) => Ok(Here::Always),
        Some(false) => Ok(Here::Never),
        None => duration(item)
            .map(Here::For)
            .ok_or_else(|| item.fault("expected true, false, or a time such as \"2s\"")),
    }
}
