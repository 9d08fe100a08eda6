//! The host's side of the plugin ABI.
//!
//! A library is loaded only in a worker that runs nothing else, from the cache's private copy,
//! and is never unloaded. So a rebuild cannot change it under a task, its hash names the code
//! that really ran, and a crash ends one task.

#![allow(unsafe_code)]

use super::host::Work;
use super::shape::check_shape;
use crate::cache::store::Cache;
use crate::support::digest::Digest;
use crate::task::definition::Entry;
use libloading::Library;
use std::ffi::{CStr, OsStr, c_void};
use std::os::unix::ffi::OsStrExt;
use std::sync::{Mutex, PoisonError};
use sumflow_stage::abi::{self, Array, Bytes, Call, Lent};
use sumflow_stage::{Encoded, Error, Host, Part, Result, Signature};

struct Plugin {
    digest: Digest,
    library: Library,
    signature: Signature,
}

pub(super) fn run(
    work: &mut Work,
    library: Digest,
    entry: Entry,
    inputs: &[Encoded],
) -> Result<Encoded> {
    let plugin = Plugin::get(library, work.cache)?;
    let signature = &plugin.signature;
    let (symbol, artifact, parts) = match entry {
        Entry::Signature => {
            let json = serde_json::to_vec(signature).map_err(Error::failed)?;
            return Ok(vec![Part::whole(json)]);
        }
        Entry::Run => ("sumflow_run", signature.output.as_str(), signature.parts),
        Entry::Show => ("sumflow_show", "file", false),
    };
    let output = plugin.call(symbol, work, inputs)?;
    check_shape(&output, parts)?;
    // Decoding here blames the plugin, and not the stage after it.
    if let Some(artifact) = work.registry.artifact(artifact) {
        output.iter().try_for_each(|p| (artifact.check)(&p.value))?;
    }
    Ok(output)
}

impl Plugin {
    fn get(digest: Digest, cache: &Cache) -> Result<&'static Self> {
        static LOADED: Mutex<Vec<&Plugin>> = Mutex::new(Vec::new());
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plugin) = loaded.iter().find(|plugin| plugin.digest == digest) {
            return Ok(plugin);
        }
        let plugin = Box::leak(Box::new(Self::load(digest, cache)?));
        loaded.push(plugin);
        Ok(plugin)
    }

    fn load(digest: Digest, cache: &Cache) -> Result<Self> {
        let path = cache.intact(digest)?;
        // SAFETY: a plugin is trusted like any program that the user runs.
        let library = unsafe { Library::new(&path) }.map_err(|error| {
            let private = format!("{}: ", path.display());
            let reason = error.to_string().replace(&private, "");
            Error::Failed(format!("it is no loadable library: {reason}"))
        })?;
        let mut plugin = Self { digest, library, signature: Signature::default() };
        // SAFETY: every version of the ABI gives this symbol this type.
        let version = unsafe { plugin.symbol::<abi::VersionFn>("sumflow_abi_version")?() };
        if version != abi::VERSION {
            return Err(Error::Failed(format!(
                "it has ABI version {version}, but this sumflow needs version {}; rebuild it",
                abi::VERSION
            )));
        }
        // SAFETY: this version gives the symbols these types, and the text a terminator.
        let json = unsafe {
            plugin.symbol::<abi::EntryFn>("sumflow_run")?;
            let json = plugin.symbol::<abi::SignatureFn>("sumflow_signature")?();
            if json.is_null() { c"" } else { CStr::from_ptr(json) }
        };
        plugin.signature = serde_json::from_slice(json.to_bytes())
            .map_err(|error| Error::Failed(format!("its signature is malformed: {error}")))?;
        Ok(plugin)
    }

    /// # Safety
    /// `F` must be the symbol's type.
    unsafe fn symbol<F: Copy>(&self, name: &str) -> Result<F> {
        // SAFETY: the caller's promise.
        let symbol = unsafe { self.library.get::<F>(name.as_bytes()) };
        let missing = |_| Error::Failed(format!("the library does not export `{name}`"));
        symbol.map(|symbol| *symbol).map_err(missing)
    }

    fn call(&self, symbol: &str, work: &mut Work, inputs: &[Encoded]) -> Result<Encoded> {
        let lent: Vec<_> = inputs.iter().map(|parts| Lent::new(parts)).collect();
        let inputs: Vec<_> = lent.iter().map(|lent| Array::of(lent.parts())).collect();
        let options = Bytes::of(work.task.options.as_bytes());
        let mut services =
            Services { host: work, output: Vec::new(), answers: Vec::new(), message: None };
        let call = Call {
            host: (&raw mut services).cast(),
            options,
            inputs: Array::of(&inputs),
            emit,
            read,
            warn,
            fail,
        };
        // SAFETY: the ABI gives the symbol this type, and all that `call` borrows outlives it.
        let status = unsafe { self.symbol::<abi::EntryFn>(symbol)?(&call) };
        let message = services.message;
        let message = message.unwrap_or_else(|| format!("the plugin returned status {status}"));
        match status {
            abi::OK => Ok(services.output),
            abi::BAD_INPUT => Err(Error::BadInput(message)),
            abi::UNDECIDED => Err(Error::Undecided(message)),
            _ => Err(Error::Failed(message)),
        }
    }
}

/// What `Call::host` points at.
struct Services<'a> {
    host: &'a mut dyn Host,
    output: Encoded,
    /// Keeps the answers of `read` alive until the task ends.
    answers: Vec<Vec<u8>>,
    message: Option<String>,
}

// SAFETY, for all four: the header requires the plugin to pass back `Call::host` and valid arrays,
// from one thread at a time, and only during the call.

unsafe extern "C" fn emit(host: *mut c_void, part: *const abi::Part) {
    unsafe { (*host.cast::<Services>()).output.push((*part).copy()) }
}

unsafe extern "C" fn read(host: *mut c_void, path: Bytes, answer: *mut Bytes) -> i32 {
    let (services, path) = unsafe { (&mut *host.cast::<Services>(), path.items()) };
    let (status, bytes) = match services.host.read(OsStr::from_bytes(path).as_ref()) {
        Ok(contents) => (abi::OK, contents),
        Err(error) => (abi::FAILED, error.to_string().into_bytes()),
    };
    unsafe { answer.write(Bytes::of(&bytes)) };
    services.answers.push(bytes);
    status
}

unsafe extern "C" fn warn(host: *mut c_void, message: Bytes) {
    unsafe { (*host.cast::<Services>()).host.warn(&message.text()) }
}

unsafe extern "C" fn fail(host: *mut c_void, message: Bytes) {
    unsafe { (*host.cast::<Services>()).message = Some(message.text()) }
}
