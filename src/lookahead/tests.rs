use super::*;
use crate::cnf::Var;
use crate::cnf::testing::cnf;

#[test]
fn it_takes_formulas_up_to_its_limits_and_no_further() {
    let chain = |vars: usize| -> Cnf {
        let link = |i| vec![Var::new(i - 1).negative(), Var::new(i).positive()];
        (1..vars)
            .map(link)
            .chain([vec![Var::new(0).positive()]])
            .collect()
    };
    let mut search = Lookahead::new(&chain(1022)).unwrap();
    let outcome = search.run(&mut Meter::default(), &mut None);
    assert!(matches!(outcome, Outcome::Sat(model) if model.satisfies(&chain(1022))));
    assert!(Lookahead::new(&chain(1023)).is_none());
    assert!(
        Lookahead::new(&cnf(&[&[
            1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
        ]]))
        .is_none()
    );
}
