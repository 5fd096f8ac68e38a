#![no_main]

use tollens::syntax::Syntax;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tollens_fuzz::classic::check(bytes, Syntax::Limboole));
