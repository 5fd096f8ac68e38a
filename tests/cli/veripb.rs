//! Proofs of what only structural reasoning refutes: DRAT for `--certify`, and VeriPB.

use std::path::Path;
use std::process::Command;

use crate::common::{Ran, answers, corpus};
use crate::{call, folder_with};

/// Each is far beyond clause learning.
const PIGEONS: &str = "forall p in 1..31: exists h in 1..30: sits[p,h]
forall h in 1..30: atmost(1, sits[p,h] for p in 1..31)";
const PAIRS: &str = "forall v in 1..27:
  exactly(1, pair[u,w] for u in 1..27, w in u+1..27 where (u - v) * (w - v) == 0)";
const SHIFTS: &str = "forall d in 1..19: atleast(2, on[p,d] for p in 1..12)
forall p in 1..12: atmost(3, on[p,d] for d in 1..19)";

/// Two chains of exclusive ors over the same names in different orders, said to differ.
fn reordered_parity() -> String {
    let chain = |step: usize| Vec::from_iter((0..101).map(|at| format!("x{}", at * step % 101)));
    format!("{}\n!({})", chain(1).join(" ^ "), chain(37).join(" ^ "))
}

#[test]
fn pigeons_and_parities_are_certified() {
    let parity = reordered_parity();
    for (formula, engine) in [
        (PIGEONS, "counting"),
        (PAIRS, "counting"),
        (&parity, "gauss"),
    ] {
        let ran = call("solve --certify --stats").stdin(formula).run();
        ran.assert_answer(1, "unsat\n");
        assert!(ran.stderr.contains("the proof was verified"), "{ran:?}");
        assert!(ran.stderr.contains(engine), "{ran:?}");
    }
}

#[test]
fn what_needs_drat_says_so() {
    let folder = folder_with(&[("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")]);
    let run_there = |arguments| call(arguments).in_folder(&folder).run();
    run_there("f.cnf p --proof-format veripb --certify").assert_error("need DRAT");
    run_there("f.cnf p --proof-format veripb --lrat").assert_error("need DRAT");
    run_there("f.cnf p --proof-format veripb").assert_answer(20, "s UNSATISFIABLE\n");
    let checked = run_there("check f.cnf p");
    assert_eq!((checked.code, checked.verdict()), (1, "s NOT VERIFIED"));
    assert!(
        checked.stdout.contains("the program `veripb`"),
        "{checked:?}"
    );
}

/// The verdict of `veripb` on our proof about `input`, and what we printed to stderr.
fn verdict(input: &Path, flags: &str) -> (String, String) {
    let folder = folder_with(&[]);
    let with_input = |arguments: &str| call(arguments).arg(input).in_folder(&folder).run();
    let encoding = if flags.contains("polarity") {
        "polarity"
    } else {
        "full"
    };
    with_input(&format!("cnf -o f.cnf --encoding {encoding}")).assert_answer(0, "");
    let solved = with_input(&format!("solve --proof p --proof-format veripb {flags}"));
    let mut veripb = Command::new("veripb");
    let checked = veripb.args(["f.cnf", "p"]).current_dir(&folder).output();
    let checked = Ran::from(checked.expect("veripb runs"));
    assert_eq!(checked.code, 0, "{input:?} {flags} {solved:?} {checked:?}");
    (checked.stdout.lines().last().unwrap().into(), solved.stderr)
}

#[track_caller]
fn assert_verified(input: &Path, flags: &str) -> String {
    let (verdict, stderr) = verdict(input, flags);
    assert_eq!(verdict, "s VERIFIED UNSATISFIABLE", "{input:?} {flags}");
    stderr
}

#[test]
#[ignore = "needs veripb, and CNFgen in the Python that $PYTHON names or else in python3"]
fn veripb_verifies_each_technique_on_one_thread_and_on_two() {
    for (family, engine) in [
        ("php 23 22", "counting"),
        ("subsetcard 60", "counting"),
        ("tseitin 120 4", "gauss"),
        ("parity 27", "gauss"),
        ("cliquecoloring 10 7 6", "cdcl"),
        ("randkcnf 3 150 720", "lookahead"),
    ] {
        let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
        python.args(["-c", "from cnfgen.clitools.cnfgen import main; main()"]);
        python.args(format!("-q --seed 1 {family} -T shuffle").split(' '));
        let generated = Ran::from(python.output().unwrap());
        assert!(generated.stdout.contains("p cnf"), "{generated:?}");
        let folder = folder_with(&[("f.cnf", &generated.stdout)]);
        let input = folder.path().join("f.cnf");
        let stderr = assert_verified(&input, "--stats --time-limit 60");
        assert!(stderr.contains(engine), "{family} {stderr}");
        assert_verified(&input, "--threads 2 --time-limit 60");
    }
}

/// A rota whose days need one shift more than its people can work, with some shifts fixed either way.
fn overbooked_rota(rng: &mut fastrand::Rng) -> String {
    let (people, days) = (rng.usize(9..24), rng.usize(9..24));
    let most = rng.usize(3..days - 3);
    let (each, extra) = ((people * most + 1) / days, (people * most + 1) % days);
    let [lower, upper] = ["atleast", "atmost"].map(|word| [word, "exactly"][rng.usize(..3) / 2]);
    let mut fixed = |_| {
        let sign = ["", "!"][rng.usize(..2)];
        format!(
            "{sign}on[{},{}]\n",
            rng.usize(1..=people),
            rng.usize(1..=days)
        )
    };
    let fixed = String::from_iter((0..3).map(&mut fixed));
    format!(
        "{fixed}forall p in 1..{people}: {upper}({most}, on[p,d] for d in 1..{days})
        forall d in 1..{extra}: {lower}({each} + 1, on[p,d] for p in 1..{people})
        forall d in {extra}+1..{days}: {lower}({each}, on[p,d] for p in 1..{people})"
    )
}

#[test]
#[ignore = "needs veripb"]
fn veripb_verifies_counting_through_the_counters_of_the_encoder() {
    for seed in 0..24 {
        let rota = overbooked_rota(&mut fastrand::Rng::with_seed(seed));
        let folder = folder_with(&[("f.prop", &rota)]);
        let encoding = ["--encoding full", "--encoding polarity"][seed as usize % 2];
        println!("{rota}");
        let stderr = assert_verified(
            &folder.path().join("f.prop"),
            &format!("{encoding} --stats --time-limit 20"),
        );
        assert!(stderr.contains("counting"), "{stderr}");
    }
}

#[test]
#[ignore = "needs veripb"]
fn veripb_verifies_proofs_about_formulas() {
    for formula in [PIGEONS, PAIRS, SHIFTS, &reordered_parity(), "a & !a"] {
        let folder = folder_with(&[("f.prop", formula)]);
        for flags in ["--time-limit 60", "--threads 2 --time-limit 60"] {
            assert_verified(&folder.path().join("f.prop"), flags);
        }
    }
    let party = crate::common::root().join("examples/party.prop");
    for flags in ["--engine dpll", "--engine cdcl --trace"] {
        assert_verified(&party, flags);
    }
    let queens = crate::common::root().join("examples/queens.prop");
    assert_eq!(verdict(&queens, "").0, "s VERIFIED NO CONCLUSION");
}

/// The benchmark `veripb` has the random files of 250 variables too, which take it minutes.
#[test]
#[ignore = "needs veripb and the corpus"]
fn veripb_verifies_the_refutations_of_satlib() {
    let files = answers("satlib").into_iter();
    let refuted = files.filter(|(_, columns)| columns[0] == "unsat");
    let is_quick = |path: &Path| !path.to_string_lossy().contains("uuf250");
    let paths = Vec::from_iter(refuted.map(|it| it.0).filter(|path| is_quick(path)));
    assert!(paths.len() > 30);
    for (path, threads) in paths.iter().zip([1, 2].into_iter().cycle()) {
        assert_verified(path, &format!("--threads {threads}"));
    }
    assert_verified(&corpus("cliffs/odd-matching.prop"), "--time-limit 60");
}
