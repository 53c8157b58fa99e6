//! The names of variables and programs that a dialect can read.

use crate::ir::{Declarations, UniqueNames};
use crate::models::tree_while::syntax::Dialect;
use crate::source::FileId;
use crate::targets::Request;
use rustc_hash::FxHashSet;
use std::path::Path;

fn is_name(name: &str, dialect: Dialect) -> bool {
    let well_formed = match dialect {
        Dialect::Paper => {
            name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
                && unicode_normalization::is_nfkc(name)
        }
        Dialect::HWhile => {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
        }
    };
    well_formed && !dialect.keywords().contains(&name)
}

/// By register. The first to wish for a name that the dialect allows gets it unchanged.
pub fn variables(declarations: &Declarations, dialect: Dialect) -> Vec<String> {
    let wishes = || declarations.regs().map(|reg| declarations.name(reg));
    let mut unclaimed: FxHashSet<&str> = wishes().filter(|wish| is_name(wish, dialect)).collect();
    let mut others = UniqueNames::avoiding(unclaimed.iter().chain(dialect.keywords()).copied());
    let name =
        |wish| if unclaimed.remove(wish) { String::from(wish) } else { others.claim_identifier(wish, "V") };
    wishes().map(name).collect()
}

/// HWhile runs `name` only from `name.while`. So a program is named after the file that it is
/// written to, or else keeps its `own` name, or else takes that of its source file.
pub fn program<'n>(own: Option<&'n str>, request: &Request<'n>) -> &'n str {
    let source = Path::new(request.sources.name(FileId::MAIN)).file_stem().and_then(|stem| stem.to_str());
    let mut wishes = [request.name, own, source].into_iter().flatten();
    wishes.find(|wish| is_name(wish, Dialect::HWhile)).unwrap_or("program")
}
