//! Builds a formula in Rust, without any text, and solves it: six queens on a small board.

use tollens::query::{Error, Problem};

const N: i32 = 6;

fn square(row: i32, column: i32) -> String {
    format!("q[{row},{column}]")
}

/// Prints a board.
pub fn main() -> Result<(), Error> {
    let mut queens = Problem::build(|b| {
        // The squares of a line, given the column that it has in each row.
        let line = |column: &dyn Fn(i32) -> i32| -> Vec<_> {
            let rows = (1..=N).filter(|&row| (1..=N).contains(&column(row)));
            rows.map(|row| b.variable(&square(row, column(row))))
                .collect()
        };
        let row = |row| (1..=N).map(move |column| b.variable(&square(row, column)));
        let rows = b.and((1..=N).map(|r| b.exactly(1, row(r))));
        let columns = b.and((1..=N).map(|c| b.at_most(1, line(&|_| c))));
        let falling = b.and((1 - N..N).map(|d| b.at_most(1, line(&|r| r + d))));
        let rising = b.and((2..=2 * N).map(|d| b.at_most(1, line(&|r| d - r))));
        rows & columns & falling & rising
    })?;
    assert_eq!(queens.count()?.to_u128(), Some(4));

    queens.assume_with(|arena| Ok(arena.variable(&square(1, 2))))?;
    let board = queens.solve()?.expect("one solution starts there");
    assert_eq!(board.get(&square(2, 4)), Some(true));
    for row in 1..=N {
        let is_queen = |column| board.get(&square(row, column)) == Some(true);
        let cells = (1..=N).map(|column| if is_queen(column) { "X " } else { ". " });
        println!("{}", String::from_iter(cells).trim_end());
    }
    Ok(())
}
