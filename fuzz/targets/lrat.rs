#![no_main]

use tollens_fuzz::proof;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((cnf, steps)) = proof::split(bytes) {
        // A deletion of nothing, so that no mutation can make the proof look like DRAT.
        let opening = format!("{} d 0\n", cnf.clause_count());
        proof::check(&cnf, &[opening.as_bytes(), steps].concat());
    }
});
