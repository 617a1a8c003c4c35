//! Writes terms. Where readers might differ, it uses brackets or the form `name(arguments)`.

use std::fmt::Write;

use super::lexer::{is_invisible, is_symbol, is_word};
use super::operators::{self, Operator};
use super::{Names, numeral};
use crate::{Error, Result, Symbol, SymbolKind, Term};

/// Sharing can make a text exponentially longer than its term.
const TEXT_BYTES: usize = 1 << 28;
/// Where a text for a person is cut short.
const SHOWN_BYTES: usize = 2_000;

/// The greatest priority of an argument or a list element.
const ARGUMENT: u16 = 999;
/// The priority from which an operator has spaces around it.
const SPACED: u16 = 700;

/// What is left to write. A step pushes a bounded number of these, however wide its term is.
enum Task<'a> {
    /// A term with the greatest priority that needs no brackets.
    Operand(&'a Term, u16),
    Argument(&'a Term),
    /// The arguments after the first.
    Arguments(&'a [Term]),
    /// What follows an element of a list.
    Tail(&'a Term),
    Infix(&'a str, u16),
    Close(char),
}

struct Writer<'a> {
    out: String,
    names: &'a Names,
    pending: Vec<Task<'a>>,
    /// Whether the text must read back.
    exact: bool,
    limit: usize,
}

pub fn exact(term: &Term, names: &Names) -> Result<String> {
    // Each node takes a byte or more, so most terms that are too long need not be tried.
    if term.size() as usize > TEXT_BYTES {
        return Err(Error::resource("text_length"));
    }
    let mut writer = Writer { out: String::new(), names, pending: Vec::new(), exact: true, limit: TEXT_BYTES };
    writer.run(Task::Operand(term, 1200))?;
    Ok(writer.out)
}

pub fn abridged(term: &Term) -> String {
    let names = &Names::new();
    let mut writer = Writer { out: String::new(), names, pending: Vec::new(), exact: false, limit: SHOWN_BYTES };
    let whole = if let Term::Compound(_) = term { Task::Operand(term, 1200) } else { Task::Argument(term) };
    if writer.run(whole).is_err() {
        writer.out.push_str(" ...");
    }
    writer.out
}

/// Anything beyond ASCII is quoted, since readers differ in their versions of Unicode.
fn needs_no_quotes(name: &str) -> bool {
    let all = |class: fn(char) -> bool| name.chars().all(|c| c.is_ascii() && class(c));
    match name.chars().next() {
        None => false,
        Some('a'..='z') => all(is_word),
        _ => matches!(name, "!" | ";" | "{}") || all(is_symbol) && name != "." && !name.starts_with("/*"),
    }
}

/// Whether an atom needs brackets beside an operator or a full stop.
fn may_be_operator(name: &str) -> bool {
    let later = matches!(name, "tnot" | "divmod" | "tdiv");
    later || name.starts_with(is_symbol) || operators::infix(name).or(operators::prefix(name)).is_some()
}

impl<'a> Writer<'a> {
    fn run(&mut self, whole: Task<'a>) -> Result<()> {
        self.pending.push(whole);
        while let Some(task) = self.pending.pop() {
            match task {
                Task::Operand(term, limit) => self.operand(term, limit)?,
                Task::Argument(Term::Symbol(symbol)) => self.symbol(symbol)?,
                Task::Argument(term) => self.operand(term, ARGUMENT)?,
                Task::Arguments([]) => self.out.push(')'),
                Task::Arguments([next, rest @ ..]) => self.then(',', next, Task::Arguments(rest)),
                Task::Tail(tail) => match tail.parts() {
                    ("[|]", [next, rest]) => self.then(',', next, Task::Tail(rest)),
                    _ if tail.is_nil() => self.out.push(']'),
                    _ => self.then('|', tail, Task::Close(']')),
                },
                Task::Infix(",", _) => self.out.push_str(", "),
                Task::Infix(name, priority) if priority >= SPACED || name.starts_with(is_word) => {
                    self.out.extend([" ", name, " "]);
                }
                Task::Infix(name, _) => self.token(name),
                Task::Close(mark) => self.out.push(mark),
            }
            if self.out.len() > self.limit {
                return Err(Error::resource("text_length"));
            }
        }
        Ok(())
    }

    fn then(&mut self, mark: char, argument: &'a Term, rest: Task<'a>) {
        self.out.push(mark);
        self.pending.extend([rest, Task::Argument(argument)]);
    }

    /// Writes a token so that it does not join the one before.
    fn token(&mut self, text: &str) {
        if self.out.ends_with(is_symbol) && text.starts_with(is_symbol) {
            self.out.push(' ');
        }
        self.out.push_str(text);
    }

    fn bracket_if(&mut self, needed: bool) {
        if needed {
            self.out.push('(');
            self.pending.push(Task::Close(')'));
        }
    }

    fn usable(&self, operator: Option<Operator>) -> Option<Operator> {
        operator.filter(|operator| operator.portable || !self.exact)
    }

    fn infix(&self, term: &Term) -> Option<Operator> {
        if let (name, [_, _]) = term.parts() { self.usable(operators::infix(name)) } else { None }
    }

    /// Whether a term can follow a prefix operator with no doubt about how it is read.
    fn is_simple(&self, term: &Term) -> bool {
        let name = term.parts().0;
        term.as_var().is_some() || name.starts_with(|c: char| c.is_ascii_lowercase()) && !may_be_operator(name)
    }

    fn operand(&mut self, term: &'a Term, limit: u16) -> Result<()> {
        match term {
            Term::Var(var) => self.token(&self.names.spelling(*var)),
            Term::Number(number) if !self.exact && number.bits() > SHOWN_BYTES => self.token("<huge number>"),
            Term::Number(number) => self.number(&number.to_string(), limit),
            Term::Float(float) => self.number(&numeral::of_float(*float), limit),
            Term::Symbol(symbol) => {
                self.bracket_if(may_be_operator(symbol.name()));
                self.symbol(symbol)?;
            }
            Term::Compound(node) => return self.compound(term, node.name(), limit),
        }
        Ok(())
    }

    /// Readers differ on whether the sign in `-1^2` binds first.
    fn number(&mut self, text: &str, limit: u16) {
        self.bracket_if(text.starts_with('-') && limit < 200);
        self.token(text);
    }

    fn compound(&mut self, term: &'a Term, functor: &Symbol, limit: u16) -> Result<()> {
        let (name, arguments) = (functor.name(), term.args());
        match (name, arguments, self.infix(term), self.usable(operators::prefix(name))) {
            ("[|]", [head, tail], ..) => self.then('[', head, Task::Tail(tail)),
            ("{}", [inner], ..) => {
                self.out.push('{');
                self.pending.extend([Task::Close('}'), Task::Operand(inner, 1200)]);
            }
            (_, [left, right], Some(mut operator), _) => {
                self.bracket_if(operator.priority > limit);
                // Some systems bind `:` as tightly as `^`. This reads the same in all.
                if name == ":" {
                    (operator.left, operator.right) = (0, if right.parts().0 == ":" { operator.right } else { 0 });
                }
                let between = Task::Infix(term.parts().0, operator.priority);
                self.pending.extend([
                    Task::Operand(right, operator.right),
                    between,
                    Task::Operand(left, operator.left),
                ]);
            }
            (_, [inner], _, Some(operator)) if operator.priority <= limit && self.is_simple(inner) => {
                self.token(name);
                if operator.priority >= SPACED {
                    self.out.push(' ');
                }
                self.pending.push(Task::Operand(inner, operator.right));
            }
            _ if self.exact && functor.kind() == SymbolKind::String => return Err(unwritable(term)),
            _ => {
                self.symbol(functor)?;
                match arguments {
                    [] => self.out.push_str("()"),
                    [first, rest @ ..] => self.then('(', first, Task::Arguments(rest)),
                }
            }
        }
        Ok(())
    }

    fn symbol(&mut self, symbol: &Symbol) -> Result<()> {
        let text = symbol.text();
        match symbol.kind() {
            _ if symbol.foreign_key().is_some() && self.exact => return Err(unwritable(&Term::Symbol(symbol.clone()))),
            _ if symbol.foreign_key().is_some() => self.token(&format!("<foreign {text}>")),
            SymbolKind::String => self.quoted(text, '"'),
            SymbolKind::Atom if text.len() > self.limit || !needs_no_quotes(text) => self.quoted(text, '\''),
            _ => self.token(text),
        }
        Ok(())
    }

    fn quoted(&mut self, text: &str, quote: char) {
        self.out.push(quote);
        for c in text.chars() {
            match c {
                _ if self.out.len() > self.limit => return,
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                _ if c == quote || c == '\\' => self.out.extend(['\\', c]),
                // Writing to a `String` cannot fail.
                _ if is_invisible(c) => _ = write!(self.out, "\\x{:X}\\", c as u32),
                _ => self.out.push(c),
            }
        }
        self.out.push(quote);
    }
}

fn unwritable(culprit: &Term) -> Error {
    Error::domain("writable_term", culprit).with_hint("Prolog has no text for it")
}
