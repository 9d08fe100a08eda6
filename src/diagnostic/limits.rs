//! Limits on input, far above real files. `docs/input-formats.md` states them.

/// Bytes in one file.
pub const FILE_BYTES: usize = 1 << 30;
/// Brackets, signs and powers inside one another.
pub const NESTING: usize = 1000;
/// Digits in one integer as it is written.
pub const DIGITS: usize = 1_000_000;
/// The size of an exponent of anything but a number, and the degree that a power may reach.
pub const DEGREE: i64 = 10_000;
/// Bits in a power of a number.
pub const POWER_BITS: u64 = 1 << 22;
/// Bytes that a product or a power may take once it is multiplied out.
pub const EXPANDED_BYTES: u64 = 1 << 27;
/// Bits in a number under a root sign, which has to be factored.
pub const RADICAND_BITS: u64 = 256;
/// Unknowns in one system.
pub const UNKNOWNS: usize = 5000;
/// The size of an index, of a shift, or of a power of the regulator.
pub const INDEX: i64 = 10_000;
/// Factors that a Gamma function or a Pochhammer symbol of anything but a number is written with.
pub const FACTORS: i64 = 1000;
/// The order of a derivative.
pub const DERIVATIVE: i64 = 200;
