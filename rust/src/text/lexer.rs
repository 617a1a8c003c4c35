//! Splits text into tokens.

use std::borrow::Cow;

use super::error::{Parsed, TextError};
use super::numeral;
use crate::{Symbol, Term};

pub enum Kind<'a> {
    /// An atom without quotes.
    Name(&'a str),
    /// An atom within quotes. It is never an operator.
    Quoted(Cow<'a, str>),
    Variable(&'a str),
    /// A number without a sign, a string, or a list of codes.
    Literal(Term),
    /// A bracket, a comma or a bar.
    Mark(char),
    FullStop,
    End,
}

pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub start: usize,
    pub end: usize,
}

pub struct Lexer<'a> {
    pub text: &'a str,
    rest: &'a str,
    pub double_quotes: Quoted,
    pub back_quotes: Quoted,
}

/// What the text within double or back quotes stands for.
#[derive(Clone, Copy)]
pub enum Quoted {
    Codes,
    Chars,
    Atom,
    String,
}

impl Quoted {
    /// From the value of SWI-Prolog's flag.
    pub fn named(value: &str) -> Option<Quoted> {
        Some(match value {
            "codes" => Quoted::Codes,
            "chars" => Quoted::Chars,
            "atom" => Quoted::Atom,
            "string" => Quoted::String,
            _ => return None,
        })
    }

    pub fn term(self, text: &str) -> Term {
        match self {
            Quoted::Codes => Term::list(text.chars().map(|c| Term::int(c as i64))),
            Quoted::Chars => Term::list(text.chars().map(|c| Term::atom(c.encode_utf8(&mut [0; 4])))),
            Quoted::Atom => Term::atom(text),
            Quoted::String => Term::Symbol(Symbol::string(text)),
        }
    }
}

/// A byte-order mark is layout anywhere, since files that have one get joined.
fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

pub fn is_symbol(c: char) -> bool {
    match c.is_ascii() {
        true => "+-*/\\^<>=~:.?@#&$".contains(c),
        false => !is_word(c) && !is_layout(c) && !is_invisible(c) && !is_curly_quote(c),
    }
}

/// A word processor puts these in place of the quotes that were typed.
fn is_curly_quote(c: char) -> bool {
    matches!(c, '‘' | '’' | '“' | '”')
}

/// Control characters, and those that only steer how their neighbours are shown.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, rest: text, double_quotes: Quoted::String, back_quotes: Quoted::Codes }
    }

    /// Skips the `#!` line with which a script starts.
    pub fn skip_script_line(&mut self) {
        if self.rest.trim_start_matches('\u{feff}').starts_with("#!") {
            self.take_while(|c| c != '\n' && c != '\r');
        }
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    pub fn error(&self, reason: &str, offset: usize) -> TextError {
        TextError::syntax(reason, self.text, offset)
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip_layout(&mut self) -> Parsed<()> {
        loop {
            self.take_while(is_layout);
            let start = self.offset();
            if self.eat("%") {
                self.take_while(|c| c != '\n' && c != '\r');
            } else if self.eat("/*") {
                self.rest = self.rest.split_once("*/").ok_or_else(|| self.error("the comment never ends", start))?.1;
            } else {
                return Ok(());
            }
        }
    }

    pub fn token(&mut self) -> Parsed<Token<'a>> {
        self.skip_layout()?;
        let start = self.offset();
        let kind = match self.rest.chars().next() {
            None => Kind::End,
            Some('0'..='9') => Kind::Literal(self.number()?),
            Some('\'') => Kind::Quoted(self.quoted('\'')?),
            Some('"') => Kind::Literal(self.double_quotes.term(&self.quoted('"')?)),
            Some('`') => Kind::Literal(self.back_quotes.term(&self.quoted('`')?)),
            Some(mark @ ('(' | ')' | '[' | ']' | '{' | '}' | ',' | '|')) => {
                self.bump();
                Kind::Mark(mark)
            }
            Some('!' | ';') => {
                self.bump();
                Kind::Name(&self.text[start..=start])
            }
            Some(c) if c == '_' || c.is_uppercase() && is_word(c) => Kind::Variable(self.take_while(is_word)),
            Some(c) if unicode_ident::is_xid_start(c) => Kind::Name(self.take_while(is_word)),
            Some(c) if is_curly_quote(c) => return Err(self.error("curly quote: write ' or \" instead", start)),
            Some(c) if is_symbol(c) => match self.take_while(is_symbol) {
                "." if self.rest.chars().next().is_none_or(|c| is_layout(c) || c == '%') => Kind::FullStop,
                name => Kind::Name(name),
            },
            Some('\0') => return Err(self.error("illegal character U+0000: is the text UTF-16?", start)),
            Some(c) => return Err(self.error(&format!("illegal character U+{:04X}", c as u32), start)),
        };
        Ok(Token { kind, start, end: self.offset() })
    }

    fn number(&mut self) -> Parsed<Term> {
        let start = self.offset();
        if self.eat("0'") {
            let code = match self.bump() {
                Some('\\') => self.escape()?,
                Some('\'') => {
                    self.eat("'");
                    Some('\'')
                }
                other => other,
            };
            return code.map(|c| Term::int(c as i64)).ok_or_else(|| self.error("a character must follow 0'", start));
        }
        let (number, rest) = numeral::read(self.rest).map_err(|reason| self.error(reason, start))?;
        self.rest = rest;
        Ok(number)
    }

    fn quoted(&mut self, quote: char) -> Parsed<Cow<'a, str>> {
        let start = self.offset();
        self.bump();
        let is_plain = |c| c != quote && c != '\\' && c != '\r';
        let mut text = Cow::Borrowed(self.take_while(is_plain));
        loop {
            let special = match self.bump() {
                None => return Err(self.error("the quoted text never ends", start)),
                Some('\\') => self.escape()?,
                // A file means the same whichever line ends it was saved with.
                Some('\r') => (!self.rest.starts_with('\n')).then_some('\n'),
                Some(_) if self.rest.starts_with(quote) => self.bump(),
                Some(_) => return Ok(text),
            };
            text.to_mut().extend(special);
            text.to_mut().push_str(self.take_while(is_plain));
        }
    }

    /// Reads what follows a backslash. Some escapes stand for no character.
    fn escape(&mut self) -> Parsed<Option<char>> {
        let start = self.offset() - 1;
        let code = if self.rest.starts_with(|c: char| c.is_digit(8)) {
            self.closed_code(8)
        } else {
            match self.bump() {
                Some('x') => self.closed_code(16),
                Some('u') => self.fixed_code(4),
                Some('U') => self.fixed_code(8),
                Some('c') => {
                    self.take_while(is_layout);
                    return Ok(None);
                }
                Some(end @ ('\n' | '\r')) => {
                    if end == '\r' {
                        self.eat("\n");
                    }
                    self.take_while(|c| c == ' ' || c == '\t');
                    return Ok(None);
                }
                Some('a') => Some('\x07'),
                Some('b') => Some('\x08'),
                Some('e') => Some('\x1b'),
                Some('f') => Some('\x0c'),
                Some('n') => Some('\n'),
                Some('r') => Some('\r'),
                Some('s') => Some(' '),
                Some('t') => Some('\t'),
                Some('v') => Some('\x0b'),
                other => other.filter(|c| "\\'\"`".contains(*c)),
            }
        };
        code.map(Some).ok_or_else(|| self.error("illegal escape sequence", start))
    }

    fn closed_code(&mut self, radix: u32) -> Option<char> {
        let digits = self.take_while(|c| c.is_digit(radix));
        self.eat("\\");
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }

    fn fixed_code(&mut self, length: usize) -> Option<char> {
        let (digits, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        char::from_u32(digits.chars().try_fold(0, |code, c| Some(code * 16 + c.to_digit(16)?))?)
    }
}
