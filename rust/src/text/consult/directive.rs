//! What each directive means to a host that opens no file and runs no goal.

use super::{Clause, Indicator, Item, Source, unqualified};
use crate::term::deep;
use crate::term::proper_list;
use crate::text::lexer::Quoted;
use crate::text::operators::library_operators;
use crate::text::parser::Parser;
use crate::{Error, Result, Symbol, Term};

/// SWI-Prolog allows no more.
const MOST_ARGUMENTS: i64 = 1024;

/// Whether it changes neither how the text is read nor what a ground goal means.
fn is_inert(name: &str, arity: usize) -> bool {
    match arity {
        0 => name == "true",
        1 => {
            matches!(name, "discontiguous" | "meta_predicate" | "module_transparent" | "public" | "volatile" | "det")
                || matches!(name, "export" | "require" | "style_check" | "license" | "noprofile" | "mode" | "at_halt")
                || matches!(name, "use_foreign_library" | "residual_goals" | "debug" | "nodebug" | "doc_collect")
                || matches!(name, "$hide" | "$clausable" | "non_terminal" | "set_module")
                // The predicates that these would make stay undefined, like those of a file that is not consulted.
                || matches!(name, "record" | "persistent")
                || matches!(name, "html_meta" | "quasi_quotation_syntax" | "redefine_system_predicate")
        }
        2 => matches!(name, "license" | "use_foreign_library"),
        3 => matches!(name, "predicate_options" | "create_prolog_flag"),
        _ => (name, arity) == ("setting", 4),
    }
}

/// The flags that would change what a program means, with the value that is assumed.
fn assumed_value(flag: &str) -> Option<&'static str> {
    Some(match flag {
        "iso" | "prefer_rationals" | "var_prefix" | "allow_variable_name_as_functor" | "allow_dot_in_atom" => "false",
        "unknown" | "float_overflow" | "float_zero_div" | "float_undefined" => "error",
        "character_escapes" => "true",
        "rational_syntax" => "compatibility",
        "float_rounding" => "to_nearest",
        _ => return None,
    })
}

/// Whether the file is a library whose usual predicates need no clauses from the host.
pub fn is_built_in_library(file: &Term) -> bool {
    let known = ["negsimp", "clpfd", "clpq", "lists", "apply", "pairs", "ordsets", "aggregate", "yall", "dif", "error"];
    matches!(file.parts(), ("library", [name]) if known.contains(&name.parts().0))
}

/// Reads `Name/Arity` or `Name//Arity`.
pub fn indicator(term: &Term) -> Result<Indicator> {
    if let (slash @ ("/" | "//"), [name, Term::Number(arity)]) = term.parts()
        && let Term::Symbol(name) = unqualified(name).1
        && let Some(arity @ 0..=MOST_ARGUMENTS) = arity.to_i64()
    {
        return Ok((name.clone(), arity as usize + if slash == "//" { 2 } else { 0 }));
    }
    Err(Error::wrong_type("predicate_indicator", term))
}

/// The members of a list or conjunction of predicates, without their options, and with their modules.
fn members(specification: &Term) -> Vec<(Option<Symbol>, &Term)> {
    let (mut found, mut pending) = (Vec::new(), vec![(None, specification)]);
    while let Some((outer, term)) = pending.pop() {
        let (inner, term) = unqualified(term);
        let module = inner.or(outer);
        match term.parts() {
            ("," | "[|]", [first, rest]) => pending.extend([(module.clone(), rest), (module, first)]),
            ("as", [inner, _]) => pending.push((module, inner)),
            _ if term.is_nil() => {}
            // `module:name/1` is read as `module:(name/1)`, but `(module:name)/1` is allowed too.
            ("/" | "//", [name, _]) => found.push((unqualified(name).0.or(module), term)),
            _ => found.push((module, term)),
        }
    }
    found
}

/// Reads an indicator, or a head whose arguments are variables.
fn tabled(term: &Term) -> Result<Indicator> {
    let is_plain = |mode: &Term| mode.as_var().is_some() || matches!(mode.parts(), ("index" | "+", []));
    match term.callable_name() {
        Some(name) if !matches!(term.parts(), ("/" | "//", [_, _])) => match term.args().iter().all(is_plain) {
            true => Ok((name.clone(), term.args().len())),
            false => Err(Error::domain("table", term).with_hint("mode-directed tabling is not supported")),
        },
        _ => indicator(term),
    }
}

impl Source {
    pub(super) fn directive(&mut self, goal: &Term, parser: &mut Parser) -> Result<()> {
        let refused = |hint| Err(Error::domain("directive", goal).with_hint(hint));
        let (outer, plain) = unqualified(goal);
        match plain.parts() {
            (",", [first, second]) => {
                deep(|| self.directive(first, parser).and_then(|()| self.directive(second, parser)))?
            }
            ("declare_type", [name, alternatives]) => self.push(Item::Type(name.clone(), alternatives.clone())),
            ("declare_existence_property", [property]) => self.push(Item::Property(property.clone())),
            ("module", [Term::Symbol(name), exports, ..]) if self.module.is_none() => {
                self.import(exports, parser)?;
                self.module = Some(name.clone());
            }
            ("op", [_, _, names]) => {
                self.operator(plain, self.module.is_none() || unqualified(names).0.is_some(), parser)?
            }
            (kind @ ("dynamic" | "thread_local" | "table" | "multifile"), [predicates])
            | (kind @ "dynamic", [predicates, _]) => {
                for (module, term) in members(predicates) {
                    let module = module.or(outer.clone());
                    self.push(match kind {
                        "table" => Item::Tabled(module, tabled(term)?),
                        "multifile" => Item::Multifile(indicator(term)?),
                        _ => Item::Dynamic(module, indicator(term)?),
                    });
                }
            }
            ("use_module" | "ensure_loaded" | "autoload" | "reexport" | "consult", [files]) => {
                self.load(files, parser)?
            }
            ("[|]", [_, _]) => self.load(plain, parser)?,
            ("use_module" | "autoload" | "reexport", [files, imports]) => {
                self.load(files, parser)?;
                self.import(if let ("except", [list]) = imports.parts() { list } else { imports }, parser)?;
            }
            ("include", [_]) => return refused("no file is opened: put its text here"),
            ("encoding", [name]) if name.parts().0 == "utf8" || parser.lexer.text.is_ascii() => {}
            ("encoding", [_]) => return refused("save the text as UTF-8"),
            ("set_prolog_flag", [flag, value]) => match (flag.parts().0, Quoted::named(value.parts().0)) {
                ("double_quotes", Some(meaning)) => parser.lexer.double_quotes = meaning,
                ("back_quotes", Some(meaning)) => parser.lexer.back_quotes = meaning,
                ("double_quotes" | "back_quotes", None) => return refused("expected codes, chars, atom or string"),
                (flag, _) if assumed_value(flag).is_none_or(|assumed| assumed == value.parts().0) => {}
                _ => return refused("this flag keeps its default"),
            },
            ("initialization", [_, when]) if when.parts().0 == "main" => {}
            ("expects_dialect", [dialect]) if dialect.parts().0 == "swi" => {}
            (name, args) if is_inert(name, args.len()) => {}
            _ => self.push(Item::Goal(goal.clone())),
        }
        Ok(())
    }

    fn operator(&mut self, goal: &Term, is_global: bool, parser: &mut Parser) -> Result<()> {
        parser.operators.declare(goal)?;
        if is_global {
            self.push(Item::Operator(goal.clone()));
        }
        Ok(())
    }

    /// Takes the operators of an export or import list, and its predicates that get another name.
    fn import(&mut self, list: &Term, parser: &mut Parser) -> Result<()> {
        for member in proper_list(list)? {
            match member.parts() {
                ("op", [_, _, _]) if member.is_ground() => self.operator(member, self.module.is_none(), parser)?,
                ("as", [predicate, Term::Symbol(name)]) => {
                    let original = indicator(predicate)?;
                    if original.0 != *name {
                        self.push(Item::Clause(Clause::alias(name, &original)));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The host consults other files itself. Of a library, only its operators matter here.
    fn load(&mut self, files: &Term, parser: &mut Parser) -> Result<()> {
        for file in files.as_list().unwrap_or(vec![files]) {
            let ("library", [path]) = unqualified(file).1.parts() else { continue };
            let name = if let ("/", [_, last]) = path.parts() { last } else { path }.parts().0;
            if name == "clpr" {
                return Err(Error::domain("directive", file).with_hint("{}/1 is taken as library(clpq)'s"));
            }
            for (priority, kind, name) in library_operators(name) {
                let goal = Term::app("op", [Term::int(*priority), Term::atom(kind), Term::atom(name)]);
                self.operator(&goal, self.module.is_none(), parser)?;
            }
        }
        Ok(())
    }
}
