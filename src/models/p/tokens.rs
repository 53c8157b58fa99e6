//! P's tokens, and what is made of several: hyphenated names and notes in the margin.

use super::syntax::MacroKind;
use crate::source::{Cursor, FileId, Lexicon, Token, TokenKind};

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["--"],
    block_comments: &[],
    marks: &[":=", "=/", "/=", "!=", "<=", ">=", "**"],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

/// The plang compiler's files start their comments with `#`.
static WITH_HASH_COMMENTS: Lexicon = Lexicon { line_comments: &["--", "#"], ..LEXICON };

/// The tokens of a user's file: `#` starts a comment, unless it is a sign in the pattern of a macro.
pub fn lexicon(text: &str) -> &'static Lexicon {
    if !text.contains('#') {
        return &LEXICON;
    }
    let mut cursor = Cursor::new(&WITH_HASH_COMMENTS, FileId::MAIN, text);
    let mut in_pattern = false;
    while !(cursor.at_end() || cursor.at("PROGRAM")) {
        in_pattern = MacroKind::at(&cursor).is_some() || (in_pattern && !cursor.at("MACRO"));
        cursor.advance();
        if in_pattern && cursor.gap().lines().any(|line| line.trim_start().starts_with('#')) {
            return &LEXICON;
        }
    }
    &WITH_HASH_COMMENTS
}

/// The first spelling of a token that has several.
pub fn spelling<'t>(token: &'t Token) -> &'t str {
    match &*token.text {
        "/=" | "!=" => "=/",
        "∸" => "-",
        "∧" => "&",
        "∨" => "|",
        "¬" => "NOT",
        text => text,
    }
}

/// The letter, in upper case, and the digits of an Xi or a Yi.
pub fn variable<'t>(token: &'t Token) -> Option<(char, &'t str)> {
    let digits = token.text.strip_prefix(['X', 'x', 'Y', 'y'])?;
    let letter = char::from(token.text.as_bytes()[0].to_ascii_uppercase());
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some((letter, digits))
}

pub fn is_name(token: &Token) -> bool {
    token.kind == TokenKind::Word && variable(token).is_none()
}

/// The token at the cursor in upper case, with what hyphens join to it if it is a name: `DECOD-SEC-1`.
pub fn whole_name(cursor: &Cursor) -> String {
    let mut name = spelling(cursor.peek()).to_ascii_uppercase();
    if is_name(cursor.peek()) {
        let mut ahead = cursor.clone();
        ahead.advance();
        while ahead.gap().is_empty() && ahead.eat("-") && ahead.gap().is_empty() {
            let part = ahead.advance();
            if !is_name(&part) && part.kind != TokenKind::Number {
                break;
            }
            name.extend(["-", &part.text.to_ascii_uppercase()]);
        }
    }
    name
}

/// The length of the note at the cursor, if there is one. The paper writes `X6 - estado` to the right
/// of a statement, with no comment mark. A note holds no code, so none is ever skipped.
pub fn note_len(cursor: &Cursor, text: &str) -> Option<usize> {
    let beside = cursor.gap().len() > 1 && !cursor.gap().contains('\n');
    if !(beside && variable(cursor.peek()).is_some() && cursor.peek_second().is("-")) {
        return None;
    }
    let line = text[cursor.peek().span.range().start..].lines().next()?.trim_end();
    (!line.contains(['=', '≔', ';'])).then_some(line.len())
}
