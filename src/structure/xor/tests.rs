use fastrand::Rng;

use super::super::testing::*;
use super::*;
use crate::cnf::testing::random_cnf;

fn eliminate(cnf: &Cnf) -> Finding {
    unlimited(|meter| eliminate_xors(cnf, meter, &|rest, _| search(rest))).unwrap()
}

/// A variable for each edge of a random graph of degree four; one vertex may have odd degree.
fn tseitin(vertices: usize, is_charged: bool, rng: &mut Rng) -> Cnf {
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
        constrain(
            &edges,
            |values| is_odd(values) == (is_charged && vertex == 0),
            &mut cnf,
        );
    }
    normalised(&cnf)
}

/// Random equations with a planted model, in which the first `disguised` unknowns are products.
fn planted(unknowns: usize, equations: usize, disguised: usize, rng: &mut Rng) -> Cnf {
    let mut cnf = Cnf::new();
    let factors: Vec<Vec<Lit>> = (0..unknowns)
        .map(|unknown| fresh(&mut cnf, 1 + usize::from(unknown < disguised)))
        .collect();
    let hidden: Vec<bool> = (0..unknowns).map(|_| rng.bool()).collect();
    for _ in 0..equations {
        let chosen = rng.choose_multiple(0..unknowns, 3);
        let parity = chosen
            .iter()
            .fold(false, |sum, &unknown| sum ^ hidden[unknown]);
        let lits: Vec<Lit> = chosen
            .iter()
            .flat_map(|&unknown| factors[unknown].clone())
            .collect();
        let sum = |mut values: &[bool]| {
            let mut product = |&unknown: &usize| {
                values
                    .split_off(..factors[unknown].len())
                    .unwrap()
                    .iter()
                    .all(|&value| value)
            };
            chosen
                .iter()
                .fold(false, |sum, unknown| sum ^ product(unknown))
        };
        constrain(&lits, |values| sum(values) == parity, &mut cnf);
    }
    cnf
}

#[test]
fn tseitin_formulas_are_decided() {
    let mut rng = Rng::with_seed(1);
    assert_eq!(
        eliminate(&shuffled(&tseitin(1000, true, &mut rng), &mut rng)),
        Finding::Refuted
    );
    let even = shuffled(&tseitin(1000, false, &mut rng), &mut rng);
    assert!(matches!(eliminate(&even), Finding::Model(model) if model.satisfies(&even)));
}

#[test]
fn planted_systems_are_solved_even_with_products() {
    let mut rng = Rng::with_seed(2);
    for (unknowns, equations, disguised) in [(900, 850, 0), (200, 400, 80)] {
        let cnf = shuffled(&planted(unknowns, equations, disguised, &mut rng), &mut rng);
        assert!(matches!(eliminate(&cnf), Finding::Model(model) if model.satisfies(&cnf)));
    }
}

#[test]
fn an_odd_number_of_vertices_cannot_be_paired() {
    let cnf = shuffled(
        &perfect_matching(15, &graph(15, |_, _| true)),
        &mut Rng::with_seed(3),
    );
    assert_eq!(eliminate(&cnf), Finding::Refuted);
}

#[test]
fn findings_on_near_misses_are_true() {
    let mut rng = Rng::with_seed(4);
    let (mut refuted, mut solved, mut implied) = (0, 0, 0);
    for round in 0..1500 {
        let size = rng.usize(4..8);
        let mut cnf = match round % 3 {
            0 => tseitin(size, rng.bool(), &mut rng),
            1 => planted(size, rng.usize(2..10), rng.usize(..3), &mut rng),
            _ => perfect_matching(
                size,
                &graph(size, |one, other| other == one + 1 || rng.u8(..3) > 0),
            ),
        };
        let noise = [0, 3, 40][rng.usize(..3)];
        cnf.extend(random_cnf(&mut rng, cnf.var_count(), noise, 3..=6).clauses());
        let cnf = damaged(&cnf, &mut rng);
        let finding = eliminate(&cnf);
        assert_sound(&cnf, &finding);
        refuted += usize::from(finding == Finding::Refuted);
        solved += usize::from(matches!(finding, Finding::Model(_)));
        implied += usize::from(matches!(finding, Finding::Implied { .. }));
    }
    assert!(
        refuted.min(solved).min(implied) > 50,
        "{refuted} {solved} {implied}"
    );
}
