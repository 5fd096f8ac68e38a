//! Finds the fewest colours for a graph with one solver, which keeps what it learns between calls.

use tollens::cdcl::Solver;
use tollens::cnf::{Lit, Verdict};

/// A wheel: a ring of five, and a hub.
const EDGES: [(usize, usize); 10] = [
    (0, 1),
    (1, 2),
    (2, 3),
    (3, 4),
    (4, 0),
    (5, 0),
    (5, 1),
    (5, 2),
    (5, 3),
    (5, 4),
];
const VERTICES: usize = 6;

/// Prints ever better colourings.
pub fn main() {
    let mut solver = Solver::new();
    let mut for_each_colour = || -> [Lit; VERTICES] {
        std::array::from_fn(|_| solver.new_var().expect("far below the limit").positive())
    };
    let allowed = for_each_colour();
    let painted: [_; VERTICES] = std::array::from_fn(|_| for_each_colour());
    for vertex in &painted {
        solver.add_clause(vertex);
    }
    for (colour, &is_allowed) in allowed.iter().enumerate() {
        for vertex in &painted {
            solver.add_clause(&[!vertex[colour], is_allowed]);
        }
        for (from, to) in EDGES {
            solver.add_clause(&[!painted[from][colour], !painted[to][colour]]);
        }
    }

    // An assumption holds for one call, so a colour is banned for good only once that has worked.
    let mut colours = VERTICES;
    while solver.solve_assuming(&[!allowed[colours - 1]]) == Verdict::Sat {
        colours -= 1;
        let model = solver.model().expect("the call found one");
        let colour = |vertex: [Lit; VERTICES]| vertex.iter().position(|&lit| model.holds(lit));
        let colouring = Vec::from_iter(painted.into_iter().filter_map(colour));
        println!("with {colours} colours: {colouring:?}");
        solver.add_clause(&[!allowed[colours]]);
    }
    assert_eq!(solver.failed_assumptions(), [!allowed[colours - 1]]);
    assert_eq!(colours, 4);
}
