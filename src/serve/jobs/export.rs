//! Files that leave or enter the page.

use super::setup::{Document, Setup, named};
use super::{Bench, failure};
use crate::view::live::Side;
use crate::view::{Window, graph, page};
use crate::{ConvertOptions, Error};
use serde::Deserialize;
use serde_json::{Value, json};

/// A value in a recorded page takes about this many characters at most.
const WIDTH: usize = 200;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Export {
    /// What `mcc convert` writes.
    Program { setup: Setup },
    /// What `mcc encode` writes.
    Inputs { setup: Setup },
    /// What `mcc fmt` writes.
    Formatted { document: Document },
    /// What `mcc graph` writes.
    Graph { document: Document, format: String },
    /// What `mcc trace --html` writes.
    Page { setup: Setup },
}

#[derive(Deserialize)]
pub struct Upload {
    bytes: Vec<u8>,
}

impl Bench {
    pub(super) fn export(&mut self, export: Export) -> Result<Value, Error> {
        let text = match export {
            Export::Program { setup } => {
                let name = setup.document.path.file_stem().map(|stem| stem.to_string_lossy().into());
                self.open_fitted(&setup)?
                    .convert(&ConvertOptions { name, ..setup.target()?.options()? })?
                    .text()
                    .into()
            }
            Export::Inputs { setup } => {
                let program = self.open_fitted(&setup)?;
                let translation = self.translation(&program, setup.target()?)?;
                return Ok(json!({"inputs": translation.encode(&program.or_example(&setup.inputs))?}));
            }
            Export::Formatted { document } => self.open(&document)?.formatted()?,
            Export::Graph { document, format } => graph::draw(&self.open(&document)?, named(&format)?)?,
            Export::Page { setup } => {
                let options = self.run_options();
                let window = Window { first: 0, last: u64::MAX };
                let page = match setup.target {
                    Some(_) => page::of_simulation(&self.simulation(&setup, &options)?, window, WIDTH)?,
                    None => page::of_run(&self.subject(&setup, Side::Source, &options)?, window, WIDTH)?,
                };
                return Ok(json!({"text": page.html, "note": page.cut.as_ref().map(Error::message)}));
            }
        };
        Ok(json!({"text": text}))
    }
}

pub fn decode(Upload { bytes }: Upload) -> Result<Value, Error> {
    let file =
        crate::source::decode(bytes).map_err(|cause| failure(format!("cannot read the file: {cause}")))?;
    Ok(json!({"text": file.text, "isGuessed": file.is_guessed}))
}
