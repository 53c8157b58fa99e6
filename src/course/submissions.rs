//! Finds the programs to grade, check or format.

use super::cases::Cases;
use crate::Error;
use crate::source::{Diagnostic, Span};
use crate::targets::language::by_extension;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

#[derive(Default)]
pub struct Submissions {
    pub files: Vec<PathBuf>,
    /// The other files in the folders, which are not taken to be programs.
    pub passed_over: Vec<PathBuf>,
}

/// `paths` with each folder replaced by the files in and below it. With no paths, the programs that the
/// cases name, which lie beside the case file.
pub fn find(
    paths: &[PathBuf],
    cases: &Cases,
    case_file: &Path,
    report: Option<&Path>,
) -> Result<Submissions, Error> {
    let names: BTreeSet<&str> = cases.forms().filter_map(|form| form.file.as_deref()).collect();
    let mut found = Submissions::default();
    if paths.is_empty() {
        found.files.extend(names.iter().map(|name| case_file.with_file_name(name)));
    }
    // The report of an earlier run is not graded, unless its name has the extension of a program.
    let report = report.filter(|report| by_extension(report).is_none());
    let own: Vec<PathBuf> = report.into_iter().chain([case_file]).flat_map(Path::canonicalize).collect();
    for path in paths {
        if !path.is_dir() {
            found.files.push(path.clone());
            continue;
        }
        let mut files = files_below(path)?;
        files.retain(|file| !file.canonicalize().is_ok_and(|file| own.contains(&file)));
        // Where the cases name their programs, the other files are taken to be macros.
        let is_named =
            |file: &PathBuf| names.iter().any(|name| Path::new(name).file_name() == file.file_name());
        let by_name = files.iter().any(is_named);
        for file in files {
            if !by_name || is_named(&file) { &mut found.files } else { &mut found.passed_over }.push(file);
        }
    }
    if found.files.is_empty() {
        Err(Error::usage("there is no program to test", "name files or a folder, or give the cases a `file`"))
    } else {
        Ok(found)
    }
}

/// `paths` with each folder replaced by the files in and below it that end as programs do.
pub fn programs_in(paths: &[PathBuf]) -> Result<Submissions, Error> {
    let mut found = Submissions::default();
    for path in paths {
        for file in if path.is_dir() { files_below(path)? } else { vec![path.clone()] } {
            if file == *path || by_extension(&file).is_some() {
                &mut found.files
            } else {
                &mut found.passed_over
            }
            .push(file);
        }
    }
    if found.files.is_empty() {
        Err(Error::usage("no file there ends as a program does", "name the files themselves"))
    } else {
        Ok(found)
    }
}

/// In order of name, without what is hidden and what an archive from macOS adds.
fn files_below(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_shown = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "__MACOSX")
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown);
    let entries = entries.collect::<Result<Vec<_>, _>>().map_err(|cause| {
        Error::placeless(Diagnostic::error(Span::NONE, format!("cannot list {}: {cause}", folder.display())))
    })?;
    Ok(entries.into_iter().filter(|entry| !entry.file_type().is_dir()).map(DirEntry::into_path).collect())
}
