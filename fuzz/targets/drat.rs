//! DRAT as text and as binary, which only the content tells apart.

#![no_main]

use tollens_fuzz::proof;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((cnf, steps)) = proof::split(bytes) {
        proof::check(&cnf, steps);
    }
});
