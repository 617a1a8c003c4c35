//! Constants that are not numbers.

use smol_str::SmolStr;

/// What a [`Symbol`] is to the type tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SymbolKind {
    /// An atom.
    Atom,
    /// A string.
    String,
    /// Neither: the empty list, or a constant of the host such as a stream.
    Other,
}

/// A constant that is not a number. It also names compound terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    kind: SymbolKind,
    foreign: bool,
    text: SmolStr,
}

impl Symbol {
    /// The empty list, which is not the atom `'[]'`.
    pub const NIL: Symbol = Symbol::fixed(SymbolKind::Other, "[]");
    /// The name of a list cell.
    pub const CONS: Symbol = Symbol::fixed(SymbolKind::Atom, "[|]");

    const fn fixed(kind: SymbolKind, text: &'static str) -> Symbol {
        Symbol { kind, foreign: false, text: SmolStr::new_inline(text) }
    }

    /// An atom.
    pub fn atom(text: &str) -> Symbol {
        Symbol { kind: SymbolKind::Atom, foreign: false, text: text.into() }
    }

    /// A string.
    pub fn string(text: &str) -> Symbol {
        Symbol { kind: SymbolKind::String, foreign: false, text: text.into() }
    }

    /// A constant that only the host understands. Two are equal when kind and key are.
    pub fn foreign(kind: SymbolKind, key: u64) -> Symbol {
        Symbol { kind, foreign: true, text: key.to_string().into() }
    }

    /// Its kind.
    pub fn kind(&self) -> SymbolKind {
        self.kind
    }

    /// Its text; for a foreign constant, the key in decimal.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The key of a foreign constant.
    pub fn foreign_key(&self) -> Option<u64> {
        self.foreign.then(|| self.text.parse().ok())?
    }

    /// The text of a plain atom, and for anything else a text that names nothing built in.
    #[inline]
    pub(crate) fn name(&self) -> &str {
        if self.kind == SymbolKind::Atom && !self.foreign { &self.text } else { "" }
    }
}
