//! The rewriting rules, a file each. A rule takes the store and perhaps the program; which one runs
//! next is the search's business.

mod chan;
mod choice;
mod collect;
mod commit;
mod control;
mod descent;
mod et;
mod evaluate;
mod extraction;
mod force;
mod inspection;
mod membership;
mod order;
mod qvt;
mod reified;
mod rt;
mod scope;
mod sqvt;
mod svt;
mod told;
mod unfold;

pub(crate) use chan::{chan, pull_out};
pub(crate) use collect::Collection;
pub(crate) use commit::{Commitment, IfThenElse, Solution, with_fresh_locals};
pub(crate) use control::{Reading, open_conjunction, read_builtin};
pub(crate) use evaluate::{Evaluation, apply_value, visit_evaluation};
pub(crate) use extraction::{Extraction, ExtractionRecord, may_infer};
pub(crate) use force::{can_force, force};
pub(crate) use membership::visit_typed;
pub(crate) use order::opposite_order;
pub(crate) use reified::read_cases;
pub(crate) use scope::{Scoped, scope};
pub(crate) use sqvt::{Misfit, properties_of, sqvt};
pub(crate) use told::{Call, Told};
pub(crate) use unfold::{Unfolded, Unfolding, enter_clause, next_clause, skip_element, visit_call};
