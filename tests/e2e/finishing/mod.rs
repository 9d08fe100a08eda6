//! Constants, large n, complex n, and back to x.

mod constants;
mod inverse_mellin;
mod large_n;
