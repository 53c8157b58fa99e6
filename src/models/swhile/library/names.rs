//! Which library function a name stands for. Case and accents are ignored.

use super::entries::{self, BY_SYMBOL, Entry, NAMED};
use crate::models::swhile::syntax::{Constant, Letter};
use crate::value::Nat;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// One function, or one of a family that is indexed by its name. Positions count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Builtin {
    Defined(&'static Entry),
    /// `haz_cons_s` or `haz_condición_s`
    OfSymbol(&'static Entry, Letter),
    /// `const_w`
    Constant(Constant),
    /// `proy_j_k`
    Projection {
        arity: usize,
        position: usize,
    },
    /// `cod_k`
    Code(usize),
    /// `kod`, which is `cod_k` for any k.
    AnyCode,
    /// `decod_k_i`
    Decode {
        arity: usize,
        position: usize,
    },
}

pub struct Found {
    pub builtin: Builtin,
    /// Whether the name is the book's, which no user's function can take.
    pub is_reserved: bool,
}

impl Builtin {
    /// `None` if any number of arguments will do.
    pub fn arity(&self) -> Option<usize> {
        match *self {
            Builtin::Defined(entry) => Some(entry.arity),
            Builtin::OfSymbol(entry, _) => Some(entry.arity - 1),
            Builtin::Constant(_) | Builtin::AnyCode => None,
            Builtin::Projection { arity, .. } | Builtin::Code(arity) => Some(arity),
            Builtin::Decode { .. } => Some(1),
        }
    }

    /// Whether it works on words as numbers.
    pub fn needs_order(&self) -> bool {
        match *self {
            Builtin::Defined(entry) | Builtin::OfSymbol(entry, _) => entry.needs_order,
            Builtin::Constant(_) | Builtin::Projection { .. } => false,
            Builtin::AnyCode => true,
            Builtin::Code(arity) | Builtin::Decode { arity, .. } => arity > 1,
        }
    }
}

/// Names to suggest for a misspelling.
pub fn names() -> impl Iterator<Item = &'static str> {
    let named = NAMED.iter().flat_map(|entry| entry.book_names.iter().chain(entry.aliases)).copied();
    (named.chain(["cod_2", "cod_3", "decod_2_1", "decod_2_2", "proy_2_1", "proy_2_2", "identity"])).chain([
        "haz_cons_a",
        "haz_condicion_a",
        "make_cons_a",
        "make_if_a",
    ])
}

pub fn find(name: &str) -> Option<Found> {
    let found = |builtin, is_reserved| Some(Found { builtin, is_reserved });
    if let Some(value) = name.get(..6).filter(|stem| stem.eq_ignore_ascii_case("const_")).map(|_| &name[6..])
    {
        return found(Builtin::Constant(constant(value)?), false);
    }
    if let Some((stem, symbol)) = name.rsplit_once('_')
        && let Some(letter) = Letter::spelled(symbol)
        && let Some((entry, is_reserved)) = among(&BY_SYMBOL, &folded(stem))
    {
        return found(Builtin::OfSymbol(entry, letter), is_reserved);
    }
    let name = &*folded(name);
    if let Some((entry, is_reserved)) = among(&NAMED, name) {
        return found(Builtin::Defined(entry), is_reserved);
    }
    let (stem, indices) =
        name.split_at(name.find(|c: char| c == '_' || c.is_ascii_digit()).unwrap_or(name.len()));
    let indices = indices.strip_prefix('_').unwrap_or(indices).split_terminator('_');
    let indices: Vec<usize> =
        indices.map(|index| index.parse().ok().filter(|&index| index > 0)).collect::<Option<_>>()?;
    let builtin = match (stem, &indices[..]) {
        ("id" | "identidad" | "identity", []) => Builtin::Projection { arity: 1, position: 1 },
        ("proy" | "proj", &[arity, position]) if position <= arity => Builtin::Projection { arity, position },
        ("cod" | "encode", &[arity]) => Builtin::Code(arity),
        ("decod" | "decode", &[arity, position]) if position <= arity => Builtin::Decode { arity, position },
        _ => return None,
    };
    // `cod2` and the like are how a scan prints the book's subscripts, and a likely name for a user's file.
    found(builtin, matches!(stem, "proy" | "cod" | "decod") && name[stem.len()..].starts_with('_'))
}

/// The function that the KEApp interpreter calls `name`. Case matters, and a final `?` does not.
pub fn find_basque(name: &str) -> Option<Builtin> {
    let name = name.trim_end_matches('?');
    if let Some((arity, position)) = name.strip_prefix("deskod_").and_then(|indices| indices.split_once('_'))
    {
        let arity = arity.parse().ok()?;
        let position = position.parse().ok().filter(|position| (1..=arity).contains(position))?;
        return Some(Builtin::Decode { arity, position });
    }
    Some(Builtin::Defined(match name {
        "kod" => return Some(Builtin::AnyCode),
        "lehen_bektore" => return Some(Builtin::Constant(Constant::Empty)),
        "kateatu" => &entries::CONCATENATE,
        "hur" => &entries::NEXT,
        "aurre" => &entries::PREVIOUS,
        "zero_da" | "p_hutsa_da" => &entries::IS_EMPTY_STACK,
        "pilaratu" => &entries::PUSH,
        "tontorra" => &entries::TOP_OR_EMPTY,
        // The second half of the code ε is ε, and that of any other stack is its rest.
        "despilaratu" => &entries::PAIR_SECOND,
        "azken_indizea" => &entries::LAST_INDEX,
        "atzitu" => &entries::ACCESS_OR_EMPTY,
        "aldatu" => &entries::MODIFY,
        _ => return None,
    }))
}

fn folded(name: &str) -> String {
    name.nfd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect()
}

/// The entry with this name, and whether the name is the book's.
fn among(entries: &[&'static Entry], name: &str) -> Option<(&'static Entry, bool)> {
    let entry =
        entries.iter().find(|entry| entry.book_names.contains(&name) || entry.aliases.contains(&name))?;
    Some((entry, entry.book_names.contains(&name)))
}

/// The constant in the name `const_value`.
fn constant(value: &str) -> Option<Constant> {
    Some(match &*value.to_lowercase() {
        "" => return None,
        "ε" | "eps" | "hutsa" => Constant::Empty,
        "<]" => Constant::EmptyStack,
        "true" => Constant::Boolean(true),
        "false" => Constant::Boolean(false),
        "nsim" => Constant::SymbolCount,
        other => {
            Nat::from_str_radix(other, 10).map_or_else(|_| Constant::Word(value.into()), Constant::Numeral)
        }
    })
}
