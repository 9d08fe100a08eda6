//! The C ABI of plugins. `plugins/c/sumflow.h` declares and documents the same.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_void};

/// What a plugin's `sumflow_abi_version` must return.
pub const VERSION: u32 = 1;

/// Success.
pub const OK: i32 = 0;
/// The status of [`crate::Error::Failed`].
pub const FAILED: i32 = 1;
/// The status of [`crate::Error::BadInput`].
pub const BAD_INPUT: i32 = 2;
/// The status of [`crate::Error::Undecided`].
pub const UNDECIDED: i32 = 5;

/// `sumflow_abi_version`
pub type VersionFn = unsafe extern "C" fn() -> u32;
/// `sumflow_signature`: a [`crate::Signature`] in JSON.
pub type SignatureFn = unsafe extern "C" fn() -> *const c_char;
/// `sumflow_run` and `sumflow_show`
pub type EntryFn = unsafe extern "C" fn(*const Call) -> i32;

/// A borrowed array.
#[repr(C)]
pub struct Array<T> {
    /// The first item; may be null if there is none.
    pub data: *const T,
    /// The number of items.
    pub len: usize,
}

/// Borrowed bytes, or UTF-8 text without a terminator.
pub type Bytes = Array<u8>;

impl<T> Array<T> {
    /// Borrows `items`, which must outlive every use of the result.
    pub fn of(items: &[T]) -> Self {
        Self { data: items.as_ptr(), len: items.len() }
    }

    /// The items.
    ///
    /// # Safety
    /// Unless `len` is 0 or `data` is null, `data` must point at `len` live items.
    pub unsafe fn items(&self) -> &[T] {
        if self.len == 0 || self.data.is_null() {
            return &[];
        }
        // SAFETY: the caller's promise.
        unsafe { std::slice::from_raw_parts(self.data, self.len) }
    }
}

impl Bytes {
    /// A copy as text.
    ///
    /// # Safety
    /// As for [`Self::items`].
    pub unsafe fn text(&self) -> String {
        // SAFETY: the caller's promise.
        String::from_utf8_lossy(unsafe { self.items() }).into_owned()
    }
}

/// A borrowed [`crate::Part`].
#[repr(C)]
pub struct Part {
    /// Empty for a whole artifact.
    pub name: Bytes,
    /// The names of the parts that it depends on.
    pub depends_on: Array<Bytes>,
    /// The encoded artifact.
    pub value: Bytes,
}

impl Part {
    /// An owned copy.
    ///
    /// # Safety
    /// Every array in it must satisfy [`Array::items`].
    pub unsafe fn copy(&self) -> crate::Part<Vec<u8>> {
        // SAFETY: the caller's promise.
        unsafe {
            crate::Part {
                name: self.name.text(),
                depends_on: self.depends_on.items().iter().map(|n| n.text()).collect(),
                value: self.value.items().to_vec(),
            }
        }
    }
}

/// Parts in their C form, valid while this value and the originals live.
pub struct Lent<'a> {
    parts: Vec<Part>,
    _names: Vec<Vec<Bytes>>,
    _originals: &'a [crate::Part<Vec<u8>>],
}

impl<'a> Lent<'a> {
    /// Lends `originals`.
    pub fn new(originals: &'a [crate::Part<Vec<u8>>]) -> Self {
        let bytes = |text: &String| Bytes::of(text.as_bytes());
        let names: Vec<Vec<Bytes>> =
            originals.iter().map(|part| part.depends_on.iter().map(bytes).collect()).collect();
        let parts = originals.iter().zip(&names).map(|(part, names)| Part {
            name: bytes(&part.name),
            depends_on: Array::of(names),
            value: Bytes::of(&part.value),
        });
        Self { parts: parts.collect(), _names: names, _originals: originals }
    }

    /// The parts.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }
}

/// One task: its arguments, and the host's services. The host copies whatever it is handed.
#[repr(C)]
pub struct Call {
    /// The first argument of each service.
    pub host: *mut c_void,
    /// Every option, as a JSON object.
    pub options: Bytes,
    /// The artifacts of each input, in the signature's order.
    pub inputs: Array<Array<Part>>,
    /// Hands over the output, or one part of it.
    pub emit: unsafe extern "C" fn(*mut c_void, *const Part),
    /// Reads the file at a path. Gives [`OK`] and its contents, or [`FAILED`] and the reason.
    pub read: unsafe extern "C" fn(*mut c_void, Bytes, *mut Bytes) -> i32,
    /// Records a warning.
    pub warn: unsafe extern "C" fn(*mut c_void, Bytes),
    /// Gives the message that goes with a status other than [`OK`].
    pub fail: unsafe extern "C" fn(*mut c_void, Bytes),
}
