//! Mends what turingmachine.io's parser, js-yaml 3.6, takes although it is not YAML.
//!
//! | Written | Read as |
//! | --- | --- |
//! | `{R: end}# note` | `{R: end} # note` |
//! | `[,a]` | `['',a]` |
//! | `a: {R: p} b: L` | Two lines |
//! | A tab in a line's indentation | Nothing, like the white space after it |
//! | A bracket or quote that continues on a line with too little indentation | The same on one line |
//!
//! One pass follows just enough of YAML's syntax to know where quotes, brackets, comments and block
//! scalars are. Valid YAML keeps its meaning.

/// Keeps the mended text within a constant factor of the file's size.
const MAX_ADDED_INDENTATION: usize = 30;

/// The characters for the YAML parser.
pub struct Mended {
    pub chars: Vec<char>,
    /// For each of them, the byte of the text that it comes from.
    pub offsets: Vec<u32>,
}

pub fn mend(text: &str) -> Mended {
    let mended = Mended { chars: Vec::with_capacity(text.len()), offsets: Vec::with_capacity(text.len()) };
    let mut mender = Mender { text, at: 0, mended, brackets: Vec::new(), indentation: 0 };
    while mender.peek().is_some() {
        mender.line();
    }
    mender.mended
}

/// A no-break space is text to YAML, so a file indented with them would be misread.
fn plain(c: char) -> char {
    if matches!(c, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{c}') { ' ' } else { c }
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

fn is_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

struct Mender<'t> {
    text: &'t str,
    at: usize,
    mended: Mended,
    /// The brackets that are open.
    brackets: Vec<char>,
    /// That of the line on which the current entry began.
    indentation: usize,
}

impl Mender<'_> {
    fn rest(&self) -> impl Iterator<Item = char> {
        self.text[self.at..].chars().map(plain)
    }

    fn peek(&self) -> Option<char> {
        self.rest().next()
    }

    fn insert(&mut self, c: char) {
        self.mended.chars.push(c);
        self.mended.offsets.push(self.at as u32);
    }

    fn skip(&mut self) {
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
    }

    fn copy(&mut self) {
        self.peek().into_iter().for_each(|c| self.insert(c));
        self.skip();
    }

    fn skip_while(&mut self, holds: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&holds) {
            self.skip();
        }
    }

    fn copy_while(&mut self, holds: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&holds) {
            self.copy();
        }
    }

    fn spaces_ahead(&self) -> usize {
        self.rest().take_while(|&c| c == ' ').count()
    }

    /// Whether the next character is followed by what makes `:`, `-` and `?` indicators.
    fn stands_alone(&self) -> bool {
        self.rest().nth(1).is_none_or(|c| is_blank(c) || is_break(c) || self.is_flow_indicator(c))
    }

    fn is_flow_indicator(&self, c: char) -> bool {
        !self.brackets.is_empty() && ",[]{}".contains(c)
    }

    /// Mends a line, and those that its brackets, quotes or block scalar run on to.
    fn line(&mut self) {
        self.indentation = self.spaces_ahead();
        self.copy_while(|c| c == ' ');
        self.skip_while(is_blank);
        // Whether a list has had no item since its bracket or its last comma.
        let mut awaits_item = false;
        let mut has_key = false;
        let mut has_value = false;
        while let Some(c) = self.peek() {
            match c {
                _ if is_break(c) && self.brackets.is_empty() => return self.copy(),
                _ if is_blank(c) || is_break(c) => {
                    self.insert(' ');
                    self.skip();
                }
                '#' => self.skip_while(|c| !is_break(c)),
                '|' | '>' if self.brackets.is_empty() => return self.block_scalar(),
                _ => {
                    if c == ',' && awaits_item {
                        "''".chars().for_each(|quote| self.insert(quote));
                    }
                    if has_value && c != ':' && self.indentation <= MAX_ADDED_INDENTATION {
                        self.insert('\n');
                        (0..self.indentation).for_each(|_| self.insert(' '));
                        has_key = false;
                    }
                    self.token(c);
                    let is_outside = self.brackets.is_empty();
                    has_value = has_key && is_outside && "'\"]}".contains(c);
                    has_key |= is_outside && c == ':';
                    awaits_item = matches!(c, '[' | ',') && self.brackets.last() == Some(&'[');
                }
            }
        }
    }

    fn token(&mut self, first: char) {
        match first {
            '\'' | '"' => self.quoted(first),
            '[' | '{' => {
                self.brackets.push(first);
                self.copy();
            }
            ']' | '}' => {
                self.brackets.pop();
                self.copy();
            }
            ',' => self.copy(),
            ':' | '-' | '?' if self.stands_alone() => self.copy(),
            // As in JSON, a value may follow a quoted key with no space.
            ':' if !self.brackets.is_empty() && matches!(self.mended.chars.last(), Some('\'' | '"')) => {
                self.copy()
            }
            '&' | '*' | '!' => self.copy_while(|c| !is_blank(c) && !is_break(c) && !",[]{}".contains(c)),
            _ => self.plain_scalar(),
        }
    }

    fn plain_scalar(&mut self) {
        self.copy();
        while let Some(c) = self.peek() {
            let starts_comment = c == '#' && self.mended.chars.last().is_some_and(|&last| is_blank(last));
            if starts_comment || self.is_flow_indicator(c) || (c == ':' && self.stands_alone()) {
                return;
            }
            if is_break(c) {
                if !self.brackets.is_empty() || !self.continues_plain_scalar() {
                    return;
                }
                self.copy_while(|c| is_break(c) || is_blank(c));
            } else {
                self.copy();
            }
        }
    }

    /// At a line break, whether the next line that holds anything is indented as more of the same scalar.
    fn continues_plain_scalar(&self) -> bool {
        let mut lines = self.text[self.at..].split(is_break).filter(|line| !line.trim().is_empty());
        let indentation = |line: &str| line.chars().take_while(|&c| plain(c) == ' ').count();
        lines.next().is_some_and(|line| indentation(line) > self.indentation)
    }

    fn quoted(&mut self, quote: char) {
        self.copy();
        while let Some(c) = self.peek() {
            self.copy();
            match c {
                '\\' if quote == '"' && !self.peek().is_some_and(is_break) => self.copy(),
                '\'' if quote == '\'' && self.peek() == Some('\'') => self.copy(),
                _ if c == quote => return,
                // The white space at the start of a continued line means nothing, so it may be added.
                '\n' => {
                    self.skip_while(is_blank);
                    (0..self.indentation.min(MAX_ADDED_INDENTATION) + 2).for_each(|_| self.insert(' '));
                }
                _ => {}
            }
        }
    }

    /// Copies the header and the lines that are indented below it.
    fn block_scalar(&mut self) {
        loop {
            self.copy_while(|c| !is_break(c));
            self.copy_while(is_break);
            let is_empty = self.rest().find(|&c| !is_blank(c)).is_some_and(is_break);
            if !is_empty && self.spaces_ahead() <= self.indentation {
                return;
            }
        }
    }
}
