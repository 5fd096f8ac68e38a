//! Finds the public items in the source, so that none is promised by accident or left unpinned.
//!
//! The lint `unreachable_pub` makes sure that all that says `pub` is public, and `cargo fmt` that
//! an item starts its line. A trait that a type newly implements is not noticed.

use std::collections::BTreeSet;

use tollens::cdcl::Technique;
use tollens::control::Statistics;

use crate::{first_word, pinned, sources};

/// The public items of a file, as `function`, `Type` or `Type::member`.
fn public_items(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    // The blocks that are open: the indentation and the type of each, and whether it is a `pub enum`.
    let mut blocks: Vec<(usize, &str, bool)> = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty()) {
        let code = line.trim_start();
        let indentation = line.len() - code.len();
        blocks.pop_if(|block| indentation <= block.0);
        let mut words = code.split(' ').map(first_word);
        let name = match (words.next(), blocks.last()) {
            (Some("impl"), _) => {
                let name = words.find(|word| word.starts_with(char::is_uppercase));
                blocks.push((indentation, name.unwrap_or_default(), false));
                continue;
            }
            _ if code.starts_with("pub use ") => continue,
            _ if code.starts_with("pub ") => {
                let keywords = "async const enum fn mod static struct trait type unsafe";
                words.find(|word| !keywords.split(' ').any(|keyword| keyword == *word))
            }
            (word, Some(&(outer, _, true))) if indentation == outer + 4 => word,
            _ => continue,
        };
        let Some(name) = name.filter(|name| !name.is_empty()) else {
            continue;
        };
        items.push(match blocks.last() {
            Some((_, owner, _)) => format!("{owner}::{name}"),
            None => name.to_owned(),
        });
        let is_enum = code.starts_with("pub enum ");
        if is_enum || code.starts_with("pub struct ") {
            blocks.push((indentation, name, is_enum));
        }
    }
    items
}

#[test]
fn the_public_items_are_just_the_pinned_ones() {
    let mut public = BTreeSet::new();
    for source in sources() {
        let items = public_items(&source.text).into_iter();
        public.extend(items.map(|item| match &*source.module {
            "lib" => item,
            module => format!("{module}::{item}"),
        }));
    }
    // Macros write these.
    let counts = Statistics::default().counts();
    public.extend(counts.map(|(name, _)| format!("control::Statistics::{name}")));
    let techniques = Technique::ALL.iter();
    public.extend(techniques.map(|technique| format!("cdcl::Technique::{technique:?}")));

    let pinned = BTreeSet::from_iter(pinned::NAMES.concat().into_iter().map(str::to_owned));
    let unpinned = Vec::from_iter(public.difference(&pinned));
    assert!(
        unpinned.is_empty(),
        "make these private, or promise them for good in tests/api/pinned.rs: {unpinned:#?}"
    );
    let missed = Vec::from_iter(pinned.difference(&public));
    assert!(missed.is_empty(), "the search misses {missed:#?}");
}
