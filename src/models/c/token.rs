//! C's tokens. Unlike the other models, it tells upper from lower case and minds where lines start.

use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, Token, TokenKind};

const LEXICON: Lexicon = Lexicon {
    line_comments: &["//"],
    block_comments: &[("/*", "*/")],
    marks: &[
        "<<=", ">>=", "...", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
        "/=", "%=", "&=", "|=", "^=", "->", "##",
    ],
    word_extras: &[],
    quotes: &['\'', '"'],
    escapes: true,
};

const TYPE_WORDS: [&str; 15] = [
    "_Bool", "unsigned", "signed", "int", "long", "short", "char", "float", "double", "void", "const",
    "static", "volatile", "register", "inline",
];

const STATEMENT_WORDS: [&str; 15] = [
    "if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "goto", "return",
    "sizeof", "STOP", "RETURN",
];

/// The keywords outside the subset, each with what to write instead.
const UNSUPPORTED: [(&str, &str); 8] = [
    ("struct", "keep each field in a variable or an array of its own"),
    ("union", "keep each field in a variable of its own"),
    ("enum", "name the constants with `#define`"),
    ("typedef", "write the type out, or name it with `#define`"),
    ("extern", "a program is one file, so leave it out"),
    ("auto", "leave it out"),
    ("restrict", "leave it out"),
    ("asm", "write the program in cmm instead"),
];

pub fn starts_type(word: &str) -> bool {
    TYPE_WORDS.contains(&word)
}

pub fn keywords() -> impl Iterator<Item = &'static str> {
    TYPE_WORDS.into_iter().chain(STATEMENT_WORDS).chain(UNSUPPORTED.map(|entry| entry.0))
}

pub fn is_keyword(word: &str) -> bool {
    starts_type(word) || STATEMENT_WORDS.contains(&word) || UNSUPPORTED.iter().any(|entry| entry.0 == word)
}

/// Whether `token` is exactly this mark or word.
pub fn is(token: &Token, text: &str) -> bool {
    token.text == text && matches!(token.kind, TokenKind::Word | TokenKind::Mark)
}

/// The error for a token that belongs to a part of C outside the subset.
pub fn unsupported(token: &Token) -> Option<Diagnostic> {
    let member = (is(token, ".") || is(token, "->")).then_some(UNSUPPORTED[0]);
    let (word, hint) = member.or_else(|| UNSUPPORTED.into_iter().find(|entry| is(token, entry.0)))?;
    Some(Diagnostic::error(token.span, format!("`{word}` is outside mcc's subset of C")).hint(hint))
}

/// A token with what lies before it.
#[derive(Clone, Debug)]
pub struct Lexeme<'s> {
    pub token: Token<'s>,
    /// White space, comments and the backslashes that join lines.
    pub gap: &'s str,
    /// Whether it is the first on its line, where a backslash joins a line to the next.
    pub starts_line: bool,
}

impl Lexeme<'_> {
    pub fn starts_directive(&self) -> bool {
        self.starts_line && is(&self.token, "#")
    }
}

/// The tokens of the main file, the last of which is its end. A whole literal is one `Number`.
pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    let mut is_first = true;
    let mut is_done = false;
    std::iter::from_fn(move || {
        if is_done {
            return None;
        }
        let gap_start = cursor.previous().range().end;
        let mut starts_line = std::mem::take(&mut is_first) || ends_line(cursor.gap());
        let mut token = cursor.advance();
        while is(&token, "\\")
            && let Some(rest) = cursor.gap().trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')
        {
            starts_line |= ends_line(rest);
            token = cursor.advance();
        }
        let gap = &text[gap_start..token.span.range().start];
        let digits_follow = cursor.gap().is_empty() && cursor.peek().kind == TokenKind::Number;
        if let Some(joined) = join_place(&token, &mut cursor) {
            token = joined;
        } else if token.kind == TokenKind::Number || (is(&token, ".") && digits_follow) {
            finish_literal(&mut token, &mut cursor);
        } else if &text[token.span.range()] == "≠" {
            // Its plain spelling elsewhere, `/=`, is an assignment here.
            token.text = "!=".into();
        } else if is(&token, "—") || (&text[token.span.range()] == "–" && (cursor.at(";") || cursor.at(")")))
        {
            // Typesetting makes a dash of `--`.
            token.text = "--".into();
        }
        is_done = token.kind == TokenKind::End;
        Some(Lexeme { token, gap, starts_line: starts_line || is_done })
    })
}

/// C joins the next line to a `//` comment that ends in a backslash, which is never what was meant.
pub fn continued_comment(text: &str) -> Option<Diagnostic> {
    let in_gap = |lexeme: Lexeme| {
        let mut lines = lexeme.gap.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end, line))
        });
        let (end, _) = lines.find(|(_, line)| line.contains("//") && line.ends_with("\\\n"))?;
        let end = lexeme.token.span.range().start - lexeme.gap.len() + end - 1;
        let warning =
            Diagnostic::warning(Span::new(FileId::MAIN, end - 1..end), "this comment ends in a backslash");
        Some(warning.hint("a C compiler would take the next line as part of it; mcc does not"))
    };
    text.contains("\\\n").then(|| lexemes(text).find_map(in_gap))?
}

/// The warning for an en dash before a variable with no operand on its left: it was `-` or `--`.
pub fn doubtful_dash(text: &str) -> Option<Diagnostic> {
    if !text.contains('–') {
        return None;
    }
    let ends_operand = |token: &Token| match token.kind {
        TokenKind::Mark => is(token, "]"),
        _ => !is_keyword(&token.text),
    };
    let tokens: Vec<Token> = lexemes(text).map(|lexeme| lexeme.token).collect();
    let [_, dash, _] = tokens.array_windows().find(|[before, dash, after]| {
        &text[dash.span.range()] == "–" && after.kind == TokenKind::Word && !ends_operand(before)
    })?;
    let warning = Diagnostic::warning(dash.span, "this dash is read as a minus sign");
    Some(warning.hint("type `-`, or `--` if it is to subtract 1"))
}

/// Notes a keyword in the wrong case on the line of `fault`, up to its place.
pub fn blame_case(fault: Diagnostic, text: &str) -> Diagnostic {
    let Some(before) = text.get(..fault.span().range().end) else { return fault };
    let line = before.rsplit('\n').next().unwrap_or_default();
    let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
    match words.find(|word| !is_keyword(word) && is_keyword(&word.to_lowercase())) {
        Some(word) => fault.note(format!("`{word}` is a name, since C's keywords are in lower case")),
        None => fault,
    }
}

/// Joins `first` with the place after it, if they make a cell, an instruction or a label of C--. So `Z_{.sum}`
/// is the one word `Z_.sum`, and `*^:done` and `←:done` are one mark each.
fn join_place<'s>(first: &Token<'s>, cursor: &mut Cursor<'s>) -> Option<Token<'s>> {
    let (kind, link) = match (first.kind, &*first.text) {
        (TokenKind::Word, "Z_" | "Y_" | "F_") => (TokenKind::Word, ""),
        (TokenKind::Word, "Z" | "Y" | "F") if cursor.at(".") => (TokenKind::Word, "_"),
        (TokenKind::Number | TokenKind::Mark, "1" | "0" | "=" | "*") if cursor.at("^") => {
            (TokenKind::Mark, "^")
        }
        (TokenKind::Mark, "←") => (TokenKind::Mark, ""),
        _ => return None,
    };
    let mut ahead = cursor.clone();
    let mut take = |mark: &str| (ahead.gap().is_empty() || first.text == "←") && ahead.eat(mark);
    if link == "^" && !take("^") {
        return None;
    }
    let is_braced = take("{");
    let sigil = [".", ":"].into_iter().find(|sigil| take(sigil)).or(is_braced.then_some(""))?;
    let is_attached = ahead.gap().is_empty();
    let name = ahead.advance();
    let is_name = name.kind == TokenKind::Number || (name.kind == TokenKind::Word && !sigil.is_empty());
    if !is_attached || !is_name || (is_braced && !ahead.eat("}")) {
        return None;
    }
    *cursor = ahead;
    let text = format!("{}{link}{sigil}{}", first.text, name.text).into();
    Some(Token { kind, text, span: first.span.to(cursor.previous()) })
}

/// The main symbol and the place of a raw instruction such as `=^.sum`, or the arrow and the place of `←:done`.
pub fn raw_parts<'t>(token: &'t Token) -> Option<(char, &'t str)> {
    let mut characters = token.text.chars();
    let first = characters.next().filter(|_| token.kind == TokenKind::Mark)?;
    let place = if first == '←' { characters.as_str() } else { characters.as_str().strip_prefix('^')? };
    (!place.is_empty()).then_some((first, place))
}

fn finish_literal(literal: &mut Token, cursor: &mut Cursor) {
    literal.kind = TokenKind::Number;
    while cursor.gap().is_empty() {
        let next = cursor.peek();
        let in_exponent = literal.text.ends_with(['e', 'E']) && !literal.text.contains(['x', 'X']);
        let is_sign = is(next, "+") || is(next, "-");
        if !(matches!(next.kind, TokenKind::Word | TokenKind::Number)
            || is(next, ".")
            || (in_exponent && is_sign))
        {
            return;
        }
        literal.text.to_mut().push_str(&next.text);
        literal.span = literal.span.to(cursor.advance().span);
    }
}

/// Whether a gap has a line break outside its block comments.
fn ends_line(mut gap: &str) -> bool {
    while let Some(at) = gap.find(['\n', '/']) {
        match gap[at..].strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            Some((_, rest)) => gap = rest,
            None => return true,
        }
    }
    false
}
