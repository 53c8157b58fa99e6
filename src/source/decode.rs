//! From the bytes of a file, however it was saved, to text with `\n` line ends.

use super::{Diagnostic, Span};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub struct Decoded {
    pub text: String,
    /// The bytes were not Unicode, and were read as Windows-1252. Any bytes are valid in that, so they may
    /// really be in another code page.
    pub is_guessed: bool,
}

impl Decoded {
    /// The warning for a file called `name` whose meaning depends on a guess at its encoding.
    pub fn encoding_warning(name: &str) -> Diagnostic {
        let message =
            format!("{name} is not UTF-8, so its characters outside ASCII are read as Windows-1252");
        Diagnostic::warning(Span::NONE, message).hint("save it as UTF-8")
    }
}

/// Besides CR: a word processor's break within a paragraph, and Unicode's own line ends.
pub const LINE_ENDS: [char; 5] = ['\r', '\u{b}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Honours a byte-order mark, and otherwise takes UTF-8, UTF-16 or Windows-1252, whichever fits.
/// The error says why the bytes are no text.
pub fn decode(bytes: Vec<u8>) -> Result<Decoded, String> {
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!("it is {kind}"));
    }
    if is_plain(&bytes) {
        return Ok(Decoded { text: String::from_utf8(bytes).expect("it is ASCII"), is_guessed: false });
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess(&bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if let Some(at) = text.find('\0').or_else(|| damaged.then(|| text.find(char::REPLACEMENT_CHARACTER))?) {
        let line = text[..at].matches('\n').count() + 1;
        return Err(format!("line {line} is not {} text", encoding.name()));
    }
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(Decoded { text: unify_line_ends(text).into(), is_guessed: encoding == WINDOWS_1252 })
}

/// Whether the bytes are their own text. A chunk has no early exit, so that it is checked with vector instructions.
fn is_plain(bytes: &[u8]) -> bool {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    bytes.chunks(4096).all(|chunk| chunk.iter().fold(true, |so_far, &byte| so_far & is_plain(byte)))
}

/// `text` with `\n` for every kind of line end.
pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    if !LINE_ENDS.iter().any(|&end| text.contains(end)) {
        return text.into();
    }
    // A CRLF that has been converted once more is still one line end.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(LINE_ENDS, "\n").into()
}

/// How the files start that are saved in place of plain text by mistake.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"{\\rtf", "a document in rich text"),
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "an office document or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
];

/// A file with a stray byte among proper UTF-8 characters is damaged UTF-8, not another encoding.
fn is_utf8(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, which in UTF-16 makes every other byte zero.
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) * 4 > start.len() {
        UTF_16LE
    } else if zeros(0) * 4 > start.len() {
        UTF_16BE
    } else if is_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
