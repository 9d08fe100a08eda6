//! Inverse Mellin transforms.
