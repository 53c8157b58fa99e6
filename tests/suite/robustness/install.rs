//! `cargo install --git URL` takes no package's name only if one package in the repository has binaries.

use crate::support::repository;
use std::path::Path;

#[test]
fn the_repository_has_one_package() {
    // Cargo looks in every folder but hidden ones and `target`.
    let is_searched = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !(entry.file_name() == "target" || entry.file_name().as_encoded_bytes()[0] == b'.')
    };
    let is_ignored = |manifest: &Path| {
        let patterns = std::fs::read_to_string(manifest.with_file_name(".gitignore"));
        patterns.is_ok_and(|patterns| patterns.lines().any(|line| line == "/Cargo.toml"))
    };
    let entries = walkdir::WalkDir::new(repository("")).into_iter().filter_entry(is_searched).flatten();
    let manifests: Vec<_> = entries
        .map(walkdir::DirEntry::into_path)
        .filter(|path| path.ends_with("Cargo.toml") && !is_ignored(path))
        .collect();
    assert_eq!(manifests, [repository("Cargo.toml")]);
}
