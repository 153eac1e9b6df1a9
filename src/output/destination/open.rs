//! The open outputs of a run.

use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::fs::FileExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, JoinHandle};

use super::bgzf::BgzfEncoder;
use super::channel::{self, Channel};
use super::draft::Draft;
use super::output::Output;
use crate::descriptor::PatientFile;
use crate::{Error, Result, pipeline};

const BUFFER: usize = 64 << 10;

pub struct Destination<'a> {
    name: String,
    channel: Channel<'a>,
    /// Dropped unwritten if the run fails, so that an early error leaves no lone header.
    buffer: Vec<u8>,
    encoder: Option<BgzfEncoder>,
    syncing: Option<JoinHandle<io::Result<()>>>,
    /// The outputs of the run that still have a reader.
    wanted: Arc<AtomicUsize>,
}

impl<'a> Destination<'a> {
    /// Opens every output of a run, so that one that can't be written is reported before work
    /// starts. The first `streamed` are written as the run goes, and the rest at its end.
    pub fn open_all(outputs: Vec<Output<'a>>, streamed: usize) -> Result<Vec<Self>> {
        let count = outputs.len();
        let wanted = Arc::new(AtomicUsize::new(count));
        let open = |output: Output<'a>| {
            if let ending @ ("bz2" | "xz" | "zst" | "zip") = &output.ending()[..] {
                let name = output.name();
                return Err(Error::request(format_args!(
                    "{name}: dnasift does not write .{ending}; use .gz, or pipe the output"
                )));
            }
            let encoder = output.asks_for_bgzf().then(BgzfEncoder::new);
            // Opening a named pipe waits for its reader, who may be waiting for another output.
            let is_alone = count == 1 || (streamed == 1 && output.as_path().is_none());
            Ok(Self { encoder, wanted: wanted.clone(), ..Self::open(output, is_alone)? })
        };
        outputs.into_iter().map(open).collect()
    }

    /// The one output of a run, whose name has no bearing on its content.
    pub fn uncompressed(output: Output<'a>) -> Result<Self> {
        Self::open(output, true)
    }

    /// An unnamed file in the temporary folder, and a handle to read it by.
    pub fn temporary() -> Result<(Self, File)> {
        let reader = tempfile::tempfile().map_err(Error::scratch)?;
        let writer = PatientFile(reader.try_clone().map_err(Error::scratch)?);
        let name = format!("a temporary file in {}", std::env::temp_dir().display());
        Ok((Self::new(name, Channel::Direct(writer)), reader))
    }

    fn open(output: Output<'a>, is_alone: bool) -> Result<Self> {
        let name = output.name().to_owned();
        let channel = Channel::open(output, is_alone).map_err(|error| Error::writing(&name, error))?;
        Ok(Self::new(name, channel))
    }

    fn new(name: String, channel: Channel<'a>) -> Self {
        Self { name, channel, buffer: Vec::new(), encoder: None, syncing: None, wanted: Arc::new(1.into()) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Compresses the output whatever its name. Nothing has been written yet.
    pub fn compress(&mut self) {
        self.encoder.get_or_insert_with(BgzfEncoder::new);
    }

    /// Once the output's reader has gone away this does nothing, and fails only if the run has no
    /// other output to finish.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.encoder {
            Some(encoder) => encoder.write(bytes, &mut |blocks| self.channel.write_all(blocks)),
            None if self.buffer.len() + bytes.len() <= BUFFER => {
                self.buffer.extend_from_slice(bytes);
                return Ok(());
            }
            None => self.write_buffer().and_then(|()| self.channel.write_all(bytes)),
        };
        self.judge(written)
    }

    fn write_buffer(&mut self) -> io::Result<()> {
        self.channel.write_all(self.buffer.drain(..).as_slice())
    }

    fn judge(&mut self, outcome: io::Result<()>) -> Result<()> {
        let Err(error) = outcome else { return Ok(()) };
        if error.kind() == io::ErrorKind::BrokenPipe {
            (self.channel, self.encoder) = (Channel::Gone, None);
            if self.wanted.fetch_sub(1, Ordering::Relaxed) > 1 {
                return Ok(());
            }
        }
        Err(Error::writing(&self.name, error))
    }

    fn flush(&mut self) -> Result<()> {
        let flushed = match self.encoder.take() {
            Some(encoder) => encoder.finish(&mut |blocks| self.channel.write_all(blocks)),
            None => self.write_buffer(),
        };
        let join =
            |thread: JoinHandle<_>| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let synced = self.syncing.take().map_or(Ok(()), join);
        self.judge(flushed.and(synced))
    }

    /// Takes room for bytes that are sure to be written next. Fresh pages of a file are slow to get,
    /// so a writer with a core to spare saves that time, and learns early of a full disk.
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.flush()?;
        let Channel::Draft(file, _) = &mut self.channel else { return Ok(()) };
        let zeros = vec![0; 2 << 20];
        let reserved = file.stream_position().and_then(|start| {
            pipeline::pieces(0..bytes, zeros.len())
                .try_for_each(|piece| file.write_all_at(&zeros[..piece.len()], start + piece.start as u64))
        });
        self.judge(reserved)
    }

    /// Starts putting what was written on the disk, so that less is left for the end.
    pub fn start_sync(&mut self) -> Result<()> {
        self.flush()?;
        let Channel::Draft(file, _) = &self.channel else { return Ok(()) };
        let started =
            file.try_clone().and_then(|file| thread::Builder::new().spawn(move || channel::sync(&file)));
        self.syncing = Some(started.map_err(|error| Error::writing(&self.name, error))?);
        Ok(())
    }

    /// Ends the outputs of a run. No file gets its name until all are written and closed.
    pub fn finish_all(mut all: Vec<Self>) -> Result<()> {
        for destination in &mut all {
            destination.flush()?;
            if let Channel::Background(pipe) = &mut destination.channel {
                pipe.end();
            }
        }
        let mut drafts = Vec::new();
        for mut destination in all {
            let closed = std::mem::replace(&mut destination.channel, Channel::Gone).close();
            destination.judge(closed.map(|draft| drafts.extend(draft)))?;
        }
        Draft::publish_all(&drafts)
    }
}
