//! Learning a plugin's signature without letting its code into this process.

use super::pool::Pool;
use crate::cache::store::Cache;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::support::files::Files;
use crate::task::definition::{Code, Entry, Limits, Name, Task};
use crate::task::report::Failure;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;
use sumflow_stage::{Error, Result, Signature};

/// A library that takes longer to load is taken to hang.
const LOAD_LIMIT: Duration = Duration::from_secs(10);

/// Copies the library into the cache, and asks a worker for its signature, unless that is cached.
pub(crate) fn probe(
    path: &Path,
    files: &mut Files,
    cache: &Cache,
    bell: &Bell,
) -> Result<(Digest, Signature)> {
    let library = match files.state(path).digest.filter(|&known| cache.intact(known).is_ok()) {
        Some(known) => known,
        None => {
            let bytes = files.read(path).map_err(Error::failed)?;
            if elf_length(&bytes).is_some_and(|length| length > bytes.len() as u64) {
                return Err(Error::Failed(format!("it is truncated after {} bytes", bytes.len())));
            }
            cache.put(&bytes)?
        }
    };
    let code = Code::Plugin { library, entry: Entry::Signature };
    let task = Task {
        name: Name::default(),
        limits: Limits { time: Some(LOAD_LIMIT), memory: None },
        position: 0,
        resources: Default::default(),
        folder: cache.root().into(),
        code: code.clone(),
        options: String::new(),
        inputs: Vec::new(),
    };
    let record = match cache.recall(task.key(), cache.root(), files) {
        Some((record, _)) => record,
        None => {
            let mut outcome = Err(Failure::Stage(Error::failed("interrupted")));
            let pool = Pool::new(cache.clone(), NonZeroUsize::MIN);
            pool.run_all(vec![task], bell, |_, report| outcome = report.outcome);
            outcome.map_err(|failure| failure.into_error(&code))?
        }
    };
    let json = record.output.iter().map(|part| cache.get(part.value));
    let json = json.collect::<Result<Vec<_>>>()?.concat();
    Ok((library, serde_json::from_slice(&json).map_err(Error::failed)?))
}

/// Where a 64-bit little-endian ELF file says that it ends: after its section headers. The loader
/// does not check, and crashes on the missing pages or takes them for zeros.
fn elf_length(bytes: &[u8]) -> Option<u64> {
    let header: &[u8; 64] = bytes.first_chunk().filter(|h| h.starts_with(b"\x7fELF\x02\x01"))?;
    let field = |at: usize, size| {
        header[at..at + size].iter().rfold(0, |value, &byte| value << 8 | u64::from(byte))
    };
    let (offset, entry_size, entries) = (field(40, 8), field(58, 2), field(60, 2));
    Some(offset.saturating_add(entry_size * entries))
}
