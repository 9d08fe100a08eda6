//! The plugin's side of the C ABI.

#![allow(unsafe_code)]

use crate::abi::{self, Bytes, Call, Lent};
use crate::{Artifact, Context, Encoded, Erased, Error, File, Host, Output, Result, Stage};
use std::ffi::{CString, c_char};
use std::io;
use std::path::Path;

/// Exports a [`Stage`] from a `cdylib`. `$before_task` is a `fn()` that runs before each task.
/// The SDK's `plugin!` supplies the one that the mathematics needs.
#[macro_export]
macro_rules! export {
    ($stage:ty, $before_task:expr) => {
        #[allow(unsafe_code)]
        const _: () = {
            #[unsafe(no_mangle)]
            extern "C" fn sumflow_abi_version() -> u32 {
                $crate::abi::VERSION
            }

            #[unsafe(no_mangle)]
            extern "C" fn sumflow_signature() -> *const ::std::ffi::c_char {
                $crate::export::signature::<$stage>()
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn sumflow_run(call: *const $crate::abi::Call) -> i32 {
                // SAFETY: the host passes a valid call.
                unsafe { $crate::export::run::<$stage>(&*call, $before_task) }
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn sumflow_show(call: *const $crate::abi::Call) -> i32 {
                // SAFETY: the host passes a valid call.
                unsafe { $crate::export::show::<$stage>(&*call, $before_task) }
            }
        };
    };
}

/// The signature in JSON, or null. It is leaked: a host asks once.
pub fn signature<S: Stage>() -> *const c_char {
    let json = crate::catch_panic(|| {
        let json = serde_json::to_vec(&Erased::of::<S>().signature).map_err(Error::failed)?;
        CString::new(json).map_err(Error::failed)
    });
    json.map_or(std::ptr::null(), |json| json.into_raw())
}

/// Serves `sumflow_run`.
///
/// # Safety
/// `call` must be valid as the header describes.
pub unsafe fn run<S: Stage>(call: &Call, before_task: fn()) -> i32 {
    let work = |inputs| {
        // SAFETY: the caller's promise.
        let options = unsafe { call.options.items() };
        let options = serde_json::from_slice(options).map_err(Error::failed)?;
        (Erased::of::<S>().run)(inputs, &options, &mut Context::new(&mut Remote(call)))
    };
    // SAFETY: the caller's promise.
    unsafe { serve(call, before_task, work) }
}

/// Serves `sumflow_show`.
///
/// # Safety
/// As for [`run`].
pub unsafe fn show<S: Stage>(call: &Call, before_task: fn()) -> i32 {
    let work = |inputs: Vec<Encoded>| {
        let artifact: <S::Output as Output>::Item = crate::Inputs::decode(&mut inputs.into_iter())?;
        File::new(artifact.show()).into_encoded()
    };
    // SAFETY: the caller's promise.
    unsafe { serve(call, before_task, work) }
}

unsafe fn serve(
    call: &Call,
    before_task: fn(),
    work: impl FnOnce(Vec<Encoded>) -> Result<Encoded>,
) -> i32 {
    // SAFETY: the call is valid, and the host copies what it is handed before it returns.
    unsafe {
        let copy = |parts: &abi::Array<abi::Part>| parts.items().iter().map(|p| p.copy()).collect();
        let inputs = call.inputs.items().iter().map(copy).collect();
        // A panic cannot cross into the host, which has its own copy of the runtime.
        let output = crate::catch_panic(|| {
            before_task();
            work(inputs)
        });
        match output {
            Ok(parts) => {
                for part in Lent::new(&parts).parts() {
                    (call.emit)(call.host, part);
                }
                abi::OK
            }
            Err(error) => {
                (call.fail)(call.host, Bytes::of(error.to_string().as_bytes()));
                error.exit_code().into()
            }
        }
    }
}

/// The host, seen through a valid call.
struct Remote<'a>(&'a Call);

impl Host for Remote<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let path = Bytes::of(path.as_os_str().as_encoded_bytes());
        let mut answer = Bytes::of(&[]);
        // SAFETY: the call is valid, and the answer lives until the task ends.
        unsafe {
            match (self.0.read)(self.0.host, path, &mut answer) {
                abi::OK => Ok(answer.items().to_vec()),
                _ => Err(io::Error::other(answer.text())),
            }
        }
    }

    fn warn(&mut self, message: &str) {
        // SAFETY: the call is valid.
        unsafe { (self.0.warn)(self.0.host, Bytes::of(message.as_bytes())) }
    }
}
