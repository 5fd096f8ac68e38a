//! The parts of a truth table and Karnaugh maps, against an evaluator of our own.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use tollens::query::{Form, Karnaugh, Problem};

use super::tree::{Op, Tree, join};

#[test]
fn each_subformula_has_one_column_after_those_of_its_parts_with_the_right_values() {
    for seed in 0..300 {
        let tree = Tree::random(&mut Rng::with_seed(seed), &["a", "b", "c"], 8);
        let mut problem = Problem::parse(&tree.to_string()).unwrap();
        let parts = problem.parts().unwrap();
        let mut seen = BTreeSet::new();
        let expected = tree.parts().into_iter();
        let expected =
            expected.filter(|p| matches!(p, Tree::Op(..) | Tree::Not(_)) && seen.insert(*p));
        assert!(
            parts
                .iter()
                .map(|part| Tree::read(&part.0))
                .eq(expected.cloned()),
            "{tree}"
        );
        for (row, _) in problem.table().unwrap().map(Result::unwrap) {
            for (text, formula) in &parts {
                let value = Tree::read(text).holds(&|name| row.get(name).unwrap());
                assert_eq!(row.evaluate(*formula), Some(value), "{text}");
            }
        }
    }
}

/// A random function of up to six variables, with don't-cares, and its map.
fn random_map(seed: u64) -> (Problem, Karnaugh, Vec<Option<bool>>, Vec<&'static str>) {
    let mut rng = Rng::with_seed(seed);
    let names = &["a", "b", "c", "d", "e", "f"][..seed as usize % 6 + 1];
    let [tree, premise] = [14, 3].map(|size| Tree::random(&mut rng, names, size));
    let premise = if rng.bool() {
        premise
    } else {
        Tree::Const(true)
    };
    let mut problem = Problem::parse(&tree.to_string()).unwrap();
    problem.assume(&premise.to_string()).unwrap();
    let names = Vec::from_iter(
        names
            .iter()
            .copied()
            .filter(|name| problem.var(name).is_ok()),
    );
    let cells = premise.table(&names).into_iter().zip(tree.table(&names));
    let cells = cells.map(|(is_cared_for, value)| is_cared_for.then_some(value));
    let map = problem.karnaugh(None).unwrap();
    (problem, map, cells.collect(), names)
}

#[test]
fn the_groups_of_a_map_cover_its_ones_avoid_its_zeros_and_are_as_few_as_can_be() {
    for seed in 0..300 {
        let (problem, map, cells, names) = random_map(seed);
        assert!(
            map.vars()
                .iter()
                .map(|&var| problem.name(var))
                .eq(names.iter().copied())
        );
        assert_eq!(map.cells(), cells);
        let terms = map.groups().iter().map(|group| Tree::read(&group.0));
        let cover = Tree::read(map.cover());
        assert_eq!(join(Op::Or, terms), cover);
        let mut values = cover.table(&names).into_iter().zip(&cells);
        assert!(values.all(|(value, cell)| *cell != Some(!value)), "{map}");
        for (term, members) in map.groups() {
            let table = Tree::read(term).table(&names);
            assert!(
                (0..cells.len())
                    .filter(|&cell| table[cell])
                    .eq(members.iter().copied())
            );
        }
        let smallest = problem.simplify(Form::Dnf.into()).unwrap();
        assert_eq!(map.groups().len(), smallest.terms().unwrap().len());
    }
}

/// The number in an attribute of the element that `line` starts.
fn attribute(line: &str, name: &str) -> Option<i32> {
    let (_, rest) = line.split_once(&format!(" {name}=\""))?;
    rest.split(['"', ' ']).next()?.parse().ok()
}

/// Reads the picture as a person would: a cell is known by the digits beside it and above it, and
/// is in a group if a ring of the colour that the key gives goes round its mark.
#[test]
fn the_picture_has_each_mark_under_its_labels_and_inside_the_rings_of_its_groups() {
    let content = |line: &str| line.split(['>', '<']).nth(2).unwrap().to_owned();
    let place = |line: &str| ["x", "y"].map(|name| attribute(line, name).unwrap());
    let look = |ring: &str| ring.split_once(" rx=").unwrap().1.to_owned();
    for seed in 0..150 {
        let (_, map, cells, _) = random_map(seed);
        let svg = map.svg().to_string();
        let key = svg.rsplit("</g>").next().unwrap().lines();
        let key = Vec::from_iter(key.filter(|line| line.contains(" rx=")).map(look));
        let (mut marks, mut groups) = (BTreeMap::new(), vec![BTreeSet::new(); key.len()]);
        for sheet in svg.split("<g ").skip(1) {
            let lines = Vec::from_iter(sheet.lines().take_while(|&line| line != "</g>"));
            let texts = lines.iter().filter(|line| line.starts_with("<text"));
            let (inner, labels): (Vec<&str>, Vec<&str>) =
                texts.partition(|line| line.contains("font-size"));
            let view = lines.iter().find(|line| line.starts_with("<svg")).unwrap();
            let shift = place(view).map(|at| at - attribute(view, "viewBox").unwrap());
            for mark in inner {
                let [x, y] = place(mark);
                let digits = |is_it: &dyn Fn(&str) -> bool| {
                    let texts = labels.iter().filter(|l| is_it(l)).map(|l| content(l));
                    String::from_iter(texts).replace(|c: char| !c.is_ascii_digit(), "")
                };
                let number = digits(&|label| label.contains(" = "))
                    + &digits(&|label| (place(label)[1] - y).abs() < 3)
                    + &digits(&|label| place(label)[0] == x && !label.contains(" = "));
                let cell = usize::from_str_radix(&format!("0{number}"), 2).unwrap();
                assert!(marks.insert(cell, content(mark)).is_none());
                for ring in lines.iter().filter(|line| line.contains(" rx=")) {
                    let [width, height] = ["width", "height"].map(|n| attribute(ring, n).unwrap());
                    let [left, top] = [0, 1].map(|axis| place(ring)[axis] + shift[axis]);
                    if (left..left + width).contains(&x) && (top..top + height).contains(&y) {
                        groups[key.iter().position(|k| *k == look(ring)).unwrap()].insert(cell);
                    }
                }
            }
        }
        let expected = cells
            .iter()
            .map(|cell| cell.map_or("X", |v| if v { "1" } else { "0" }));
        assert!(marks.values().eq(expected), "{map}");
        let expected = map
            .groups()
            .iter()
            .map(|group| BTreeSet::from_iter(group.1.clone()));
        assert_eq!(groups, Vec::from_iter(expected), "{map}");
    }
}
