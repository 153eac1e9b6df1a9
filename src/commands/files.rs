//! Mistakes in the set of files that a run reads and writes.

use std::fs::Metadata;
use std::os::fd::RawFd;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use crate::descriptor::LinkTarget;
use crate::{Error, Input, Output, Result};

/// What tells one file from another, however it is named.
#[derive(PartialEq)]
enum Identity {
    Existing { device: u64, inode: u64 },
    New(PathBuf),
    Descriptor(RawFd),
}

impl Identity {
    fn of_regular(metadata: Metadata) -> Option<Self> {
        metadata.is_file().then(|| Self::Existing { device: metadata.dev(), inode: metadata.ino() })
    }

    /// A device such as `/dev/null` has none: any number of outputs may go there.
    fn of_output(output: &Output) -> Option<Self> {
        match (output.link_target()?, output.metadata()) {
            (LinkTarget::Descriptor(number), metadata) => {
                metadata.and_then(Self::of_regular).or(Some(Self::Descriptor(number)))
            }
            (LinkTarget::Path(_), Some(metadata)) => Self::of_regular(metadata),
            (LinkTarget::Path(path), None) => {
                let path = std::path::absolute(path).ok()?;
                Some(Self::New(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
            }
        }
    }
}

/// Refuses to read standard input twice, to write a file that is read, or to write one file twice.
///
/// Every command checks its own inputs and outputs. Call this first if the run reads other files
/// too, such as pattern files.
pub fn check_files(inputs: &[Input], outputs: &[&Output]) -> Result<()> {
    if inputs.iter().filter(|input| input.is_stdin()).count() > 1 {
        return Err(Error::request("standard input can be read only once; name a FILE for the others"));
    }
    let read: Vec<_> = inputs.iter().filter_map(|input| Identity::of_regular(input.metadata()?)).collect();
    let mut written = Vec::new();
    for output in outputs {
        let Some(file) = Identity::of_output(output) else { continue };
        let mistake = if read.contains(&file) {
            "is both an input and an output; write to another file"
        } else if written.contains(&file) {
            "is named for two outputs; give each a file of its own"
        } else {
            written.push(file);
            continue;
        };
        return Err(
            Error::request(format_args!("{} {mistake}", output.name())).with_place(output.name(), None)
        );
    }
    Ok(())
}
