//! The variables that a list of names stands for.

use std::collections::BTreeSet;

use tollens::cnf::Var;
use tollens::formula::split_indices;
use tollens::query::Problem;
use tollens::syntax;

use super::failure::{Failure, Result};

/// The variable of this name, or else the members of this family.
pub fn members(problem: &Problem, name: &str) -> Vec<Var> {
    let is_member =
        |&var: &Var| split_indices(&problem.name(var)).is_some_and(|(base, _)| base == name);
    let family = |_| problem.vars().filter(is_member).collect();
    problem.var(name).map_or_else(family, |var| vec![var])
}

/// Those of the lists with commas that `flag` was given.
pub fn listed(problem: &Problem, flag: &str, lists: &[String]) -> Result<BTreeSet<Var>> {
    let mut vars = BTreeSet::new();
    for name in lists.iter().flat_map(|list| syntax::split_names(list)) {
        let members = members(problem, &name);
        if members.is_empty() {
            let mut unknown = problem.var(&name).expect_err("it would be a member");
            let family = |name: &str| Some(split_indices(name)?.0.to_owned());
            let families = problem.vars().filter_map(|var| family(&problem.name(var)));
            let mut near = families.filter(|other| strsim::osa_distance(&name, other) == 1);
            unknown.closest = near.next().or(unknown.closest);
            return Err(Failure::about(flag, unknown));
        }
        vars.extend(members);
    }
    if vars.is_empty() {
        return Err(Failure::new(format!("{flag} needs at least one name")));
    }
    Ok(vars)
}
