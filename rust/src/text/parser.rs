//! Reads terms by operator precedence.

use std::collections::VecDeque;

use super::Names;
use super::error::{Parsed, TextError};
use super::lexer::{Kind, Lexer, Token};
use super::operators::{self, Operator};
use crate::term::deep;
use crate::{Error, Symbol, Term};

const TOP: u16 = 1200;

/// Where a term stands, which says whether a comma or a bar ends it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Free,
    Argument,
    Element,
}

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    ahead: VecDeque<Token<'a>>,
    pub names: &'a mut Names,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, names: &'a mut Names) -> Parser<'a> {
        Parser { lexer: Lexer::new(text), ahead: VecDeque::new(), names }
    }

    /// The term that is the whole text.
    pub fn only_term(&mut self) -> Parsed<Term> {
        let term = self.sentence()?;
        match self.next()? {
            Token { kind: Kind::End, .. } => Ok(term),
            token => Err(self.lexer.error("more text follows the term's full stop", token.start)),
        }
    }

    /// A term up to its full stop, or to the end of the text.
    pub fn sentence(&mut self) -> Parsed<Term> {
        let term = self.term(TOP, Place::Free)?;
        match self.next()? {
            Token { kind: Kind::FullStop | Kind::End, .. } => Ok(term),
            token => Err(self.unexpected(&token, "an operator or a full stop")),
        }
    }

    pub fn at_end(&mut self) -> Parsed<bool> {
        Ok(matches!(self.peek(0)?.kind, Kind::End))
    }

    pub fn next_offset(&mut self) -> Parsed<usize> {
        Ok(self.peek(0)?.start)
    }

    fn peek(&mut self, distance: usize) -> Parsed<&Token<'a>> {
        while self.ahead.len() <= distance {
            self.ahead.push_back(self.lexer.token()?);
        }
        Ok(&self.ahead[distance])
    }

    fn next(&mut self) -> Parsed<Token<'a>> {
        self.ahead.pop_front().map_or_else(|| self.lexer.token(), Ok)
    }

    fn eat(&mut self, mark: char) -> Parsed<bool> {
        let found = matches!(self.peek(0)?.kind, Kind::Mark(next) if next == mark);
        Ok(found && self.ahead.pop_front().is_some())
    }

    fn close(&mut self, mark: char, expected: &str) -> Parsed<usize> {
        match self.next()? {
            Token { kind: Kind::Mark(found), end, .. } if found == mark => Ok(end),
            token => Err(self.unexpected(&token, expected)),
        }
    }

    fn unexpected(&self, token: &Token, expected: &str) -> TextError {
        let found = match token.kind {
            Kind::End => "the end of the text".into(),
            Kind::FullStop => "a full stop".into(),
            _ => format!("`{}`", self.lexer.text[token.start..token.end].chars().take(40).collect::<String>()),
        };
        self.lexer.error(&format!("expected {expected}, found {found}"), token.start)
    }

    /// Whether arguments open right at this offset, with no layout before them.
    fn opens_at(&self, offset: usize) -> bool {
        self.lexer.text[offset..].starts_with('(')
    }

    fn term(&mut self, limit: u16, place: Place) -> Parsed<Term> {
        deep(|| {
            let (mut left, mut priority) = self.operand(limit, place)?;
            while let Some((name, operator)) = self.infix(place)?.filter(|(_, it)| it.priority <= limit) {
                let start = self.next()?.start;
                if priority > operator.left {
                    return Err(self.lexer.error("operator priority clash: add brackets", start));
                }
                let right = self.term(operator.right, place)?;
                (left, priority) = (Term::app(name, [left, right]), operator.priority);
            }
            Ok(left)
        })
    }

    fn infix(&mut self, place: Place) -> Parsed<Option<(&'a str, Operator)>> {
        let name = match self.peek(0)?.kind {
            Kind::Name(name) => name,
            Kind::Mark(',') if place == Place::Free => ",",
            Kind::Mark('|') if place != Place::Element => "|",
            _ => return Ok(None),
        };
        Ok(operators::infix(name).map(|operator| (name, operator)))
    }

    /// A term up to its first infix operator, and its priority.
    fn operand(&mut self, limit: u16, place: Place) -> Parsed<(Term, u16)> {
        let token = self.next()?;
        let term = match token.kind {
            Kind::Name(name) if !self.opens_at(token.end) => return self.after_name(name, &token, limit, place),
            Kind::Name(name) => self.callable(Symbol::atom(name), token.end)?,
            Kind::Quoted(name) => self.callable(Symbol::atom(&name), token.end)?,
            Kind::Literal(term) => term,
            Kind::Variable(name) => {
                let too_many = || TextError::new(Error::resource("variable_number"), self.lexer.text, token.start);
                Term::Var(self.names.intern(name).ok_or_else(too_many)?)
            }
            Kind::Mark('(') => self.enclosed(')', "an operator or `)`")?,
            Kind::Mark('[') => match self.empty(Symbol::NIL, ']')? {
                Some(term) => term,
                None => self.list()?,
            },
            Kind::Mark('{') => match self.empty(Symbol::atom("{}"), '}')? {
                Some(term) => term,
                None => Term::app("{}", [self.enclosed('}', "an operator or `}`")?]),
            },
            _ => return Err(self.unexpected(&token, "a term")),
        };
        Ok((term, 0))
    }

    /// A negative number, a prefix operator with its operand, or a plain atom.
    fn after_name(&mut self, name: &str, token: &Token, limit: u16, place: Place) -> Parsed<(Term, u16)> {
        if name == "-" && self.lexer.text[token.end..].starts_with(|c: char| c.is_ascii_digit()) {
            match self.next()?.kind {
                Kind::Literal(Term::Number(number)) => return Ok((Term::Number(-&number), 0)),
                Kind::Literal(Term::Float(float)) => return Ok((Term::Float(-float), 0)),
                _ => return Err(self.unexpected(token, "a number")),
            }
        }
        match operators::prefix(name) {
            Some(operator) if self.operand_follows()? => {
                if operator.priority > limit {
                    return Err(self.lexer.error("operator priority clash: add brackets", token.start));
                }
                Ok((Term::app(name, [self.term(operator.right, place)?]), operator.priority))
            }
            _ => Ok((Term::atom(name), 0)),
        }
    }

    /// Whether a prefix operator has an operand. In `- = X` it is only an atom.
    fn operand_follows(&mut self) -> Parsed<bool> {
        let ends =
            |token: &Token| matches!(token.kind, Kind::Mark(')' | ']' | '}' | ',' | '|') | Kind::FullStop | Kind::End);
        let token = self.peek(0)?;
        match (&token.kind, token.end) {
            (Kind::Name(name), end) if operators::infix(name).is_some() && operators::prefix(name).is_none() => {
                Ok(self.opens_at(end) || ends(self.peek(1)?))
            }
            _ => Ok(!ends(token)),
        }
    }

    fn enclosed(&mut self, mark: char, expected: &str) -> Parsed<Term> {
        let term = self.term(TOP, Place::Free)?;
        self.close(mark, expected)?;
        Ok(term)
    }

    /// `[]` or `{}` after its opening bracket. Either may name a compound term.
    fn empty(&mut self, name: Symbol, mark: char) -> Parsed<Option<Term>> {
        let end = self.peek(0)?.end;
        if self.eat(mark)? { self.callable(name, end).map(Some) } else { Ok(None) }
    }

    /// The name that ends at `end`, with its arguments if it has any.
    fn callable(&mut self, name: Symbol, end: usize) -> Parsed<Term> {
        if !self.opens_at(end) {
            return Ok(Term::Symbol(name));
        }
        self.next()?;
        if self.eat(')')? {
            return Ok(Term::compound(name, []));
        }
        let arguments = self.sequence(Place::Argument)?;
        self.close(')', "an operator, `,` or `)`")?;
        Ok(Term::compound(name, arguments))
    }

    fn list(&mut self) -> Parsed<Term> {
        let items = self.sequence(Place::Element)?;
        let (tail, expected) = match self.eat('|')? {
            true => (self.term(TOP, Place::Element)?, "an operator or `]`"),
            false => (Term::NIL, "an operator, `,`, `|` or `]`"),
        };
        self.close(']', expected)?;
        Ok(items.into_iter().rfold(tail, |tail, head| Term::cons(head, tail)))
    }

    /// As in SWI-Prolog, an argument needs no brackets, whatever its priority.
    fn sequence(&mut self, place: Place) -> Parsed<Vec<Term>> {
        let mut items = vec![self.term(TOP, place)?];
        while self.eat(',')? {
            items.push(self.term(TOP, place)?);
        }
        Ok(items)
    }
}
