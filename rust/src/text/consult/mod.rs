//! Reads a program into a context.

mod clause;
mod condition;
mod directive;
mod modules;
mod notes;
#[cfg(test)]
mod tests;
mod unrun;

use super::parser::Parser;
use super::{Names, TextError};
use crate::{Context, Error, Property, Result, Symbol, Term};
use clause::Clause;
use condition::Branches;
pub(crate) use modules::qualified_name;
pub(super) use notes::operators;

/// A predicate's name and arity.
type Indicator = (Symbol, usize);

/// What a clause or a directive asks for.
enum Item {
    Clause(Clause),
    Type(Term, Term),
    Property(Term),
    Dynamic(Option<Symbol>, Indicator),
    Tabled(Option<Symbol>, Indicator),
    Multifile(Indicator),
    /// An `op/3` goal that holds beyond this text.
    Operator(Term),
    /// Any other directive, which SWI-Prolog would run.
    Goal(Term),
}

/// A text, as far as it has been read.
#[derive(Default)]
struct Source {
    /// Each with the offset of its clause or directive.
    items: Vec<(usize, Item)>,
    offset: usize,
    module: Option<Symbol>,
    branches: Branches,
    /// Within a unit of plunit, whose clauses are no part of the program.
    in_tests: bool,
    /// The first arguments of the text's `term_expansion` clauses.
    expanded: Vec<Term>,
}

/// An error, and the offset of the clause or directive that has it.
type Placed<T> = std::result::Result<T, (usize, Error)>;

impl Context {
    /// Reads a Prolog source file: clauses, grammar rules, `=>` rules and declarations. If any is
    /// faulty or unsupported, none takes effect. As in SWI-Prolog, `_` within a negation is local to it.
    ///
    /// No other file is opened, and no goal is run. The predicates of all modules share one namespace,
    /// so it is an error if two modules define the same one.
    ///
    /// ```
    /// let context = negsimp::Context::new();
    /// context.consult(":- module(food, [op(700, xfx, likes)]). :- dynamic (likes)/2. ann likes tea.")?;
    /// # Ok::<(), negsimp::TextError>(())
    /// ```
    pub fn consult(&self, text: &str) -> std::result::Result<(), TextError> {
        let mut source = Source::read(self, text)?;
        source.add_to(self).map_err(|(offset, cause)| TextError::new(cause, text, offset))
    }
}

impl Source {
    fn read(context: &Context, text: &str) -> std::result::Result<Source, TextError> {
        let (mut source, mut names) = (Source::default(), Names::new());
        let mut parser = Parser::new(text, &mut names);
        parser.operators = operators(context);
        parser.lexer.skip_script_line();
        while !parser.at_end()? {
            source.offset = parser.next_offset()?;
            let term = parser.sentence()?;
            if term.parts() == ("end_of_file", &[]) {
                break;
            }
            source.take(&term, &mut parser).map_err(|cause| TextError::new(cause, text, source.offset))?;
            parser.names.truncate(0);
        }
        match source.branches.unclosed() {
            Some(offset) => Err(TextError::syntax("this if has no endif", text, offset)),
            None => Ok(source),
        }
    }

    fn take(&mut self, term: &Term, parser: &mut Parser) -> Result<()> {
        let directive = if let (":-" | "?-", [goal]) = term.parts() { Some(goal) } else { None };
        if directive.map_or(Ok(false), |goal| self.branch(goal))? || self.branches.is_skipping() {
            return Ok(());
        }
        if let Some((name @ ("begin_tests" | "end_tests"), [_] | [_, _])) = directive.map(Term::parts) {
            self.in_tests = name == "begin_tests";
            return Ok(());
        }
        if self.in_tests {
            return Ok(());
        }
        unrun::refuse_if_expanded(term, &self.expanded)?;
        if let Some(goal) = directive {
            return self.directive(goal, parser);
        }
        let clause = Clause::read(term, parser.names)?;
        if let ("term_expansion", [pattern, _] | [pattern, _, _, _]) = clause.head.parts() {
            self.expanded.push(pattern.clone());
        }
        self.push(Item::Clause(clause));
        Ok(())
    }

    fn push(&mut self, item: Item) {
        self.items.push((self.offset, item));
    }

    fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.items.iter().filter_map(|(_, item)| if let Item::Clause(clause) = item { Some(clause) } else { None })
    }

    fn each(&self, mut act: impl FnMut(&Item) -> Result<()>) -> Placed<()> {
        self.items.iter().try_for_each(|(offset, item)| act(item).map_err(|cause| (*offset, cause)))
    }

    fn add_to(&mut self, context: &Context) -> Placed<()> {
        unrun::check_goals(self)?;
        let owned = modules::flatten(self, context)?;

        // A rehearsal finds every fault. Only types depend on what the context already holds.
        let (mut types, rehearsal) = (context.snapshot().types.clone(), Context::new());
        self.each(|item| match item {
            Item::Type(name, alternatives) => types.declare(name, alternatives).map(|more| types = more),
            Item::Property(property) => Context::new().add_clause(Property::read(&types, property)?.head()),
            other => other.add_to(&rehearsal),
        })?;
        self.each(|item| item.add_to(context))?;
        self.module.iter().try_for_each(|module| notes::add_module(context, module, &owned)).map_err(|cause| (0, cause))
    }
}

impl Item {
    fn add_to(&self, context: &Context) -> Result<()> {
        match self {
            Item::Clause(clause) => context.add_clause(&clause.to_term()),
            Item::Type(name, alternatives) => context.declare_type(name, alternatives),
            Item::Property(property) => context.declare_property(property),
            Item::Dynamic(_, (name, arity)) => context.declare_dynamic(name, *arity),
            Item::Tabled(_, (name, arity)) => context.declare_tabled(name, *arity),
            Item::Operator(goal) => notes::add_operator(context, goal),
            Item::Multifile(_) | Item::Goal(_) => Ok(()),
        }
    }
}

/// The term within its module qualifiers, and the innermost of those.
fn unqualified(mut term: &Term) -> (Option<Symbol>, &Term) {
    let mut module = None;
    while let (":", [Term::Symbol(name), inner]) = term.parts() {
        (module, term) = (Some(name.clone()), inner);
    }
    (module, term)
}

fn indicator_term((name, arity): &Indicator) -> Term {
    Term::app("/", [Term::Symbol(name.clone()), Term::int(*arity as i64)])
}
