//! Decompression and text decoding.
