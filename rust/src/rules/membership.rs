//! Takes the test that a term has a type apart, into tests of its variables.

use crate::formula::{Branch, Literal, Store, Visit};
use crate::term::{Result, Term};
use crate::types::{Condition, Expander, Type};

pub fn visit_typed(store: &mut Store, term: &Term, of: &Type, branch: &mut Branch) -> Result<Visit> {
    fn tests(condition: &Condition, args: &[Term], disjoint: bool) -> Vec<Literal> {
        match condition {
            Condition::Arg(place, of, inside) => {
                vec![Literal::Typed(args[*place].clone(), if *inside { of.clone() } else { of.complement() })]
            }
            Condition::All(parts) => parts.iter().flat_map(|part| tests(part, args, disjoint)).collect(),
            Condition::Any(parts) if disjoint => parts.iter().rfold(vec![Literal::falsity()], |later, part| {
                let first = tests(part, args, disjoint);
                let refused = [Literal::not(Vec::new(), first.clone())].into_iter().chain(later).collect();
                vec![Literal::or([first, refused])]
            }),
            Condition::Any(parts) => vec![Literal::or(parts.iter().map(|part| tests(part, args, disjoint)))],
        }
    }
    Ok(match store.walk(term) {
        Term::Var(var) => Visit::from(store.narrow(*var, of)?),
        Term::Compound(node) if !store.walk(term).is_ground() => {
            branch.push(tests(
                &*Expander::default().condition(of, node.name(), node.args().len())?,
                node.args(),
                branch.ordered,
            ));
            Visit::Done
        }
        ground => Visit::from(of.contains(ground)?),
    })
}
