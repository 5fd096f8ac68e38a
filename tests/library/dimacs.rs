//! Reading files as people save them, and DIMACS in and out.

use std::io::{self, Read, Write};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tollens::cnf::{Cnf, Lit, Model, Var};
use tollens::dimacs::{self, Answer, CountKind, Dimacs};
use tollens::input::{self, Input};

const CLEAN: &str = "c 1 café\nc 2 b\np cnf 3 2\n1 -2 0\n2 3 0\n";

/// `printf 'p cnf 1 1\n1 0\n' | xz`
const XZ: &[u8] = include_bytes!("../cases/unit.cnf.xz");
/// The same through `lzma`.
const LZMA: &[u8] = include_bytes!("../cases/unit.cnf.lzma");

/// Gives at most so many bytes a read, so that every boundary between blocks is tried.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(out.len());
        self.0.read(&mut out[..count])
    }
}

/// Stands for a pipe that has nothing more yet.
struct Silent;

impl Read for Silent {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("read further than was needed")
    }
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Dimacs, dimacs::Error> {
    dimacs::read(Input::new(bytes.as_ref()))
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let error = read(bytes).unwrap_err();
    let place = error.location().map(|place| format!("{place}: "));
    format!("{}{error}", place.unwrap_or_default())
}

fn names(text: &str) -> Vec<String> {
    let file = read(text).unwrap();
    let name = |var| file.names.get(var).map_or(format!("#{var}"), String::from);
    file.cnf.vars().map(name).collect()
}

fn lits(numbers: &[i32]) -> Vec<Lit> {
    numbers
        .iter()
        .map(|&n| Lit::from_dimacs(n).unwrap())
        .collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut out = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    out.write_all(bytes).unwrap();
    out.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut out = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    out.write_all(bytes).unwrap();
    out.finish().unwrap()
}

fn count_models(cnf: &Cnf) -> u128 {
    let used = cnf
        .clauses()
        .flatten()
        .map(|lit| lit.var().index() + 1)
        .max()
        .unwrap_or(0);
    let is_model = |row: &u32| {
        let mut model = Model::new(used);
        cnf.vars()
            .take(used)
            .for_each(|var| model.set(var.lit(row >> var.index() & 1 == 1)));
        model.satisfies(cnf)
    };
    ((0..1 << used).filter(is_model).count() as u128) << (cnf.var_count() - used)
}

#[test]
fn every_shared_case_holds() {
    for line in include_str!("../cases/dimacs.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        match read(case["input"].as_str().unwrap()) {
            Ok(file) => {
                assert_eq!(
                    count_models(&file.cnf).to_string(),
                    case["models"].to_string(),
                    "{line}"
                );
                assert_eq!(!file.warnings.is_empty(), case["warning"] == true, "{line}");
            }
            Err(error) => assert_eq!(case["error"], true, "{line}: {error}"),
        }
    }
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let (front, back) = CLEAN.as_bytes().split_at(12);
    let savings = [
        marked.clone().into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        format!("{marked}\x1a\x1a").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&format!("{marked}\x1a"), u16::to_be_bytes),
        [utf16(&marked, u16::to_le_bytes), vec![0x1a]].concat(),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(front), gzip(back)].concat(),
        [bzip2(front), bzip2(back)].concat(),
    ];
    for (bytes, step) in savings.iter().flat_map(|bytes| [(bytes, 1), (bytes, 4096)]) {
        let mut input = Input::new(Trickle(bytes, step));
        assert!(input.is_dimacs().unwrap(), "{bytes:?}");
        assert_eq!(input.read_text().unwrap(), CLEAN);
        assert_eq!(input.warning(), None);
    }
}

#[test]
fn windows_1252_is_read_with_a_warning_unless_mixed_with_utf8() {
    let mut input = Input::new(&b"\xaccaf\xe9"[..]);
    assert_eq!(input.read_text().unwrap(), "¬café");
    assert_eq!(input.warning(), Some(input::Warning::Windows1252));

    let mixed = Input::new(&b"caf\xc3\xa9\ncaf\xe9"[..]).read_text();
    assert!(matches!(mixed, Err(input::Error::Encoding { line: 2, .. })));
    let halved = Input::new(&b"\xff\xfea\0b"[..]).read_text();
    assert!(matches!(
        halved,
        Err(input::Error::Encoding { line: 1, .. })
    ));

    let appended = Input::new(&b"ab\xff\xfe&\0c\0d\0"[..]).read_text();
    assert!(matches!(appended, Err(input::Error::Binary)));

    let file = read(b"c 1 caf\xe9\np cnf 2 1\n1\xa02 0\n").unwrap();
    assert_eq!(file.names.iter().next().unwrap().1, "café");
    assert_eq!((file.cnf.lit_count(), file.warnings.len()), (2, 1));
}

#[test]
fn odd_spaces_separate_unless_that_is_ambiguous() {
    let file = read("\u{200b}p\u{a0}cnf 12 1\n1\u{200b}\u{3000}2\u{a0}0\n").unwrap();
    assert_eq!(file.cnf.clauses().next().unwrap(), lits(&[1, 2]));
}

#[test]
fn a_character_that_is_not_what_it_seems_is_named() {
    for (word, hint) in [
        ("1\u{200b}2", "zero-width"),
        ("1\u{200e}2", "zero-width"),
        ("\u{202e}2", "control character"),
        ("−2", "plain `-`"),
        ("２", "full-width"),
        ("\x1a", "Ctrl-Z"),
    ] {
        let error = read(format!("p cnf 12 1\n{word} 0\n")).unwrap_err();
        assert!(error.hint().unwrap().contains(hint), "{word}");
        let shown = format!("{error} {}", error.location().unwrap().excerpt);
        assert!(!shown.contains(['\u{200b}', '\u{200e}', '\u{202e}', '\x1a']));
    }
}

#[test]
fn clauses_after_the_closing_percent_sign_get_a_warning() {
    let file = read("p cnf 1 1\n1 0\n% a remark\n0\n-1 0\n").unwrap();
    assert_eq!(file.cnf.clause_count(), 1);
    assert_eq!(file.warnings[0].location().unwrap().line, 5);
    assert_eq!(
        read("p cnf 1 1\n1 0\n%\n0\n1st try\n").unwrap().warnings,
        []
    );
}

#[test]
fn an_archive_cut_off_anywhere_is_refused() {
    let text = b"p cnf 1 1\n1 0\n%\n0\n";
    for archive in [&gzip(text), &bzip2(text), XZ, LZMA] {
        assert_eq!(read(archive).unwrap().cnf.clause_count(), 1);
        for length in 10..archive.len() {
            let message = refusal(&archive[..length]);
            assert!(message.contains("cut off"), "{length}: {message}");
        }
    }
}

#[test]
fn zeros_after_an_archive_are_padding_and_nothing_else_is() {
    let text = b"p cnf 1 1\n1 0\n%\n0\n";
    for archive in [&gzip(text), &bzip2(text), XZ, LZMA] {
        for zeros in [0, 4, 512, 200_000] {
            let padded = [archive, &vec![0; zeros]].concat();
            assert_eq!(read(&padded).unwrap().cnf.clause_count(), 1);
            let message = refusal([&padded[..], b"-1 0\n-1 0\n-1 0\n"].concat());
            assert!(message.contains("archive is"), "{message}");
        }
    }
    let joined = [
        gzip(b"p cnf 1 2\n1 0\n"),
        vec![0; 3],
        gzip(b"-1 0\n"),
        vec![0],
    ]
    .concat();
    assert_eq!(read(joined).unwrap().cnf.clause_count(), 2);
    assert!(refusal([LZMA, LZMA].concat()).contains("more after its end"));
}

#[test]
fn an_input_that_has_failed_keeps_failing() {
    for position in 6..XZ.len() {
        let mut damaged = XZ.to_vec();
        damaged[position] ^= 0x25;
        let mut input = Input::new(&damaged[..]);
        assert!(
            input.read_text().is_err() && input.read_text().is_err(),
            "{position}"
        );
    }
}

#[test]
fn a_bad_block_is_not_lost_while_a_place_is_noted() {
    let start = format!("\u{feff}c {}\np cnf 1 1 ", "x".repeat(1 << 16));
    let [start, end] = [&start, "\n1 0\n"].map(|text| utf16(text, u16::to_le_bytes));
    let half_a_pair: &[u8] = b"\0\xdc";
    let input = Input::new(start.chain(half_a_pair).chain(&end[..]));
    assert!(
        dimacs::read(input)
            .unwrap_err()
            .to_string()
            .contains("UTF-16")
    );
}

#[test]
fn other_formats_are_named() {
    let samples: [(&[u8], &str); 9] = [
        (b"c x\np wcnf 2 1 9\n9 1 2 0\n", "WCNF"),
        (b"c x\nh -1 2 0\n3 1 0\n", "WCNF"),
        (b"; a script\n\n(set-logic QF_UF)\n", "SMT-LIB"),
        (b"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "AIGER"),
        (b"aig 3 2 0 1 1\n6\n\x02\x02", "AIGER"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", "binary"),
        (b"PK\x03\x04\x14\0", "zip"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
        (&gzip(XZ), "inside an archive"),
    ];
    for (bytes, name) in samples {
        let message = Input::new(bytes).is_dimacs().unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
        assert!(refusal(bytes).contains(name), "{name}");
    }
    assert!(refusal("p cnf 1 1\ne 1 0\n1 0\n").contains("QDIMACS"));
    assert!(matches!(Input::open("."), Err(input::Error::Directory)));
}

#[test]
fn formulas_that_resemble_other_formats_stay_formulas() {
    for text in [
        "c | p",
        "c | d\np\n",
        "p",
        "BZh1 & a",
        "(set-info | a)",
        "aig & h",
        "",
        "\n",
    ] {
        let mut input = Input::new(text.as_bytes());
        assert!(!input.is_dimacs().unwrap(), "{text}");
        assert_eq!(input.read_text().unwrap(), text);
    }
}

#[test]
fn recognition_and_lines_read_no_further_than_needed() {
    let text = format!(
        "{}c {}\np cnf 1 1\n",
        "c\n".repeat(100_000),
        "x".repeat(300_000)
    );
    assert!(
        Input::new(text.as_bytes().chain(Silent))
            .is_dimacs()
            .unwrap()
    );
    for text in ["a\n", "a\r"] {
        let line = Input::new(text.as_bytes().chain(Silent)).read_line();
        assert_eq!(line.unwrap().as_deref(), Some("a"));
    }
    let mut input = Input::new(Trickle(b"a\r\n\r\nb", 1));
    let lines: Vec<_> = std::iter::from_fn(|| input.read_line().unwrap()).collect();
    assert_eq!(lines, ["a", "", "b"]);
}

#[test]
fn an_endless_input_can_be_stopped() {
    let blocks = std::cell::Cell::new(0);
    let input = Input::new(io::repeat(b' ')).stop_when(|| blocks.replace(blocks.get() + 1) > 9);
    assert!(dimacs::read(input).unwrap_err().is_stopped());
}

#[test]
#[ignore = "needs 1 GiB of memory"]
fn endless_text_meets_the_limit() {
    let text = Input::new(io::repeat(b'a')).read_text();
    assert!(matches!(text, Err(input::Error::TooLarge)));
}

#[test]
fn errors_say_where_and_what() {
    for (text, start) in [
        (
            "p cnf 2 1\n1 two 0\n",
            "2:3: expected a literal or 0, found `two`",
        ),
        ("p cnf 2 1\n1 cat 0\n", "2:3: expected"),
        ("p cnf 2 1\n1-2 0\n", "2:1: expected"),
        ("p cnf 2 1\n1 -0 2 0                \n", "2:3: expected"),
        (
            "p cnf 2 1\n1 268435457 0\n",
            "2:3: 268435457 is past the limit",
        ),
        ("p cnf 2\n1 0\n", "1:8: expected the number of clauses"),
        (
            "p cnf 1 1\n1 0\np cnf 1 1\n",
            "3:1: there is a second header",
        ),
        ("% note\np cnf 1 2\n1 0\n-1 0\n", "1:1: `%` ends the data"),
        (
            "p cnf 2 3\n1 0\n",
            "1:9: the header declares 3 clauses, but the file has 1",
        ),
        ("1 0\n2", "the last clause lacks its 0"),
        ("", "there is neither"),
    ] {
        assert!(refusal(text).starts_with(start), "{}", refusal(text));
    }
}

#[test]
fn a_fault_far_into_a_long_line_gets_a_short_excerpt() {
    let text = format!(
        "p cnf 1 1\n{}{}\x1b[2J{}",
        "1 0\n".repeat(50_000),
        "1 ".repeat(100_000),
        " 1".repeat(999)
    );
    let error = read(text).unwrap_err();
    let place = error.location().unwrap();
    assert_eq!((place.line, place.column), (50_002, 200_001));
    assert_eq!(&place.excerpt[place.span.clone()], "\u{fffd}[2J");
    assert!(place.excerpt.chars().count() < 100);
}

#[test]
fn lenient_reading_turns_lost_clauses_into_a_warning() {
    let file = dimacs::Reader::new()
        .lenient(true)
        .read(Input::new(&b"p cnf 2 3\n1 0\n2"[..]))
        .unwrap();
    assert_eq!((file.cnf.clause_count(), file.warnings.len()), (2, 1));
}

#[test]
fn each_clause_can_keep_the_line_on_which_it_starts() {
    let text = "p cnf 2 4\n1\nc note\n2 0 -1 0\r\n\r\n0\n2";
    let file = dimacs::Reader::new()
        .keep_lines(true)
        .read(Input::new(text.as_bytes()));
    assert_eq!(file.unwrap().lines, [2, 4, 6, 7]);
}

#[test]
fn names_count_only_with_variable_one_and_never_clash() {
    assert_eq!(names("c 2 variables\np cnf 2 0\n"), ["#1", "#2"]);
    assert_eq!(names("c 1 -2 0\np cnf 2 0\n"), ["#1", "#2"]);
    assert_eq!(
        names("c 2 variables\nc 1 a b \nc 2 c\nc 9 d\np cnf 2 0\n"),
        ["a b", "c"]
    );
    assert_eq!(
        names("c 2 a\nc 1 a\np cnf 3 0\nc 3 \"x\" y"),
        ["#1", "a", "\"x\" y"]
    );
    assert_eq!(names("c 1 2\nc 2 1\np cnf 2 0\n"), ["2", "1"]);
    assert_eq!(names("c 1 2\nc 2 3\np cnf 3 0\n"), ["#1", "#2", "#3"]);
}

#[test]
fn counting_lines_are_kept_and_their_faults_spare_the_solver() {
    let text = "c t pwmc\nc p show 3 1 0\np cnf 3 0\nc p show 1 0\nc p weight -2 1/3 0\n";
    let counting = read(text).unwrap().counting.unwrap();
    assert_eq!(counting.kind, Some(CountKind::ProjectedWeighted));
    assert_eq!(format!("{:?}", counting.shown), "Some([1, 3])");
    let weight = &counting.weights[0];
    assert_eq!(
        format!("{} {} {}", weight.lit, weight.text, weight.location),
        "-2 1/3 5:15"
    );
    for line in [
        "show 4 0",
        "show -1 0",
        "show 1 0 2",
        "weight 4 1 0",
        "weight 1",
        "weight 1 1 2 0",
    ] {
        let file = read(format!("p cnf 3 1\nc p {line}\n1 0\n")).unwrap();
        assert_eq!(file.cnf.clause_count(), 1);
        assert_eq!(file.counting.unwrap_err().location().unwrap().line, 2);
    }
}

#[test]
fn answers_are_read_in_both_formats() {
    let answer = |text: &str| dimacs::read_answer(Input::new(text.as_bytes())).ok();
    let model = Some(Answer::Sat(lits(&[1, -2])));
    assert_eq!(
        answer("c hi\ns SATISFIABLE\nv 1\nv -2 0\n12 seconds\n"),
        model
    );
    assert_eq!(answer("SAT\r\n1 -2 0\r\n"), model);
    assert_eq!(
        answer("restarts : 1\n\nUNSATISFIABLE\n"),
        Some(Answer::Unsat)
    );
    assert_eq!(answer("INDET\n"), Some(Answer::Unknown));
    for bad in [
        "",
        "SAT\n",
        "SAT\n1 -2",
        "SAT\n1 -1 0",
        "SAT\n1 0 2 0",
        "s SAT\nv 0\ns UNSAT",
    ] {
        assert_eq!(answer(bad), None, "{bad}");
    }
}

fn any_lit() -> impl Strategy<Value = Lit> {
    (0..Var::LIMIT, 0..28, any::<bool>())
        .prop_map(|(index, shift, sign)| Var::from_index(index >> shift).unwrap().lit(sign))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read_back(
        clauses in prop::collection::vec(prop::collection::vec(any_lit(), 0..6), 0..20),
        name in r#"(?s)[ "\\0nu{}\n\r\x00\x1a\u{200b}\u{a0}]{0,5}|x.{0,5}"#,
        step in 1..64usize,
    ) {
        let mut cnf: Cnf = clauses.into_iter().collect();
        let first = Var::from_index(0).unwrap();
        cnf.declare(first);
        // The padding pushes the rest past the block that is read ahead.
        let mut text = format!("c {}\n", "é".repeat(33_000)).into_bytes();
        dimacs::write(&mut text, &cnf, [(first, &name)]).unwrap();
        let file = dimacs::read(Input::new(Trickle(&text, step))).unwrap();
        prop_assert_eq!(file.cnf, cnf);
        prop_assert_eq!(file.names.get(first), Some(&*name));
        prop_assert_eq!(file.warnings, []);
    }

    #[test]
    fn block_boundaries_change_neither_result_nor_error(
        text in "(p cnf 3 2\n)?(-?[0-3] |0\n|c |p |show |weight |[%\n\r\t\u{a0}\u{200b}é-]|99999999){0,40}",
    ) {
        let padded = format!("c {}\n{text}", "x".repeat(1 << 16));
        let outcome = |step| {
            let (padding, rest) = padded.as_bytes().split_at(1 << 16);
            format!("{:?}", dimacs::read(Input::new(padding.chain(Trickle(rest, step)))))
        };
        prop_assert_eq!(outcome(1), outcome(4096));
    }
}
