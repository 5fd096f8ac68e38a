//! `data`, from files as spreadsheets save them.

use tollens::formula::Arena;
use tollens::syntax::{Parser, Syntax};

const STAFF: &str = "data Staff(name, day_rate); sum(w if on[p] for (p, w) in Staff) <= 0";

/// The terms that were read with the warnings, or the error.
fn read(csv: &str) -> Result<(String, Vec<String>), String> {
    let (mut arena, mut parser) = (Arena::new(), Parser::new());
    parser.supply("Staff", "s.csv", csv);
    let parsed = parser.parse(&mut arena, STAFF, Syntax::Standard);
    let document = parsed.map_err(|error| error.message().to_owned())?;
    let text = arena.display(document.formula()).to_string();
    let warnings = document
        .warnings()
        .iter()
        .map(|warning| warning.message().to_owned());
    Ok((
        text["sum(".len()..text.len() - ") <= 0".len()].to_owned(),
        warnings.collect(),
    ))
}

#[test]
fn the_same_rows_are_read_however_they_were_saved() {
    for csv in [
        "name,day_rate\nann,1200\nbo,12\n",
        "\u{feff}Day Rate;NAME\r\n1200;ann\r\n12;bo",
        "name\tnote\tday-rate\rann\t\"a\rb\"\t1200\rbo\t\t12\r",
        "Staff, 2026\nas of May,,\n\nid,name,day_rate\n1,ann,1200\n,,\n\n2,bo,12,,\n",
        "sep=;\nname;day_rate\nann;1.200,00\nbo;12,0\n",
        " name , day_rate \n ann\u{a0}, \"1,200\" \n\"bo\",12.0\n",
        "name;day_rate\nann;1 200\nbo;+12\n",
        "name\tday_rate\nann\t1,200\nbo\t12.00\n",
        ",name,day_rate\n0,ann,1200\n1,bo,012\n",
        "name,day_rate\nann,1.20E+03\nbo,１２\n",
        "name;day_rate\nann;12e+2\nbo;1,2E+01\n",
    ] {
        assert_eq!(
            read(csv),
            Ok(("1200 if on[ann], 12 if on[bo]".to_owned(), vec![])),
            "{csv}"
        );
    }
    let no_rows = vec!["s.csv, row 1: no row follows the header".to_owned()];
    assert_eq!(read("name,day_rate\n"), Ok((String::new(), no_rows)));
    assert_eq!(
        read("name,day_rate\n\"Lee, Jo\",−3").unwrap().0,
        "-3 if on[\"Lee, Jo\"]"
    );
}

#[test]
fn a_fault_is_named_with_its_file_row_and_column() {
    for (csv, message) in [
        ("", "s.csv, row 1: the file is empty"),
        (
            "Staff\nname,rate\nann,1",
            "s.csv, row 2: the header has no column `day_rate`",
        ),
        (
            "ann,1\nbo,2",
            "s.csv, row 1: the header has no column `name`",
        ),
        (
            "name,day_rate,Name\n",
            "s.csv, row 1: the header has two columns `name`",
        ),
        (
            "name,Day rate\n\n\nann, \n",
            "s.csv, row 4, column `Day rate`: the cell is empty",
        ),
        (
            "name,day_rate\nann\n",
            "s.csv, row 2, column `day_rate`: the cell is empty",
        ),
        (
            "name,day_rate\nann,1,200\n",
            "s.csv, row 2: it has 3 cells, but the header has 2",
        ),
        (
            "name,day_rate,note\nann,1,\"x\nbo,2,y\n",
            "s.csv, row 2: a quote is never closed",
        ),
        (
            "name;day_rate\nann;1,200\n",
            "row 2, column `day_rate`: `1,200` may have thousands or decimals",
        ),
        (
            "name\tday_rate\nann\t1.000\n",
            "`1.000` may have thousands or decimals",
        ),
        (
            "name,day_rate\nann,1\nbo,12.5\n",
            "from s.csv, row 3, column `day_rate`",
        ),
        (
            "name;day_rate\nann;1,200\nbo;0,5\n",
            "from s.csv, row 2, column `day_rate`",
        ),
        (
            "name,day_rate\nann,1.25E+01\n",
            "from s.csv, row 2, column `day_rate`",
        ),
        (
            "name,day_rate\nann,$12\n",
            "from s.csv, row 2, column `day_rate`",
        ),
    ] {
        let found = read(csv).unwrap_err();
        assert!(found.ends_with(message), "{found}");
    }
}

#[test]
fn no_row_is_dropped_in_silence() {
    for (csv, start) in [
        (
            "name,day_rate\nann,1\nann,1.0\n",
            "s.csv, row 3: it repeats row 2 in the columns `name`, `day_rate`",
        ),
        (
            "bo,2\nname,day_rate\nann,1\n",
            "s.csv, row 1: it is above the header",
        ),
        (
            "name,day_rate\nann,1\nName,Day rate\n",
            "s.csv, row 3: it repeats the header",
        ),
    ] {
        let (terms, warnings) = read(csv).unwrap();
        assert!(
            terms == "1 if on[ann]" && warnings[0].starts_with(start),
            "{terms} {warnings:?}"
        );
    }
    assert!(read("name,day_rate\nann,1\nTotal,1\n").unwrap().1[0].contains("looks like a total"));
}

#[test]
fn a_lone_symbol_among_integers_gets_a_warning() {
    let odd =
        "s.csv, row 3, column `name`: `\"3E5\"` is a symbol, but most cells there are integers";
    assert_eq!(read("name,day_rate\n1,1\n3E5,1\n2,1").unwrap().1, [odd]);
    assert_eq!(read("name,day_rate\n1,1\na,1\nb,1").unwrap().1, [""; 0]);
}

#[test]
fn a_name_that_another_file_lacks_or_spells_otherwise_gets_a_warning() {
    for (away, is_doubtful) in [
        ("Ann", true),
        ("anne", true),
        ("zoltan", true),
        ("ann", false),
    ] {
        let mut parser = Parser::new();
        parser.supply("Staff", "s.csv", "name\nann\nbo\ncy\ndee\neve\n");
        parser.supply(
            "Away",
            "a.csv",
            &format!("name,day\nbo,1\n{away},2\ncy,1\ndee,1\n"),
        );
        let text = "data Staff(name); data Away(name, day)
            forall p in Staff, d in 1..2 where (p, d) not in Away: on[p,d]";
        let document = parser
            .parse(&mut Arena::new(), text, Syntax::Standard)
            .unwrap();
        let mut messages = document.warnings().iter().map(|warning| warning.message());
        assert_eq!(
            messages.any(|it| it.starts_with("a.csv, row 3, column `name` has")),
            is_doubtful
        );
        assert_eq!(parser.unused_data(), None);
    }
}
