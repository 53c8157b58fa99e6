//! From the bytes of a file, however it was saved, to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Honours a byte-order mark, and otherwise takes UTF-8, UTF-16 or Windows-1252, whichever fits.
/// The error says why the bytes are no text.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let flaw = text.find(|c| c == '\0' || (damaged && c == char::REPLACEMENT_CHARACTER));
    if let Some(at) = flaw {
        let line = text[..at].matches('\n').count() + 1;
        return Err(format!("line {line} is not {} text", encoding.name()));
    }
    let text = text.trim_start_matches('\u{feff}');
    Ok(match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.into(),
    })
}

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
