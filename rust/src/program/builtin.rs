//! The predicates whose meaning the core knows.

use crate::arith::{is_constraint, is_global_constraint};
use crate::formula::{Library, Solver};
use crate::term::{Error, Result, Term, VarSet, deep, deep_at, proper_list, unqualified};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    True,
    Fail,
    And,
    Or,
    Qualified,
    Caret,
    Unify,
    Cut,
    /// Defined by [`desugar`].
    Sugar,
    IfThen,
    NotProvable,
    Identical,
    TypeTest,
    Between,
    Call,
    Maplist,
    Phrase,
    Lambda,
    Evaluation,
    /// An all-solutions predicate, with the place of its goal. The arguments before it are local.
    Collect(usize),
    Foreach,
    /// `var/1`, `functor/3` and their kin.
    Inspection,
    /// `compare/3` and the comparisons in the standard order.
    Order,
    /// `succ/2` and `plus/3`.
    Successor,
    /// `length/2`, and `'$skip_list'(Length, List, Tail)`, which also takes a list that ends otherwise.
    Length,
    Throw,
    MustBe,
    /// It has no effect, and the host can list its solutions. With all other arguments ground, binding
    /// those in this mask beforehand only filters the solutions.
    Computed(u8),
    Dif,
    Negation,
    /// `neg_if/3` and `neg_truth/2`.
    Cases,
    TypeSet,
    Constraint(Solver),
}

impl Builtin {
    /// The ISO built-ins, which no program may redefine.
    #[inline]
    pub fn fixed(name: &str, arity: usize) -> Option<Builtin> {
        Some(match (name, arity) {
            (",", 2) => Builtin::And,
            ("=", 2) => Builtin::Unify,
            ("true", 0) => Builtin::True,
            (";" | "|", 2) => Builtin::Or,
            (":", 2) => Builtin::Qualified,
            ("^", 2) => Builtin::Caret,
            ("fail" | "false", 0) => Builtin::Fail,
            ("!" | "$", 0) => Builtin::Cut,
            ("->" | "*->", 2) => Builtin::IfThen,
            ("\\+", 1) => Builtin::NotProvable,
            ("==", 2) => Builtin::Identical,
            ("\\=" | "\\==", 2) | ("once" | "$", 1) => Builtin::Sugar,
            ("call", 1..) => Builtin::Call,
            ("atom" | "integer" | "number" | "atomic" | "compound" | "callable" | "float", 1) => Builtin::TypeTest,
            ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2) => Builtin::Evaluation,
            ("findall" | "bagof" | "setof", 3) => Builtin::Collect(1),
            _ => return None,
        })
    }

    pub fn of(library: Library, name: &str, arity: usize) -> Option<Builtin> {
        Some(match (library, name, arity) {
            (Library::Standard, "dif", 2) => Builtin::Dif,
            (Library::Standard, "not" | "ignore", 1) | (Library::Standard, "forall", 2) => Builtin::Sugar,
            (Library::Standard, "string" | "rational" | "is_list", 1) => Builtin::TypeTest,
            (Library::Standard, "must_be", 2) => Builtin::MustBe,
            (Library::Standard, "between", 3) => Builtin::Between,
            (Library::Standard, "maplist", 2..) => Builtin::Maplist,
            (Library::Standard, "phrase", 2 | 3) => Builtin::Phrase,
            (Library::Standard, ">>", 2..) => Builtin::Lambda,
            (Library::Standard, "findall", 4) | (Library::Standard, "aggregate_all" | "aggregate", 3) => {
                Builtin::Collect(1)
            }
            (Library::Standard, "aggregate_all" | "aggregate", 4) | (Library::Standard, "findnsols", 4 | 5) => {
                Builtin::Collect(2)
            }
            (Library::Standard, "foreach", 2) => Builtin::Foreach,
            (Library::Negation, "neg" | "neg_post", 1 | 2) => Builtin::Negation,
            (Library::Negation, "neg_forall", 2) | (Library::Negation, "neg_eq", 3) => Builtin::Negation,
            (Library::Negation, "neg_if", 3) | (Library::Negation, "neg_truth", 2) => Builtin::Cases,
            (Library::Negation, "type_set", 2) => Builtin::TypeSet,
            (Library::Solver(solver), ..) if is_constraint(solver, name, arity) => Builtin::Constraint(solver),
            _ => return None,
        })
    }

    /// The built-ins that the core knows once the host has said that a predicate is built in.
    pub fn of_system(name: &str, arity: usize) -> Option<Builtin> {
        Some(match (name, arity) {
            ("var" | "nonvar" | "ground" | "acyclic_term" | "cyclic_term", 1) => Builtin::Inspection,
            ("functor" | "arg" | "compound_name_arity" | "compound_name_arguments", 3) => Builtin::Inspection,
            ("=.." | "copy_term" | "unify_with_occurs_check" | "subsumes_term", 2) => Builtin::Inspection,
            ("@<" | "@>" | "@=<" | "@>=", 2) | ("compare", 3) => Builtin::Order,
            ("succ", 2) | ("plus", 3) => Builtin::Successor,
            ("length", 2) | ("$skip_list", 3) => Builtin::Length,
            ("throw", 1) => Builtin::Throw,
            ("must_be", 2) => Builtin::MustBe,
            ("sort" | "msort" | "keysort" | "atom_length" | "string_length" | "term_variables", 2) => {
                Builtin::Computed(0b10)
            }
            ("char_code", 2) => Builtin::Computed(0b10),
            ("sort", 4) | ("split_string", 4) => Builtin::Computed(0b1000),
            ("divmod" | "nth_integer_root_and_remainder", 4) => Builtin::Computed(0b1100),
            ("atom_codes" | "atom_chars" | "atom_number" | "atom_string" | "number_codes" | "number_chars", 2)
            | ("number_string" | "string_chars" | "string_codes" | "string_to_atom" | "name" | "text_to_string", 2)
            | ("upcase_atom" | "downcase_atom" | "string_upper" | "string_lower" | "char_type" | "code_type", 2)
            | ("atomic_list_concat" | "=@=" | "\\=@=" | "?=" | "blob" | "term_hash", 2)
            | ("atom_concat" | "string_concat" | "text_concat" | "atomic_list_concat" | "string_code", 3)
            | ("sub_atom_icasechk" | "rational" | "unifiable", 3)
            | ("functor", 4)
            | ("sub_atom" | "sub_string", 5)
            | ("is_dict", 1) => Builtin::Computed(0),
            _ => return None,
        })
    }

    /// Whether a predicate that calls it keeps its dynamic callees from being read early.
    pub fn defers_reading(self) -> bool {
        use Builtin::*;
        matches!(self, Collect(_) | Foreach | Inspection | Order | Throw | Computed(_))
    }

    /// What a name means to a host without modules.
    pub fn default_library(name: &str, arity: usize) -> Option<Library> {
        if matches!(name, "aggregate" | "findnsols" | "foreach" | "must_be" | "neg_if" | "neg_truth")
            || is_global_constraint(name, arity)
        {
            // A host's program may well have its own.
            return None;
        }
        let solvers = [Solver::Integers, Solver::Rationals, Solver::Own].map(Library::Solver);
        let mut libraries = [Library::Standard, Library::Negation].into_iter().chain(solvers);
        libraries.find(|library| Builtin::of(*library, name, arity).is_some())
    }

    /// The places of the arguments that are goals in the same scope.
    pub fn goal_places(self, goal: &Term) -> &'static [usize] {
        match (self, goal.parts()) {
            (Builtin::And | Builtin::Or | Builtin::IfThen | Builtin::Foreach, _) | (Builtin::Sugar, ("forall", _)) => {
                &[0, 1]
            }
            (Builtin::NotProvable, _) | (Builtin::Sugar | Builtin::Call, (_, [_])) => &[0],
            (Builtin::Collect(1), _) => &[1],
            (Builtin::Collect(_), _) => &[2],
            _ => &[],
        }
    }
}

/// The definition of a [`Builtin::Sugar`] in more basic terms.
pub fn desugar(goal: &Term) -> Term {
    let not = |goal: Term| Term::app("\\+", [goal]);
    let once = |goal: &Term| Term::app("->", [goal.clone(), Term::atom("true")]);
    match goal.parts() {
        ("\\=", args) => not(Term::app("=", args.to_vec())),
        ("\\==", args) => not(Term::app("==", args.to_vec())),
        ("not", [goal]) => not(goal.clone()),
        ("once" | "$", [goal]) => once(goal),
        ("ignore", [goal]) => Term::app(";", [once(goal), Term::atom("true")]),
        ("forall", [condition, action]) => not(Term::app(",", [condition.clone(), not(action.clone())])),
        _ => goal.clone(),
    }
}

/// A closure with more arguments, or `None` if it is not callable.
pub fn extend(closure: &Term, extra: &[Term]) -> Option<Term> {
    match closure.parts() {
        _ if extra.is_empty() => closure.callable_name().map(|_| closure.clone()),
        (":", [module, inner]) => Some(Term::app(":", [module.clone(), deep(|| extend(inner, extra))?])),
        _ => Some(Term::compound(closure.callable_name()?.clone(), closure.args().iter().chain(extra).cloned())),
    }
}

/// The goal and the locals of a call to `neg/2` or one of its family. The goal may hold two marks
/// of its own: `'$global'(V:Type, Goal)` for an annotation, and `'$neg'(Goal)` for a negation.
pub fn negation_parts(call: &Term) -> Result<(Term, Term)> {
    let is_list = |term: &Term| term.is_nil() || term.parts().0 == "[|]";
    match call.parts() {
        ("neg" | "neg_post", [goal]) => Ok((goal.clone(), Term::NIL)),
        ("neg", [globals, goal]) if is_list(unqualified(globals)) && !is_list(unqualified(goal)) => {
            let globals = unqualified(globals);
            let items = proper_list(globals)?;
            let typed: Vec<Term> = items.into_iter().filter(|item| item.parts().0 == ":").cloned().collect();
            let kept: VarSet = globals.variables().into_iter().collect();
            let locals = goal.variables().into_iter().filter(|var| !kept.contains(*var)).map(Term::Var);
            let annotate = |goal, item: &Term| Term::app("$global", [item.clone(), goal]);
            Ok((typed.iter().fold(goal.clone(), annotate), Term::list(locals.collect::<Vec<_>>())))
        }
        ("neg" | "neg_post", [goal, locals]) => Ok((goal.clone(), unqualified(locals).clone())),
        ("neg_eq", [left, right, locals]) => Ok((Term::app("=", [left.clone(), right.clone()]), locals.clone())),
        ("neg_forall", [condition, action]) => {
            let action = Term::app("$neg", [action.clone()]);
            Ok((Term::app(",", [condition.clone(), action]), Term::NIL))
        }
        _ => Err(Error::domain("negation", call).with_hint("expected neg(Goal, Locals)")),
    }
}

/// Functions whose value is not fixed by their arguments.
pub fn is_volatile(term: &Term) -> bool {
    let (name, args) = term.parts();
    matches!(name, "random" | "random_float" | "cputime" | "realtime")
        || deep_at(term.depth(), || args.iter().any(is_volatile))
}
