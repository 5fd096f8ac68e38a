//! The formula language, from text to clauses, through the library alone.

mod cases;
mod errors;
mod examples;
mod families;
mod hints;
mod oracle;
mod pasted;
mod properties;
mod scale;
mod shown;
mod syntaxes;
mod warnings;
