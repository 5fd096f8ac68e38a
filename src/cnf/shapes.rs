//! Formulas with planted structure, for unit tests.

use std::iter::zip;

use fastrand::Rng;

use super::testing::random_cnf;
use super::{Cnf, Lit, Var};

/// Returns `cnf` without repeated literals and tautologies.
pub(crate) fn normalised(cnf: &Cnf) -> Cnf {
    let mut result = Cnf::over(cnf.var_count());
    for clause in cnf.clauses() {
        result.add_normalized(clause.iter().copied());
    }
    result
}

/// Returns `cnf` with each variable moved from its index to `place` of that.
pub(crate) fn renumbered(cnf: &Cnf, place: impl Fn(usize) -> usize) -> Cnf {
    let moved = |lit: &Lit| Var::new(place(lit.var().index())).lit(lit.is_positive());
    let moved = |clause: &[Lit]| Vec::from_iter(clause.iter().map(moved));
    cnf.clauses().map(moved).collect()
}

/// Returns `cnf` with its variables, signs, clauses and literals shuffled.
pub(crate) fn shuffled(cnf: &Cnf, rng: &mut Rng) -> Cnf {
    let mut images: Vec<Lit> = cnf.vars().map(|var| var.lit(rng.bool())).collect();
    rng.shuffle(&mut images);
    let image = |lit: &Lit| images[lit.var().index()].negated_if(!lit.is_positive());
    let mut clauses: Vec<Vec<Lit>> = normalised(cnf)
        .clauses()
        .map(|clause| clause.iter().map(image).collect())
        .collect();
    clauses.iter_mut().for_each(|clause| rng.shuffle(clause));
    rng.shuffle(&mut clauses);
    Cnf::of(cnf.var_count(), clauses)
}

/// Returns a shuffled near miss: up to two clauses are dropped, doubled, or changed in one literal.
pub(crate) fn damaged(cnf: &Cnf, rng: &mut Rng) -> Cnf {
    let mut clauses: Vec<Vec<Lit>> = cnf.clauses().map(<[_]>::to_vec).collect();
    for _ in 0..rng.usize(..3).min(clauses.len() / 2) {
        let victim = rng.usize(..clauses.len());
        let stranger = Var::new(rng.usize(..cnf.var_count())).lit(rng.bool());
        match rng.u8(..5) {
            0 => drop(clauses.swap_remove(victim)),
            1 => clauses.push(clauses[victim].clone()),
            2 => clauses[victim].push(stranger),
            _ if clauses[victim].is_empty() => {}
            3 => clauses[victim][0] = !clauses[victim][0],
            _ => clauses[victim][0] = stranger,
        }
    }
    shuffled(&Cnf::of(cnf.var_count(), clauses), rng)
}

pub(crate) fn fresh(cnf: &mut Cnf, count: usize) -> Vec<Lit> {
    (0..count)
        .map(|_| cnf.new_var().unwrap().positive())
        .collect()
}

/// Ways to say that at most so many literals are true.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    Subsets,
    Sequential,
    Totalizer,
    /// Only for at most one.
    Product,
    /// Only for at most one.
    Commander,
}

impl Encoding {
    pub(crate) const ALL: [Encoding; 5] = [
        Self::Subsets,
        Self::Sequential,
        Self::Totalizer,
        Self::Product,
        Self::Commander,
    ];

    pub(crate) fn at_most(self, bound: usize, lits: &[Lit], cnf: &mut Cnf) {
        match self {
            _ if lits.len() <= bound => {}
            Encoding::Subsets => {
                let mut subsets = vec![Vec::new()];
                for &lit in lits {
                    let longer: Vec<Vec<Lit>> = subsets
                        .iter()
                        .map(|subset| [subset, &[!lit][..]].concat())
                        .collect();
                    let (full, short): (Vec<_>, Vec<_>) =
                        longer.into_iter().partition(|subset| subset.len() > bound);
                    cnf.extend(full);
                    subsets.extend(short);
                }
            }
            Encoding::Sequential | Encoding::Totalizer => {
                let mut sums: std::collections::VecDeque<Vec<Lit>> =
                    lits.iter().map(|&lit| vec![lit]).collect();
                while let (Some(left), Some(right)) = (sums.pop_front(), sums.pop_front()) {
                    let sum = fresh(cnf, (left.len() + right.len()).min(bound));
                    for (i, j) in
                        (0..=left.len()).flat_map(|i| (0..=right.len()).map(move |j| (i, j)))
                    {
                        let premises = [left[..i].last(), right[..j].last()]
                            .into_iter()
                            .flatten()
                            .map(|&lit| !lit);
                        if (1..=bound + 1).contains(&(i + j)) {
                            cnf.add_lits(premises.chain(sum.get(i + j - 1).copied()));
                        }
                    }
                    if matches!(self, Encoding::Sequential) {
                        sums.push_front(sum)
                    } else {
                        sums.push_back(sum)
                    }
                }
            }
            Encoding::Product | Encoding::Commander => {
                let side = lits.len().isqrt() + 1;
                let (rows, columns) = (fresh(cnf, side), fresh(cnf, side));
                for (row, group) in lits.chunks(side).enumerate() {
                    cnf.extend(group.iter().map(|&lit| [!lit, rows[row]]));
                    cnf.add_clause(&[group, &[!rows[row]]].concat());
                    match self {
                        Encoding::Product => {
                            cnf.extend(zip(group, &columns).map(|(&a, &b)| [!a, b]))
                        }
                        _ => Encoding::Subsets.at_most(1, group, cnf),
                    }
                }
                Encoding::Subsets.at_most(1, &rows, cnf);
                Encoding::Subsets.at_most(1, &columns, cnf);
            }
        }
    }
}

/// Builds the formula that puts each pigeon in a hole with `room` for so many. With
/// `is_functional`, a pigeon is in only one.
pub(crate) fn pigeonhole(
    pigeons: usize,
    holes: usize,
    room: usize,
    encoding: Encoding,
    is_functional: bool,
) -> Cnf {
    let mut cnf = Cnf::new();
    let rows: Vec<Vec<Lit>> = (0..pigeons).map(|_| fresh(&mut cnf, holes)).collect();
    cnf.extend(&rows);
    for hole in 0..holes {
        let sitters = Vec::from_iter(rows.iter().map(|row| row[hole]));
        encoding.at_most(room, &sitters, &mut cnf);
    }
    rows.iter()
        .filter(|_| is_functional)
        .for_each(|row| encoding.at_most(1, row, &mut cnf));
    cnf
}

/// Builds the claim that each vertex has exactly three chosen edges, in a ring in which it has six.
/// That holds only for an even number of `vertices`.
pub(crate) fn three_of_six(vertices: usize) -> Cnf {
    let mut cnf = Cnf::new();
    let edges = fresh(&mut cnf, 3 * vertices);
    for vertex in 0..vertices {
        let ends = |step| [vertex, (vertex + step + 1) % vertices].map(|at| edges[3 * at + step]);
        let own = Vec::from_iter((0..3).flat_map(ends));
        Encoding::Subsets.at_most(3, &own, &mut cnf);
        Encoding::Subsets.at_most(3, &Vec::from_iter(own.iter().map(|&it| !it)), &mut cnf);
    }
    cnf
}

/// Builds the formula that puts each vertex on exactly one chosen edge.
pub(crate) fn perfect_matching(vertices: usize, edges: &[(usize, usize)]) -> Cnf {
    let mut cnf = Cnf::new();
    let chosen = fresh(&mut cnf, edges.len());
    for vertex in 0..vertices {
        let is_on = |(_, edge): &(&Lit, &(usize, usize))| edge.0 == vertex || edge.1 == vertex;
        let lits = Vec::from_iter(zip(&chosen, edges).filter(is_on).map(|(&lit, _)| lit));
        if !lits.is_empty() {
            cnf.add_clause(&lits);
            Encoding::Subsets.at_most(1, &lits, &mut cnf);
        }
    }
    cnf
}

pub(crate) fn colouring(vertices: usize, edges: &[(usize, usize)], colours: usize) -> Cnf {
    let mut cnf = Cnf::new();
    let paints: Vec<Vec<Lit>> = (0..vertices).map(|_| fresh(&mut cnf, colours)).collect();
    cnf.extend(&paints);
    for &(one, other) in edges {
        cnf.extend((0..colours).map(|colour| [!paints[one][colour], !paints[other][colour]]));
    }
    cnf
}

/// Returns the pairs of vertices for which `is_edge` holds.
pub(crate) fn graph(
    vertices: usize,
    mut is_edge: impl FnMut(usize, usize) -> bool,
) -> Vec<(usize, usize)> {
    (0..vertices)
        .flat_map(|other| (0..other).map(move |one| (one, other)))
        .filter(|&(one, other)| is_edge(one, other))
        .collect()
}

/// Adds a clause against each assignment to `lits` that `holds` rejects.
pub(crate) fn constrain(lits: &[Lit], holds: impl Fn(&[bool]) -> bool, cnf: &mut Cnf) {
    for row in 0..1 << lits.len() {
        let values: Vec<bool> = (0..lits.len()).map(|bit| row >> bit & 1 == 1).collect();
        if !holds(&values) {
            cnf.add_lits(zip(lits, values).map(|(lit, value)| lit.negated_if(value)));
        }
    }
}

/// Adds the clauses that make `output` a `function` of `inputs`, one for each row of its table.
pub(crate) fn define(
    output: Lit,
    inputs: &[Lit],
    function: impl Fn(&[bool]) -> bool,
    cnf: &mut Cnf,
) {
    let holds = |values: &[bool]| values[0] == function(&values[1..]);
    constrain(&[&[output], inputs].concat(), holds, cnf);
}

/// Returns a new literal that is a `function` of `inputs`.
pub(crate) fn gate(inputs: &[Lit], function: impl Fn(&[bool]) -> bool, cnf: &mut Cnf) -> Lit {
    let output = fresh(cnf, 1)[0];
    define(output, inputs, function, cnf);
    output
}

/// Adds the clauses that make `output` the conjunction of `inputs`.
pub(crate) fn define_and(output: Lit, inputs: &[Lit], cnf: &mut Cnf) {
    cnf.extend(inputs.iter().map(|&lit| [!output, lit]));
    cnf.add_lits(inputs.iter().map(|&lit| !lit).chain([output]));
}

/// Returns a new literal that is the conjunction of `inputs`.
pub(crate) fn and(inputs: &[Lit], cnf: &mut Cnf) -> Lit {
    let output = fresh(cnf, 1)[0];
    define_and(output, inputs, cnf);
    output
}

/// Returns the function whose truth table has the bits of `rows`.
pub(crate) fn tabled(rows: u64) -> impl Fn(&[bool]) -> bool {
    move |bits| rows >> bits.iter().fold(0, |row, &bit| 2 * row + u32::from(bit)) & 1 == 1
}

pub(crate) fn is_majority(values: &[bool]) -> bool {
    values.iter().filter(|&&value| value).count() > 1
}

pub(crate) fn is_odd(values: &[bool]) -> bool {
    values.iter().fold(false, |sum, value| sum ^ value)
}

/// Builds a Tseitin formula, with a variable for each edge of a random graph of degree four. One
/// vertex may have odd degree.
pub(crate) fn tseitin(vertices: usize, is_charged: bool, rng: &mut Rng) -> Cnf {
    let mut cnf = Cnf::new();
    let (ring, chords) = (fresh(&mut cnf, vertices), fresh(&mut cnf, vertices));
    let mut order: Vec<usize> = (0..vertices).collect();
    rng.shuffle(&mut order);
    for (vertex, &place) in order.iter().enumerate() {
        let edges = [
            ring[vertex],
            ring[(vertex + 1) % vertices],
            chords[place],
            chords[(place + 1) % vertices],
        ];
        let parity = is_charged && vertex == 0;
        constrain(&edges, |values| is_odd(values) == parity, &mut cnf);
    }
    normalised(&cnf)
}

/// Draws random equations with a planted model, in which the first `disguised` unknowns are products.
pub(crate) fn planted_equations(
    unknowns: usize,
    equations: usize,
    disguised: usize,
    rng: &mut Rng,
) -> Cnf {
    let mut cnf = Cnf::new();
    let factors: Vec<Vec<Lit>> = (0..unknowns)
        .map(|unknown| fresh(&mut cnf, 1 + usize::from(unknown < disguised)))
        .collect();
    let hidden: Vec<bool> = (0..unknowns).map(|_| rng.bool()).collect();
    for _ in 0..equations {
        let chosen = rng.choose_multiple(0..unknowns, 3);
        let parity = is_odd(&Vec::from_iter(chosen.iter().map(|&at| hidden[at])));
        let lits = Vec::from_iter(chosen.iter().flat_map(|&at| factors[at].clone()));
        let sum = |mut values: &[bool]| {
            let own = |&at: &usize| values.split_off(..factors[at].len()).unwrap();
            let products = chosen.iter().map(own).map(|it| !it.contains(&false));
            is_odd(&Vec::from_iter(products))
        };
        constrain(&lits, |values| sum(values) == parity, &mut cnf);
    }
    cnf
}

/// Builds the formula that covers a board, less two squares, with dominoes.
pub(crate) fn chessboard(side: usize, removed: [usize; 2]) -> Cnf {
    let is_domino = |one: usize, other: usize| {
        let is_beside = other == one + side || other == one + 1 && !other.is_multiple_of(side);
        is_beside && !removed.contains(&one) && !removed.contains(&other)
    };
    perfect_matching(side * side, &graph(side * side, is_domino))
}

/// Builds the formula in which at most half of each group of one partition are true, and at most
/// half of each group of another are false.
pub(crate) fn halves(groups: usize, spare: usize, rng: &mut Rng) -> Cnf {
    let mut cnf = Cnf::new();
    let mut lits = fresh(&mut cnf, 4 * groups + spare);
    for _ in 0..2 {
        let (first, others) = lits.split_at(4 + spare);
        others
            .chunks(4)
            .chain([first])
            .for_each(|group| Encoding::Subsets.at_most(2, group, &mut cnf));
        lits = lits.iter().map(|&lit| !lit).collect();
        rng.shuffle(&mut lits);
    }
    cnf
}

/// Draws random clauses with all their images under a few random signed permutations.
pub(crate) fn symmetric(rng: &mut Rng) -> Cnf {
    let vars = rng.usize(4..10);
    let mut generators = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let mut images: Vec<Lit> = Var::first(vars)
            .map(|var| var.lit(rng.u8(..8) > 0))
            .collect();
        (0..rng.usize(1..4)).for_each(|_| images.swap(rng.usize(..vars), rng.usize(..vars)));
        generators.push(images);
    }
    let seeds = rng.usize(1..8);
    let mut clauses: indexmap::IndexSet<Vec<Lit>> =
        normalised(&random_cnf(rng, vars, seeds, 2..=4))
            .clauses()
            .map(<[_]>::to_vec)
            .collect();
    let mut head = 0;
    while let Some(clause) = clauses.get_index(head).cloned() {
        head += 1;
        for images in &generators {
            let mut image: Vec<Lit> = clause
                .iter()
                .map(|lit| images[lit.var().index()].negated_if(!lit.is_positive()))
                .collect();
            image.sort_unstable();
            clauses.insert(image);
        }
    }
    Cnf::of(vars, clauses)
}

/// Returns `whole` with each long clause cut into a chain of clauses with three literals.
pub(crate) fn cut(whole: &Cnf) -> Cnf {
    let mut cut = Cnf::over(whole.var_count());
    for clause in whole.clauses() {
        let mut rest: Vec<Lit> = clause.to_vec();
        while rest.len() > 3 {
            let link = fresh(&mut cut, 1)[0];
            cut.add_lits(rest.splice(..2, [!link]).chain([link]));
        }
        cut.add_clause(&rest);
    }
    cut
}
