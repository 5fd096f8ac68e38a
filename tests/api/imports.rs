//! Holds the imports, those of unit tests too, to the table in docs/architecture.md.

use std::collections::BTreeMap;

use crate::{first_word, root, sources};

/// This test parses the descriptions of helper variables, under settings that only it can reach.
const EXCEPTION: (&str, &str) = ("encode/cardinality/tests.rs", "syntax");

/// Each module of the table, with those that it may use.
fn table(page: &str) -> BTreeMap<&str, Vec<&str>> {
    let mut table = BTreeMap::new();
    let lines = page
        .lines()
        .skip_while(|line| *line != "| Module | Job | Uses |");
    for row in lines.skip(2).take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let uses = match cells[3] {
            "all above" => table.keys().copied().collect(),
            list => list.split(", ").collect(),
        };
        table.insert(cells[1].trim_matches('`'), uses);
    }
    table
}

/// The first name after each `crate::` outside comments, and each first name of a `crate::{..}`.
fn modules_named(text: &str) -> Vec<String> {
    let code = text.lines().filter_map(|line| line.split("//").next());
    let code = Vec::from_iter(code).join(" ");
    let mut named = Vec::new();
    for path in code.split("crate::").skip(1) {
        let mut depth = 0;
        named.push(first_word(path));
        for (at, c) in path.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => named.push(first_word(path[at + 1..].trim_start())),
                _ => {}
            }
        }
    }
    named.retain(|name| !name.is_empty());
    named.into_iter().map(str::to_owned).collect()
}

#[test]
fn every_form_of_path_is_seen_but_none_in_a_comment() {
    let text = "use crate::{a::{X, Y},\n b,\n};\n/// crate::c\nfn f() { crate::d::g(e, f) }";
    assert_eq!(modules_named(text), ["a", "b", "d"]);
}

#[test]
fn imports_point_up_the_table_only() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = table(&page);
    let mut faults = String::new();
    for source in sources().iter().filter(|source| source.module != "lib") {
        let path = source.path.display();
        let Some(allowed) = table.get(&*source.module) else {
            panic!("the table has no row for {path}");
        };
        for used in modules_named(&source.text) {
            let is_excepted = used == EXCEPTION.1 && source.path.ends_with(EXCEPTION.0);
            let is_allowed = used == source.module || used == "input" || allowed.contains(&&*used);
            if !is_allowed && !is_excepted {
                faults += &format!("\n{path} uses {used}");
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
