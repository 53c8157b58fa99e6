//! The folder that the workbench was given. Every file that it reads or writes goes through here.
//!
//! Only programs and case files are within reach, by a relative path with no hidden part. The same must hold
//! for the file that a symbolic link leads to.

use super::Allowance;
use crate::source::{Decoded, decode};
use crate::targets::language::by_extension;
use anyhow::Context;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

const CASE_EXTENSIONS: [&str; 2] = ["jsonl", "csv"];

/// A listing looks this deep, and at this many entries, since the folder may be the user's whole home.
const MAX_DEPTH: usize = 4;
const MAX_ENTRIES: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Folder {
    /// It has no symbolic link in it.
    root: PathBuf,
    /// The file that was named on the command line, which is within reach whatever its name.
    named: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("it is outside the workbench's folder, or hidden")]
    Outside,
    #[error("it does not have the extension of a program or of a case file")]
    OtherKind,
    #[error("it has changed on disk since it was opened")]
    Changed,
    #[error("there is already a file of that name")]
    Exists,
    #[error("it has more than {} MiB", Allowance::MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("{0}")]
    NotText(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Stands for the bytes that a file had when it was read.
pub type Version = String;

impl Folder {
    /// `path` is the folder, or a file in it.
    pub fn open(path: &Path) -> anyhow::Result<Folder> {
        let real = path.canonicalize().with_context(|| format!("cannot open {}", path.display()))?;
        Ok(match (real.parent(), real.file_name()) {
            (Some(parent), Some(name)) if !real.is_dir() => {
                Folder { root: parent.into(), named: Some(name.into()) }
            }
            _ => Folder { root: real, named: None },
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn named(&self) -> Option<&Path> {
        self.named.as_deref()
    }

    /// The programs and case files, in order, and whether that is all of them.
    pub fn list(&self) -> (Vec<String>, bool) {
        let mut folders = std::collections::VecDeque::from([(PathBuf::new(), 1)]);
        let mut files = Vec::new();
        let mut entries_left = MAX_ENTRIES;
        while let Some((folder, depth)) = folders.pop_front() {
            for entry in self.root.join(&folder).read_dir().into_iter().flatten().flatten().take(entries_left)
            {
                entries_left -= 1;
                let path = folder.join(entry.file_name());
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend((depth < MAX_DEPTH && is_plain(&path)).then_some((path, depth + 1)));
                } else if self.locate(&path).is_ok() {
                    files.extend(path.to_str().map(|path| path.replace(std::path::MAIN_SEPARATOR, "/")));
                }
            }
        }
        files.sort_unstable();
        (files, entries_left > 0)
    }

    /// The files within reach that lie directly in `folder`.
    pub fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = self.real_folder(folder).ok().and_then(|real| real.read_dir().ok());
        let paths = entries
            .into_iter()
            .flatten()
            .flatten()
            .take(MAX_ENTRIES)
            .map(|entry| folder.join(entry.file_name()));
        paths.filter(|path| self.locate(path).is_ok()).collect()
    }

    /// Where the regular file at `path` really is.
    pub fn locate(&self, path: &Path) -> Result<PathBuf, Refusal> {
        self.admit(path)?;
        let real = self.root.join(path).canonicalize()?;
        self.admit(real.strip_prefix(&self.root).map_err(|_| Refusal::Outside)?)?;
        if real.is_file() { Ok(real) } else { Err(io::Error::other("it is not a regular file").into()) }
    }

    pub fn read(&self, path: &Path) -> Result<(Decoded, Version), Refusal> {
        let bytes = bytes_of(&self.locate(path)?)?;
        let version = version_of(&bytes);
        Ok((decode(bytes).map_err(Refusal::NotText)?, version))
    }

    /// Replaces the file if it still is `base`. With no `base`, or if the file is gone, it makes a new one.
    pub fn save(&self, path: &Path, text: &str, base: Option<&str>) -> Result<Version, Refusal> {
        if text.len() > Allowance::MAX_FILE_BYTES {
            return Err(Refusal::TooLarge);
        }
        match (self.locate(path), base) {
            (Ok(real), Some(base)) => replace(&real, text, base),
            (Ok(_), None) => Err(Refusal::Exists),
            (Err(Refusal::Io(fault)), _) if fault.kind() == io::ErrorKind::NotFound => {
                let folder = self.real_folder(path.parent().ok_or(Refusal::Outside)?)?;
                let name = path.file_name().ok_or(Refusal::Outside)?;
                // This fails on a symbolic link that leads nowhere, and does not follow it.
                draft_in(&folder, text)?
                    .persist_noclobber(folder.join(name))
                    .map_err(|failure| failure.error)?;
                Ok(version_of(text.as_bytes()))
            }
            (Err(refusal), _) => Err(refusal),
        }
    }

    fn admit(&self, path: &Path) -> Result<(), Refusal> {
        let is_case_file =
            path.extension().is_some_and(|own| CASE_EXTENSIONS.iter().any(|&known| own == known));
        if self.named() == Some(path) {
            Ok(())
        } else if !is_plain(path) {
            Err(Refusal::Outside)
        } else if is_case_file || by_extension(path).is_some() {
            Ok(())
        } else {
            Err(Refusal::OtherKind)
        }
    }

    fn real_folder(&self, folder: &Path) -> Result<PathBuf, Refusal> {
        if !is_plain(folder) {
            return Err(Refusal::Outside);
        }
        let real = self.root.join(folder).canonicalize()?;
        if real.strip_prefix(&self.root).is_ok_and(is_plain) { Ok(real) } else { Err(Refusal::Outside) }
    }
}

/// Whether it is relative, and has neither `..` nor a hidden name.
fn is_plain(path: &Path) -> bool {
    path.components()
        .all(|part| matches!(part, Component::Normal(name) if !name.as_encoded_bytes().starts_with(b".")))
}

fn bytes_of(file: &Path) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    File::open(file)?.take(Allowance::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > Allowance::MAX_FILE_BYTES { Err(Refusal::TooLarge) } else { Ok(bytes) }
}

fn version_of(bytes: &[u8]) -> Version {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{}-{:016x}", bytes.len(), hasher.finish())
}

/// A hidden file that holds `text`, and is deleted unless it is given a name.
fn draft_in(folder: &Path, text: &str) -> io::Result<tempfile::NamedTempFile> {
    let mut draft =
        tempfile::Builder::new().prefix(".mcc").make_in(folder, |draft| File::create_new(draft))?;
    draft.as_file_mut().write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Keeps the file's permissions and its kind of line end.
fn replace(file: &Path, text: &str, base: &str) -> Result<Version, Refusal> {
    let permissions = file.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::from(io::ErrorKind::PermissionDenied).into());
    }
    let has_crlf = bytes_of(file)?.windows(2).any(|pair| pair == b"\r\n");
    let text = if has_crlf { text.replace("\r\n", "\n").replace('\n', "\r\n") } else { text.into() };
    let draft = draft_in(file.parent().unwrap_or(file), &text)?;
    draft.as_file().set_permissions(permissions)?;
    // Writing the draft takes time, so the comparison comes last.
    if version_of(&bytes_of(file)?) != base {
        return Err(Refusal::Changed);
    }
    draft.persist(file).map_err(|failure| failure.error)?;
    Ok(version_of(text.as_bytes()))
}
