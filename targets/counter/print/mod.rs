//! Writes a listing in the core syntax of its model. Only LOOP, WHILE and GOTO have sugar that it can hold.

mod lines;
mod schoening;

use crate::models::counter::{ARITY_COMMENT, Line, Listing};
use crate::models::{Interface, Surplus};
use crate::passes::Codec;
use crate::source::Span;
use crate::targets::{Citations, Comments, Emitted, Request, Writer, Written};
use std::fmt::Display;

/// A translation, whose comments point to the lines of its source.
pub fn print(listing: &Listing, request: &Request, interface: Interface) -> Emitted {
    write(listing, request, interface, Some(Citations::new(request.sources)))
}

pub fn print_plain(listing: &Listing, request: &Request, interface: Interface) -> Emitted {
    write(listing, request, interface, None)
}

fn write(
    listing: &Listing,
    request: &Request,
    interface: Interface,
    citations: Option<Citations>,
) -> Emitted {
    let mut page = Page { writer: Writer::new(INDENT), citations };
    if interface.surplus == Surplus::NeedsArity && !matches!(listing, Listing::Ram(_) | Listing::Fractran(_))
    {
        page.writer.line(Span::NONE, format_args!("{ARITY_COMMENT}{}", interface.inputs.len()));
    }
    match listing {
        Listing::Schoening(body) => schoening::print(&mut page, body, request),
        Listing::Davis(lines) => lines::davis(&mut page, lines),
        Listing::Minsky(lines) => lines::minsky(&mut page, lines),
        Listing::Urm(lines) => lines::urm(&mut page, lines),
        Listing::Ram(lines) => lines::ram(&mut page, lines),
        Listing::Fractran(lines) => lines::fractran(&mut page, lines),
    }
    emitted(page.writer.finish(), listing, interface)
}

pub const INDENT: usize = 2;

pub fn emitted(Written { text, map }: Written, listing: &Listing, interface: Interface) -> Emitted {
    Emitted {
        text,
        map,
        comments: Comments::Line("#"),
        codec: Codec::default(),
        interface,
        size: listing.size(),
    }
}

struct Page<'s> {
    writer: Writer,
    citations: Option<Citations<'s>>,
}

impl Page<'_> {
    /// Writes `text` for `line`, and then its comment.
    fn line<I>(&mut self, line: &Line<I>, text: impl Display) {
        self.writer.line(line.span, text);
        let cited = self.citations.as_mut().and_then(|citations| citations.next(line.span));
        let note = line.note.as_ref().map(|note| note.replace(char::is_control, " "));
        let remarks: Vec<String> =
            cited.map(|number| format!("line {number}")).into_iter().chain(note).collect();
        if !remarks.is_empty() {
            self.writer.append(format_args!("  # {}", remarks.join(": ")));
        }
    }
}
