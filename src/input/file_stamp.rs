//! Noticing that a file was cut or overwritten while it was read.

use std::fs::File;
use std::io;
use std::time::SystemTime;

use crate::{Error, Result};

/// An open file, with the size and the time of change that it had at first.
pub struct FileStamp {
    file: File,
    first: (u64, SystemTime),
}

fn size_and_time(file: &File) -> io::Result<(u64, SystemTime)> {
    let metadata = file.metadata()?;
    Ok((metadata.len(), metadata.modified()?))
}

impl FileStamp {
    pub fn new(file: &File) -> io::Result<Self> {
        Ok(Self { file: file.try_clone()?, first: size_and_time(file)? })
    }

    pub fn check(&self, name: &str) -> Result<()> {
        if size_and_time(&self.file).map_err(|error| Error::reading(name, error))? == self.first {
            return Ok(());
        }
        Err(Error::input(name, "the file changed while it was read; run again once nothing writes to it"))
    }
}
