//! Reads terms by operator precedence. What is still open lies on a list, so depth costs no stack.

use std::collections::VecDeque;

use super::Names;
use super::error::{Parsed, TextError};
use super::lexer::{Kind, Lexer, Token, is_word};
use super::operators::{Operator, Operators, Position};
use crate::{Error, Symbol, Term};

const TOP: u16 = 1200;

/// Where a term stands, which says whether a comma or a bar ends it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Free,
    Argument,
    Element,
}

/// A construct whose next part is being read. An index says where its finished parts start.
enum Open<'a> {
    /// With the operator's own priority, and the greatest that its last operand may have.
    Operator {
        name: &'a str,
        arity: u8,
        priority: u16,
        right: u16,
    },
    Bracket,
    Braces,
    Arguments(Symbol, usize),
    Elements(usize),
    Tail(usize),
}

enum Next<'a> {
    /// A whole term, with its priority.
    Term(Term, u16),
    Inside(Open<'a>),
}

impl<'a> Open<'a> {
    fn operator(name: &'a str, arity: u8, operator: Operator) -> Next<'a> {
        Next::Inside(Open::Operator { name, arity, priority: operator.priority, right: operator.right })
    }

    /// The greatest priority and the place of its next part. As in SWI-Prolog, an argument needs no
    /// brackets, whatever its priority.
    fn expects(&self, around: Place) -> (u16, Place) {
        match self {
            Open::Operator { right, .. } => (*right, around),
            Open::Bracket | Open::Braces => (TOP, Place::Free),
            Open::Arguments(..) => (TOP, Place::Argument),
            Open::Elements(_) | Open::Tail(_) => (TOP, Place::Element),
        }
    }
}

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub operators: Operators,
    ahead: VecDeque<Token<'a>>,
    /// The finished parts of all open constructs.
    parts: Vec<Term>,
    pub names: &'a mut Names,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, names: &'a mut Names) -> Parser<'a> {
        let (operators, ahead, parts) = Default::default();
        Parser { lexer: Lexer::new(text), operators, ahead, parts, names }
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
        let term = self.term()?;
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

    fn close(&mut self, mark: char, expected: &str) -> Parsed<()> {
        match self.next()? {
            Token { kind: Kind::Mark(found), .. } if found == mark => Ok(()),
            token => Err(self.unexpected(&token, expected)),
        }
    }

    fn unexpected(&self, token: &Token, expected: &str) -> TextError {
        let (before, after) = self.lexer.text.split_at(token.start);
        let unsupported = match token.kind {
            Kind::Mark('{') if before.ends_with(|c| is_word(c) || c == '\'') => Some("dicts are not supported"),
            Kind::Name(".") => Some("dicts are not supported, and a full stop needs a space after it"),
            _ => None,
        };
        if let Some(reason) = unsupported {
            return self.lexer.error(reason, token.start);
        }
        if before.ends_with('{') && after.starts_with('|') {
            return self.lexer.error("quasi quotations are not supported", token.start - 1);
        }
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

    fn term(&mut self) -> Parsed<Term> {
        let mut enclosing = Vec::new();
        let (mut limit, mut place) = (TOP, Place::Free);
        let mut next = self.operand(limit)?;
        loop {
            next = match next {
                Next::Inside(open) => {
                    let inner = open.expects(place);
                    enclosing.push((open, limit, place));
                    (limit, place) = inner;
                    self.operand(limit)?
                }
                Next::Term(term, priority) => {
                    if let Some((name, arity, operator)) = self.next_operator(place)?
                        && operator.priority <= limit
                    {
                        let start = self.next()?.start;
                        if priority > operator.left {
                            return Err(self.lexer.error("operator priority clash: add brackets", start));
                        }
                        if arity == 1 {
                            Next::Term(Term::app(name, [term]), operator.priority)
                        } else {
                            self.parts.push(term);
                            Open::operator(name, 2, operator)
                        }
                    } else if let Some((open, outer_limit, outer_place)) = enclosing.pop() {
                        (limit, place) = (outer_limit, outer_place);
                        self.after_part(open, term)?
                    } else {
                        return Ok(term);
                    }
                }
            };
        }
    }

    /// Gives a construct its next part, and then closes it or goes on within it.
    fn after_part(&mut self, open: Open<'a>, part: Term) -> Parsed<Next<'a>> {
        let term = match open {
            Open::Operator { name, arity, priority, .. } => {
                let left = self.parts.drain(self.parts.len() + 1 - usize::from(arity)..);
                return Ok(Next::Term(Term::app(name, left.chain([part])), priority));
            }
            Open::Bracket => self.close(')', "an operator or `)`").map(|()| part)?,
            Open::Braces => self.close('}', "an operator or `}`").map(|()| Term::app("{}", [part]))?,
            Open::Arguments(..) | Open::Elements(_) if self.eat(',')? => {
                self.parts.push(part);
                return Ok(Next::Inside(open));
            }
            Open::Arguments(name, from) => {
                self.close(')', "an operator, `,` or `)`")?;
                Term::compound(name, self.parts.drain(from..).chain([part]))
            }
            Open::Elements(from) => {
                self.parts.push(part);
                if self.eat('|')? {
                    return Ok(Next::Inside(Open::Tail(from)));
                }
                self.close(']', "an operator, `,`, `|` or `]`")?;
                Term::list(self.parts.drain(from..))
            }
            Open::Tail(from) => {
                self.close(']', "an operator or `]`")?;
                self.parts.drain(from..).rfold(part, |tail, head| Term::cons(head, tail))
            }
        };
        Ok(Next::Term(term, 0))
    }

    /// The infix or postfix operator that follows a term, with its arity.
    fn next_operator(&mut self, place: Place) -> Parsed<Option<(&'a str, u8, Operator)>> {
        let name = match self.peek(0)?.kind {
            Kind::Name(name) => name,
            Kind::Mark(',') if place == Place::Free => ",",
            Kind::Mark('|') if place != Place::Element => "|",
            _ => return Ok(None),
        };
        let [infix, postfix] = [Position::Infix, Position::Postfix].map(|position| self.operators.get(position, name));
        Ok(match postfix {
            Some(postfix) if infix.is_none() || !self.operand_follows(1)? => Some((name, 1, postfix)),
            _ => infix.map(|infix| (name, 2, infix)),
        })
    }

    /// The start of a term.
    fn operand(&mut self, limit: u16) -> Parsed<Next<'a>> {
        let token = self.next()?;
        match token.kind {
            Kind::Name(name) if !self.opens_at(token.end) => self.after_name(name, &token, limit),
            Kind::Name(name) => self.callable(Symbol::atom(name), token.end),
            Kind::Quoted(name) => self.callable(Symbol::atom(&name), token.end),
            Kind::Literal(term) => Ok(Next::Term(term, 0)),
            Kind::Variable(name) => {
                let too_many = || TextError::new(Error::resource("variable_number"), self.lexer.text, token.start);
                Ok(Next::Term(Term::Var(self.names.intern(name).ok_or_else(too_many)?), 0))
            }
            Kind::Mark('(') => Ok(Next::Inside(Open::Bracket)),
            Kind::Mark('[') => self.empty_or(Symbol::NIL, ']', Open::Elements(self.parts.len())),
            Kind::Mark('{') => self.empty_or(Symbol::atom("{}"), '}', Open::Braces),
            _ => Err(self.unexpected(&token, "a term")),
        }
    }

    /// A negative number, a prefix operator, or a plain atom.
    fn after_name(&mut self, name: &'a str, token: &Token, limit: u16) -> Parsed<Next<'a>> {
        if name == "-" && self.lexer.text[token.end..].starts_with(|c: char| c.is_ascii_digit()) {
            return match self.next()?.kind {
                Kind::Literal(Term::Number(number)) => Ok(Next::Term(Term::Number(-&number), 0)),
                Kind::Literal(Term::Float(float)) => Ok(Next::Term(Term::Float(-float), 0)),
                _ => Err(self.unexpected(token, "a number")),
            };
        }
        match self.operators.get(Position::Prefix, name) {
            Some(operator) if self.operand_follows(0)? => {
                if operator.priority > limit {
                    return Err(self.lexer.error("operator priority clash: add brackets", token.start));
                }
                Ok(Open::operator(name, 1, operator))
            }
            _ => Ok(Next::Term(Term::atom(name), 0)),
        }
    }

    /// Whether an operand starts this many tokens ahead. In `- = X` none follows the `-`, which is only an atom.
    fn operand_follows(&mut self, distance: usize) -> Parsed<bool> {
        let ends =
            |token: &Token| matches!(token.kind, Kind::Mark(')' | ']' | '}' | ',' | '|') | Kind::FullStop | Kind::End);
        let token = self.peek(distance)?;
        let (&Kind::Name(name), end) = (&token.kind, token.end) else { return Ok(!ends(token)) };
        let is = |position| self.operators.get(position, name).is_some();
        if !is(Position::Infix) || is(Position::Prefix) || self.opens_at(end) {
            return Ok(true);
        }
        // In `dynamic in/2` the `in` is an atom, since no term starts with the `/` after it.
        let after = self.peek(distance + 1)?;
        let (&Kind::Name(next), end) = (&after.kind, after.end) else { return Ok(ends(after)) };
        let is = |position| self.operators.get(position, next).is_some();
        Ok(is(Position::Infix) && !is(Position::Prefix) && !self.opens_at(end) && !ends(self.peek(distance + 2)?))
    }

    /// What follows `[` or `{`. Both `[]` and `{}` may name a compound term.
    fn empty_or(&mut self, name: Symbol, mark: char, open: Open<'a>) -> Parsed<Next<'a>> {
        let end = self.peek(0)?.end;
        if self.eat(mark)? { self.callable(name, end) } else { Ok(Next::Inside(open)) }
    }

    /// The name that ends at `end`, or the start of its arguments.
    fn callable(&mut self, name: Symbol, end: usize) -> Parsed<Next<'a>> {
        if !self.opens_at(end) {
            return Ok(Next::Term(Term::Symbol(name), 0));
        }
        self.next()?;
        Ok(match self.eat(')')? {
            true => Next::Term(Term::compound(name, []), 0),
            false => Next::Inside(Open::Arguments(name, self.parts.len())),
        })
    }
}
