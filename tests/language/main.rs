//! The formula language, from text to clauses, through the library alone.

mod cases;
mod errors;
mod examples;
mod families;
mod oracle;
mod properties;
mod scale;
mod syntaxes;
