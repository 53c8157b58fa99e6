//! Reads a list of fractions, or a file with such a list in brackets on each line.

use super::START_COMMENT;
use super::syntax::Fraction;
use crate::models::counter::reader::Reader;
use crate::models::counter::schoening::syntax::Variable;
use crate::models::counter::{Line, Listing, Source, stated};
use crate::models::{Context, Model};
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, TokenKind};
use crate::value::Nat;
use dashu_base::BitTest;

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["#", "//", "--"],
    block_comments: &[("/*", "*/")],
    marks: &[],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

const BARS: &[&str] = &["/", "%", "⁄"];
const FORMS: &str = "a program is a list of fractions, such as `17/91, 78/85` or `3*11 / 2^2*5`";

/// The largest numerator or denominator that powers may make.
const MAX_BITS: usize = if cfg!(fuzzing) { 1 << 10 } else { 1 << 20 };

pub fn parse(context: &mut Context) -> Result<Source, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let mut reader = Reader::new(&LEXICON, FileId::MAIN, &text);
    let is_bracketed = closer(&reader).is_some();
    let start = reader.here();
    let lines = program(&mut reader);
    let mut listed = vec![reader.since(start)];
    while !reader.is_done() {
        // Lists of programs have notes after them, such as the number of steps.
        while is_bracketed && !reader.at_line_break() && closer(&reader).is_none() && !reader.at_any(BARS) {
            reader.advance();
        }
        let start = reader.here();
        if is_bracketed && reader.at_line_break() && closer(&reader).is_some() {
            program(&mut reader);
            listed.push(reader.since(start));
        } else if !reader.at_end() {
            reader.report(
                reader
                    .expected("the end of the program")
                    .hint("a list has a program in brackets on each line"),
            );
            reader.advance();
            while !reader.at_line_break() {
                reader.advance();
            }
        }
    }
    if listed.len() == 1 {
        listed.clear();
    }
    let source =
        Source::new(Model::Fractran, Listing::Fractran(lines), Variable::Indexed(0), reader.finish()?);
    let start = stated(&text, START_COMMENT).unwrap_or("2");
    Ok(Source { listed, example: vec![start.into()], ..source })
}

/// Whether the text starts with a fraction.
pub fn recognise(text: &str) -> bool {
    let mut reader = Reader::new(&LEXICON, FileId::MAIN, text);
    if closer(&reader).is_some() {
        reader.advance();
    }
    product(&mut reader).is_ok() && reader.eat_any(BARS) && product(&mut reader).is_ok()
}

/// What closes the list that the current token opens, if it opens one.
fn closer(reader: &Reader) -> Option<&'static str> {
    if !reader.at("(") {
        return [("[", "]"), ("{", "}")]
            .into_iter()
            .find(|(opener, _)| reader.at(opener))
            .map(|(_, closer)| closer);
    }
    // It may also open a numerator, which has no bar in it.
    let mut ahead = Cursor::clone(reader);
    let mut depth = 0;
    loop {
        let token = ahead.advance();
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        if depth == 0 || token.kind == TokenKind::End {
            return None;
        } else if BARS.iter().any(|bar| token.is(bar)) {
            return Some(")");
        }
    }
}

fn program(reader: &mut Reader) -> Vec<Line<Fraction>> {
    let opener = reader.here();
    let closer = closer(reader);
    reader.mark_row(0);
    if closer.is_some() {
        reader.advance();
    }
    let is_over =
        |reader: &Reader| reader.is_done() || closer.is_some_and(|closer| reader.at_any(&[closer, "["]));
    let mut lines = Vec::new();
    while !is_over(reader) {
        let start = reader.here();
        if reader.at_line_break() {
            reader.mark_row(usize::from(closer.is_some()));
        }
        match fraction(reader) {
            Ok(fraction) => lines.push(Line::new(fraction, reader.since(start))),
            Err(error) => {
                reader.report(error.or_hint(FORMS));
                while reader.here() == start || !(is_over(reader) || reader.at_line_break() || reader.at(","))
                {
                    reader.advance();
                }
            }
        }
        reader.eat_any(&[",", ";"]);
    }
    if let Some(closer) = closer {
        if reader.at_line_break() {
            reader.mark_row(0);
        }
        if !reader.eat(closer) {
            let error = Diagnostic::error(opener, "this bracket is never closed");
            reader.report(error.hint(format!("put `{closer}` after the last fraction")));
        }
    }
    lines
}

fn fraction(reader: &mut Reader) -> Result<Fraction, Diagnostic> {
    let numerator = product(reader)?;
    if reader.eat_any(BARS) {
        return Ok(Fraction { numerator, denominator: product(reader)? });
    }
    // A whole number is a fraction too, but `17 91` is more likely one with its bar missing.
    if reader.at_kind(TokenKind::Number) && !reader.at_line_break() {
        return Err(reader.expected("`/` or `,`"));
    }
    Ok(Fraction { numerator, denominator: Nat::ONE })
}

fn product(reader: &mut Reader) -> Result<Nat, Diagnostic> {
    let start = reader.here();
    let mut product = power(reader)?;
    while reader.eat_any(&["*", "·"]) {
        product *= power(reader)?;
        if product.bit_len() > MAX_BITS {
            return Err(too_large(reader.since(start)));
        }
    }
    if product.is_zero() {
        return Err(Diagnostic::error(reader.since(start), "both parts of a fraction must be positive"));
    }
    Ok(product)
}

fn power(reader: &mut Reader) -> Result<Nat, Diagnostic> {
    let start = reader.here();
    let base = if reader.eat("(") {
        let inner = reader.nested(product)?;
        reader.expect(")")?;
        inner
    } else {
        reader.natural("a positive number")?
    };
    if !reader.eat("^") {
        return Ok(base);
    }
    let exponent = usize::try_from(reader.natural("an exponent")?).ok();
    let exponent = exponent.filter(|exponent| exponent.saturating_mul(base.bit_len()) <= MAX_BITS);
    exponent.map(|exponent| base.pow(exponent)).ok_or_else(|| too_large(reader.since(start)))
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this number has more than {MAX_BITS} bits"))
        .hint("give large powers in the input, where they need not be written out")
}
