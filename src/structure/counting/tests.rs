use fastrand::Rng;

use super::super::testing::*;
use super::*;
use crate::cnf::testing::random_cnf;

fn count(cnf: &Cnf) -> Finding {
    unlimited(|meter| count_resources(cnf, false, meter)).unwrap()
}

fn assert_refuted(cnf: &Cnf, what: impl std::fmt::Debug) {
    for seed in 0..3 {
        assert_eq!(
            count(&shuffled(cnf, &mut Rng::with_seed(seed))),
            Finding::Refuted(None),
            "{what:?}"
        );
    }
}

#[test]
fn pigeons_are_counted_in_every_encoding() {
    for encoding in Encoding::ALL {
        for is_functional in [false, true] {
            assert_refuted(
                &pigeonhole(20, 19, 1, encoding, is_functional),
                (encoding, is_functional),
            );
        }
        assert_eq!(
            count(&pigeonhole(12, 12, 1, encoding, true)),
            Finding::Nothing
        );
    }
}

#[test]
fn holes_with_room_for_several_are_counted() {
    for encoding in [Encoding::Subsets, Encoding::Sequential, Encoding::Totalizer] {
        assert_refuted(&pigeonhole(17, 8, 2, encoding, false), encoding);
        assert_refuted(&pigeonhole(16, 5, 3, encoding, false), encoding);
        assert_refuted(&pigeonhole(17, 8, 2, encoding, true), encoding);
        assert_eq!(
            count(&pigeonhole(16, 8, 2, encoding, false)),
            Finding::Nothing
        );
    }
}

#[test]
fn a_pigeon_cut_into_short_clauses_is_counted() {
    let whole = pigeonhole(12, 11, 1, Encoding::Subsets, false);
    assert_refuted(&cut(&whole), "cut");
}

#[test]
fn a_board_without_two_squares_of_one_colour_has_no_tiling() {
    assert_refuted(&chessboard(12, [0, 143]), "corners");
    assert_refuted(&chessboard(12, [14, 66]), "inner squares");
    assert_eq!(count(&chessboard(12, [0, 11])), Finding::Nothing);
}

#[test]
fn a_hidden_clique_needs_its_colours() {
    let mut rng = Rng::with_seed(1);
    let edges = graph(80, |_, other| other < 12 || rng.u8(..4) == 0);
    assert_refuted(&colouring(80, &edges, 11), "clique");
}

#[test]
fn two_partitions_into_small_groups_are_counted() {
    assert_refuted(&halves(30, 1, &mut Rng::with_seed(1)), "halves");
}

#[test]
fn exact_counts_that_add_up_to_an_odd_number_are_refuted() {
    assert_refuted(&three_of_six(51), "odd");
    assert_eq!(count(&three_of_six(50)), Finding::Nothing);
}

#[test]
fn near_misses_are_only_refuted_if_they_have_no_model() {
    let mut rng = Rng::with_seed(2);
    let mut refuted = [0; 7];
    for round in 0..2100 {
        let (holes, extra) = (rng.usize(3..=4), rng.usize(..2));
        let planted = match round % 7 {
            0 => pigeonhole(
                holes + extra,
                holes,
                1,
                Encoding::ALL[rng.usize(..5)],
                rng.bool(),
            ),
            1 => pigeonhole(8 + extra, 4, 2, Encoding::ALL[rng.usize(..3)], false),
            2 => chessboard(4, [rng.usize(..8), rng.usize(8..16)]),
            3 => colouring(7, &graph(7, |_, _| rng.u8(..4) > 0), holes),
            4 => halves(holes - 1, extra, &mut rng),
            5 => three_of_six(7 + extra),
            _ => random_cnf(&mut rng, 8, 22, 2..=3),
        };
        let cnf = damaged(&planted, &mut rng);
        let finding = count(&cnf);
        assert_sound(&cnf, &finding);
        refuted[round % 7] += usize::from(finding == Finding::Refuted(None));
    }
    assert!(refuted[..6].iter().all(|&count| count > 50), "{refuted:?}");
}
