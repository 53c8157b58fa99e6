//! The list of the library's functions.

use super::natives::{self, Quick};

#[derive(Debug)]
pub struct Entry {
    /// What its definition is called.
    pub name: &'static str,
    /// The book's names, without accents. An operator has none.
    pub book_names: &'static [&'static str],
    /// Its other names, which give way to a user's function.
    pub aliases: &'static [&'static str],
    pub arity: usize,
    /// Whether its meaning depends on the size or the order of the alphabet.
    pub needs_order: bool,
    /// Where there is none, the definition reads no more of a long word than it must, and so is quicker.
    pub(super) native: Option<Quick>,
    /// Why it has no value, where it has none.
    pub(super) undefined: Option<&'static str>,
}

impl PartialEq for Entry {
    fn eq(&self, other: &Entry) -> bool {
        self.name == other.name
    }
}

impl Eq for Entry {}

const fn on_words(name: &'static str, arity: usize) -> Entry {
    Entry { name, book_names: &[], aliases: &[], arity, needs_order: false, native: None, undefined: None }
}

const fn ordered(name: &'static str, arity: usize) -> Entry {
    Entry { needs_order: true, ..on_words(name, arity) }
}

impl Entry {
    const fn called(self, book_names: &'static [&'static str], aliases: &'static [&'static str]) -> Entry {
        Entry { book_names, aliases, ..self }
    }

    const fn on_numbers(self, write: natives::Write) -> Entry {
        Entry { native: Some(Quick::OnNumbers(write)), ..self }
    }

    const fn routine(self, routine: crate::ir::Routine) -> Entry {
        Entry { native: Some(Quick::Routine(routine)), ..self }
    }

    const fn partial(self, reason: &'static str) -> Entry {
        Entry { undefined: Some(reason), ..self }
    }
}

pub static FIRST: Entry = on_words("first", 1).called(&["primero"], &["first"]);
pub static REVERSE: Entry =
    on_words("reversal", 1).called(&[], &["inversa", "reverse", "reversal"]).routine(natives::reverse);
pub static CONCATENATE: Entry = on_words("concat", 2).called(&[], &["concatenar", "concat"]);
pub static SAME_START: Entry = on_words("same_start", 2).called(&["igual_comienzo?"], &["same_start?"]);
pub static PREFIX: Entry = on_words("prefix", 2).called(&["prefijo?"], &["prefix?"]);
pub static SUFFIX: Entry = on_words("suffix", 2).called(&["sufijo?"], &["suffix?"]).routine(natives::suffix);
pub static EQUAL: Entry = on_words("equal", 2);
pub static EQUAL_NUMBER: Entry = on_words("equal_number", 2).on_numbers(natives::equal);

pub static LESS: Entry = ordered("less", 2);
pub static LESS_NUMBER: Entry = ordered("less_number", 2).on_numbers(natives::less);
pub static NEXT: Entry =
    ordered("sig", 1).called(&["sig", "suc"], &["next", "succ"]).on_numbers(natives::next);
pub static PREVIOUS: Entry =
    ordered("ant", 1).called(&["ant", "pred"], &["previous", "prev"]).on_numbers(natives::previous);
pub static LENGTH: Entry = ordered("length", 1).called(&["longitud"], &["length"]).routine(natives::length);

pub static ADD: Entry = ordered("add", 2).on_numbers(natives::add);
pub static SUBTRACT: Entry = ordered("subtract", 2).on_numbers(natives::subtract);
pub static MULTIPLY: Entry = ordered("multiply", 2).on_numbers(natives::multiply);
pub static DIVIDE: Entry = ordered("divide", 2).called(&["div"], &[]).on_numbers(natives::divide);
pub static MODULO: Entry = ordered("modulo", 2).called(&["mod"], &[]).on_numbers(natives::modulo);

pub static PAIR: Entry = ordered("cod_2", 2).on_numbers(natives::pair);
pub static PAIR_FIRST: Entry = ordered("decod_2_1", 1).routine(natives::pair_first);
pub static PAIR_SECOND: Entry = ordered("decod_2_2", 1).routine(natives::pair_second);
pub static DECODE: Entry = ordered("decod", 3)
    .called(&["decod"], &["decode"])
    .routine(natives::decode)
    .partial("`decod(k, j, w)` is undefined unless j is from 1 to k");

pub static PUSH: Entry = ordered("push", 2).called(&["empilar"], &["push"]).on_numbers(natives::push);
pub static IS_EMPTY_STACK: Entry =
    on_words("is_empty_stack", 1).called(&["es_p_vacia?"], &["is_empty_stack?", "empty?"]);
pub static TOP: Entry =
    ordered("top", 1).called(&["cima"], &["top"]).routine(natives::top).partial("the empty stack has no top");
pub static POP: Entry = ordered("pop", 1)
    .called(&["desempilar"], &["pop"])
    .routine(natives::pop)
    .partial("the empty stack cannot be popped");

pub static LAST_INDEX: Entry =
    ordered("last_index", 1).called(&["ult_indice"], &["last_index"]).routine(natives::pair_first);
pub static ACCESS: Entry = ordered("access", 2)
    .called(&["acceso"], &["access", "get"])
    .routine(natives::access)
    .partial("the index is past the last one of the vector");
pub static MODIFY: Entry =
    ordered("modify", 3).called(&["modifica"], &["modify", "set"]).routine(natives::modify);

/// The functions that have a name, and are not one of a family.
pub(super) static NAMED: [&Entry; 19] = [
    &FIRST,
    &REVERSE,
    &CONCATENATE,
    &SAME_START,
    &PREFIX,
    &SUFFIX,
    &NEXT,
    &PREVIOUS,
    &LENGTH,
    &DIVIDE,
    &MODULO,
    &DECODE,
    &PUSH,
    &IS_EMPTY_STACK,
    &TOP,
    &POP,
    &LAST_INDEX,
    &ACCESS,
    &MODIFY,
];
