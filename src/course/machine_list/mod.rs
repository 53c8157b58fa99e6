//! Lists of machines in bbchallenge's notation, which may be far larger than memory.
//!
//! A list is read in *pieces* of whole lines. A file is gone through twice: first to check and count its
//! machines, so that a faulty line is reported before hours of work. A long pipe is checked as it comes.

mod screen;

pub use screen::Screen;

use crate::models::machine::bb;
use crate::models::read_text;
use crate::source::{Diagnostic, FileId, Sources, Span, typography};
use crate::{Error, Format, LoadOptions, Program};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

/// A piece has this many bytes and the rest of their last line, which may be as long again.
const PIECE_BYTES: u64 = 4 << 20;

/// What a file has turned out to hold.
pub enum Content {
    List(Box<List>),
    /// Anything else, if it has come from a pipe, which cannot be read again.
    Program(Box<Program>),
    /// Anything else in a file, or nothing that can be read.
    Unknown,
}

pub struct List {
    name: String,
    options: LoadOptions,
    source: Box<dyn BufRead>,
    /// The lines before the next piece.
    lines_read: u64,
    /// Known once every line has been checked.
    count: Option<u64>,
}

/// Whole lines of a list, with no fault in them.
pub struct Piece(String);

impl Piece {
    pub fn machines(&self) -> Vec<&str> {
        bb::entries(&self.0).map(|(machine, _)| machine).collect()
    }
}

/// Looks at the start of `path`, or of standard input for `-`.
pub fn open(path: &Path, options: &LoadOptions) -> Result<Content, Error> {
    if path == Path::new("-") {
        return open_pipe("<stdin>", None, io::stdin().lock(), options);
    }
    let name = path.display().to_string();
    let Ok(mut file) = File::open(path) else { return Ok(Content::Unknown) };
    if !path.is_file() {
        return open_pipe(&name, Some(path), BufReader::new(file), options);
    }
    if !read_piece(&mut BufReader::new(&mut file)).is_ok_and(|head| starts_list(&name, &head, options)) {
        return Ok(Content::Unknown);
    }
    Ok(Content::List(List::checked(&name, file, options)?.into()))
}

fn open_pipe(
    name: &str,
    path: Option<&Path>,
    mut pipe: impl BufRead + 'static,
    options: &LoadOptions,
) -> Result<Content, Error> {
    let Ok(head) = read_piece(&mut pipe) else { return Ok(Content::Unknown) };
    let is_list = starts_list(name, &head, options);
    // A terminal would wait for more after the end of its input.
    let is_whole = (head.len() as u64) < PIECE_BYTES;
    let rest = pipe.take(if is_whole { 0 } else { u64::MAX });
    if !is_list {
        let described = if path.is_some() { name } else { "standard input" };
        let text = read_text(Ok(head.as_slice().chain(rest)), described, options.max_file_size, Span::NONE);
        return Ok(Content::Program(
            Program::decoded(name, path, &text.map_err(Error::placeless)?, options)?.into(),
        ));
    }
    let head = Cursor::new(head);
    let list = if is_whole {
        List::checked(name, head, options)?
    } else {
        List::new(name, head.chain(rest), options)
    };
    Ok(Content::List(list.into()))
}

fn read_piece(source: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(PIECE_BYTES).read_to_end(&mut bytes)? as u64 == PIECE_BYTES {
        source.take(PIECE_BYTES).read_until(b'\n', &mut bytes)?;
    }
    Ok(bytes)
}

/// Whether `head` has two machines that would be read as such, in an encoding that can be cut at any `\n`.
fn starts_list(name: &str, head: &[u8], options: &LoadOptions) -> bool {
    /// A list whose second machine comes later than this is read whole, like any program.
    const MAX_START: usize = 1 << 16;
    let start = &head[..head.len().min(MAX_START)];
    let text = String::from_utf8_lossy(start);
    let text = text.trim_start_matches('\u{feff}');
    let Some((_, remarks)) = bb::entries(text).nth(1).filter(|(second, _)| bb::Rows::of(second).is_some())
    else {
        return false;
    };
    let two_machines = &text[..remarks.as_ptr().addr() - text.as_ptr().addr() + remarks.len()];
    Program::parse(name, two_machines, options).is_ok_and(|program| program.format() == Some(Format::Bb))
}

impl List {
    fn new(name: &str, source: impl BufRead + 'static, options: &LoadOptions) -> List {
        let options =
            LoadOptions { format: Some(Format::Bb), max_file_size: Sources::MAX_FILE_LEN, ..options.clone() };
        List { name: name.into(), options, source: Box::new(source), lines_read: 0, count: None }
    }

    /// The machines of a program that has been read whole, if it is in their notation.
    pub fn of_program(program: &Program) -> Option<List> {
        let text = (program.format() == Some(Format::Bb)).then(|| program.sources().text(FileId::MAIN))?;
        let count = Some(bb::entries(&text).count() as u64);
        Some(List { count, ..List::new(program.name(), Cursor::new(text.to_string()), program.options()) })
    }

    fn checked(name: &str, source: impl Read + Seek + 'static, options: &LoadOptions) -> Result<List, Error> {
        let mut list = List::new(name, io::empty(), options);
        list.check(source)?;
        Ok(list)
    }

    /// Checks and counts all of `source`, and makes it the source.
    fn check(&mut self, source: impl Read + Seek + 'static) -> Result<u64, Error> {
        let mut source = BufReader::new(source);
        source.rewind().map_err(|cause| self.unreadable(&cause))?;
        let mut count = 0;
        loop {
            let bytes = read_piece(&mut source).map_err(|cause| self.unreadable(&cause))?;
            if bytes.is_empty() {
                break;
            }
            count += self.decode(&bytes, true)?.1;
        }
        source.rewind().map_err(|cause| self.unreadable(&cause))?;
        self.source = Box::new(source);
        self.lines_read = 0;
        self.count = Some(count);
        Ok(count)
    }

    /// The options to read each machine with.
    pub fn options(&self) -> &LoadOptions {
        &self.options
    }

    pub fn known_count(&self) -> Option<u64> {
        self.count
    }

    /// The number of machines. To find it, a pipe is copied to a temporary file. No piece may have been read.
    pub fn count(&mut self) -> Result<u64, Error> {
        if let Some(count) = self.count {
            return Ok(count);
        }
        let copy =
            tempfile::tempfile().and_then(|mut file| io::copy(&mut self.source, &mut file).map(|_| file));
        let copy = copy.map_err(|cause| {
            let message = format!("cannot copy {} to a temporary file: {cause}", self.name);
            Error::placeless(Diagnostic::error(Span::NONE, message).hint("put the list in a file"))
        })?;
        self.check(copy)
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece>, Error> {
        let bytes = read_piece(&mut self.source).map_err(|cause| self.unreadable(&cause))?;
        if bytes.is_empty() {
            return Ok(None);
        }
        Ok(Some(self.decode(&bytes, self.count.is_none())?.0))
    }

    /// The next piece, and its number of machines if it `needs_check`.
    fn decode(&mut self, bytes: &[u8], needs_check: bool) -> Result<(Piece, u64), Error> {
        if bytes.len() as u64 == 2 * PIECE_BYTES && !bytes.ends_with(b"\n") {
            return Err(self.unreadable(&format!("a line has more than {PIECE_BYTES} bytes")));
        }
        let decoded = crate::source::decode(bytes.to_vec()).map_err(|_| self.fault_in(bytes))?;
        let text = typography::tidy(&decoded.text).into_owned();
        let count =
            if needs_check { bb::count_valid(&text).ok_or_else(|| self.fault_in(bytes))? } else { 0 };
        self.lines_read += text.bytes().filter(|&byte| byte == b'\n').count() as u64;
        Ok((Piece(text), count))
    }

    /// The error in the next piece. Empty lines stand for those before it, so that it has its place in the file.
    fn fault_in(&self, bytes: &[u8]) -> Error {
        let padded = io::repeat(b'\n').take(self.lines_read).chain(bytes);
        let text = read_text(Ok(padded), &self.name, self.options.max_file_size, Span::NONE);
        let read = text
            .map_err(Error::placeless)
            .and_then(|text| Program::decoded(&self.name, None, &text, &self.options));
        read.err().unwrap_or_else(|| {
            self.unreadable(&format!("it is no plain text after line {}", self.lines_read))
        })
    }

    fn unreadable(&self, cause: &dyn std::fmt::Display) -> Error {
        Error::placeless(Diagnostic::error(Span::NONE, format!("cannot read {}: {cause}", self.name)))
    }
}
