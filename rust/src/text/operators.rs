//! The operators of SWI-Prolog and of CLP(FD), and those that a program declares.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{Error, Result, Term};

/// An operator's priority, and the greatest that each operand may have.
#[derive(Clone, Copy)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
    /// Whether every SWI-Prolog has it with no library loaded, and is not known to have moved it.
    pub portable: bool,
}

const fn xfx(priority: u16) -> Operator {
    Operator { priority, left: priority - 1, right: priority - 1, portable: true }
}

const fn xfy(priority: u16) -> Operator {
    Operator { right: priority, ..xfx(priority) }
}

const fn yfx(priority: u16) -> Operator {
    Operator { left: priority, ..xfx(priority) }
}

const fn optional(operator: Operator) -> Operator {
    Operator { portable: false, ..operator }
}

pub fn infix(name: &str) -> Option<Operator> {
    Some(match name {
        ":-" | "-->" | "=>" => xfx(1200),
        "|" => optional(xfy(1105)),
        ";" => xfy(1100),
        "->" | "*->" => xfy(1050),
        "," => xfy(1000),
        ":=" => optional(xfx(800)),
        "=" | "\\=" | "==" | "\\==" | "=.." | "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" => xfx(700),
        "@<" | "@>" | "@=<" | "@>=" | "=@=" | "\\=@=" => xfx(700),
        "as" | ">:<" | ":<" => optional(xfx(700)),
        ":" => xfy(600),
        "+" | "-" | "/\\" | "\\/" => yfx(500),
        "*" | "/" | "//" | "mod" | "rem" | "div" | "rdiv" | "<<" | ">>" => yfx(400),
        "xor" => optional(yfx(400)),
        "**" => xfx(200),
        "^" => xfy(200),
        "#<==>" => optional(yfx(760)),
        "#==>" => optional(xfy(750)),
        "#<==" => optional(yfx(750)),
        "#\\/" => optional(yfx(740)),
        "#\\" => optional(yfx(730)),
        "#/\\" => optional(yfx(720)),
        "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in" | "ins" | "in_set" => optional(xfx(700)),
        ".." => optional(xfx(450)),
        _ => return None,
    })
}

/// The operand of a prefix operator is its `right`.
pub fn prefix(name: &str) -> Option<Operator> {
    Some(match name {
        ":-" | "?-" => xfx(1200),
        "dynamic"
        | "discontiguous"
        | "initialization"
        | "meta_predicate"
        | "module_transparent"
        | "multifile"
        | "public"
        | "table"
        | "thread_local"
        | "thread_initialization"
        | "volatile" => optional(xfx(1150)),
        "\\+" => xfy(900),
        "#\\" => optional(xfy(710)),
        "-" | "+" | "\\" => xfy(200),
        "$" => optional(xfx(1)),
        _ => return None,
    })
}

/// The operators that other libraries of SWI-Prolog export.
pub fn library_operators(library: &str) -> &'static [(i64, &'static str, &'static str)] {
    match library {
        "clpb" => &[(300, "fy", "~"), (500, "yfx", "#")],
        "record" => &[(1150, "fx", "record")],
        "persistency" => &[(1150, "fx", "persistent")],
        "coinduction" => &[(1150, "fx", "coinductive")],
        "html_write" => &[(1150, "fx", "html_meta")],
        "tables" => &[(900, "fy", "tnot")],
        _ => &[],
    }
}

#[derive(Clone, Copy)]
pub enum Position {
    Prefix,
    Infix,
    Postfix,
}

/// The operators in force. For each position it holds the names that `op/3` has changed.
#[derive(Default)]
pub struct Operators([FxHashMap<SmolStr, Option<Operator>>; 3]);

impl Operators {
    pub fn get(&self, position: Position, name: &str) -> Option<Operator> {
        match (self.0[position as usize].get(name), position) {
            (Some(declared), _) => *declared,
            (None, Position::Prefix) => prefix(name),
            (None, Position::Infix) => infix(name),
            (None, Position::Postfix) => None,
        }
    }

    /// Acts on `op(Priority, Kind, Names)`.
    pub fn declare(&mut self, goal: &Term) -> Result<()> {
        let [priority, kind, names] = goal.args() else { return Err(Error::domain("operator", goal)) };
        let number = if let Term::Number(number) = priority { number.to_i64() } else { None };
        let Some(number @ 0..=1200) = number else { return Err(Error::domain("operator_priority", priority)) };
        let (position, make): (_, fn(u16) -> Operator) = match kind.parts() {
            ("fx", []) => (Position::Prefix, xfx),
            ("fy", []) => (Position::Prefix, xfy),
            ("xfx", []) => (Position::Infix, xfx),
            ("xfy", []) => (Position::Infix, xfy),
            ("yfx", []) => (Position::Infix, yfx),
            ("xf", []) => (Position::Postfix, xfx),
            ("yf", []) => (Position::Postfix, yfx),
            _ => return Err(Error::domain("operator_specifier", kind)),
        };
        fn plain(term: &Term) -> &Term {
            if let (":", [_, inner]) = term.parts() { inner } else { term }
        }
        for name in plain(names).as_list().unwrap_or(vec![names]) {
            let Term::Symbol(symbol) = plain(name) else { return Err(Error::wrong_type("atom", name)) };
            if symbol.name() == "," {
                let formal = [Term::atom("modify"), Term::atom("operator"), name.clone()];
                return Err(Error::new(Term::app("permission_error", formal)));
            }
            self.0[position as usize].insert(symbol.text().into(), (number > 0).then(|| make(number as u16)));
        }
        Ok(())
    }
}
