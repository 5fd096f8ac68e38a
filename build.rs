//! Compiles the grammars in `grammar/` into parsers, and orders the functions of the binary.

use std::env;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammar");
    order_functions();
    lalrpop::Configuration::new().process_dir("grammar")
}

/// Passes the script that `link/refresh` explains to the linker, where that is known to read it:
/// the default one of a release build for x86-64 Linux.
fn order_functions() {
    println!("cargo::rerun-if-changed=link/startup.ld");
    let variable = |name| env::var(name).unwrap_or_default();
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let has_default_linker = variable("RUSTC_LINKER").is_empty() && !flags.contains("link");
    if has_default_linker
        && variable("PROFILE") == "release"
        && variable("TARGET") == "x86_64-unknown-linux-gnu"
    {
        println!(
            "cargo::rustc-link-arg-bins=-T{}/link/startup.ld",
            variable("CARGO_MANIFEST_DIR")
        );
    }
}
