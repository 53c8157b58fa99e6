//! Where the text of a program comes from.

use std::fmt::Debug;
use std::io::{self, Read};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

/// Where a program and its macros are read from. An editor implements it to have its unsaved buffers read.
pub trait Files: Debug + Send + Sync + RefUnwindSafe {
    /// The bytes of the file at `path`.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// Whether there is a file at `path`.
    fn is_file(&self, path: &Path) -> bool;

    /// The files in `folder`, where an empty path is the current folder. They are offered for a misspelt macro.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;
}

/// The file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(std::fs::File::open(path)?))
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        folder.join(".").read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }
}
