//! The operators of SWI-Prolog and of CLP(FD).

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
