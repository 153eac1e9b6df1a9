//! The kinds of open output, and how each is written and closed.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::FileTypeExt;

use nix::errno::Errno;

use super::background::BackgroundPipe;
use super::draft::Draft;
use super::output::{Output, Target};
use crate::descriptor::{self, LinkTarget, PatientFile, STDOUT};

pub enum Channel<'a> {
    Draft(File, Draft),
    Direct(PatientFile),
    Background(BackgroundPipe),
    Writer(Box<dyn Write + Send + 'a>),
    /// Its reader has gone away.
    Gone,
}

impl<'a> Channel<'a> {
    /// With `is_alone`, the run has nothing else to write while this output is held up.
    pub fn open(output: Output<'a>, is_alone: bool) -> io::Result<Self> {
        let is_pipe = |kind: fs::FileType| kind.is_fifo() || kind.is_socket();
        let needs_thread = !is_alone && output.metadata().is_some_and(|file| is_pipe(file.file_type()));
        let target = match output.target {
            Target::Writer(writer) => return Ok(Self::Writer(writer)),
            Target::Stdout => LinkTarget::Descriptor(STDOUT),
            Target::Path(path) => descriptor::follow_links(&path)?,
        };
        if let LinkTarget::Path(path) = &target {
            let older = fs::metadata(path).ok();
            if older.as_ref().is_none_or(fs::Metadata::is_file) {
                if older.is_some() {
                    // A rename would replace a file that its owner has made read-only.
                    OpenOptions::new().append(true).open(path)?;
                }
                let (file, draft) = Draft::create(&output.name, path.clone(), older)?;
                return Ok(Self::Draft(file, draft));
            }
        }
        let open = move || match target {
            LinkTarget::Descriptor(number) => descriptor::duplicate(number),
            LinkTarget::Path(path) => OpenOptions::new().append(true).open(path),
        };
        Ok(if needs_thread {
            Self::Background(BackgroundPipe::start(open)?)
        } else {
            Self::Direct(PatientFile(open()?))
        })
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Draft(file, _) => file.write_all(bytes),
            Self::Direct(file) => file.write_all(bytes),
            Self::Background(pipe) => pipe.write_all(bytes),
            Self::Writer(writer) => writer.write_all(bytes),
            Self::Gone => Ok(()),
        }
    }

    /// A network file system or a quota may report a failed write only now.
    pub fn close(self) -> io::Result<Option<Draft>> {
        match self {
            Self::Draft(file, draft) => {
                sync(&file)?;
                close(file)?;
                return Ok(Some(draft));
            }
            Self::Direct(file) => close(file.0)?,
            Self::Background(mut pipe) => pipe.join()?,
            Self::Writer(mut writer) => writer.flush()?,
            Self::Gone => {}
        }
        Ok(None)
    }
}

/// Puts a file on the disk, where its file system can.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_data() {
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}

/// Dropping a file would ignore the error.
fn close(file: File) -> io::Result<()> {
    match nix::unistd::close(file) {
        Ok(()) | Err(Errno::EINTR) => Ok(()),
        Err(number) => Err(number.into()),
    }
}
