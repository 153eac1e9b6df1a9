//! A pipe that a thread of its own opens and writes. One program may read two outputs in turn, as
//! an aligner reads mates, so a full pipe must not keep the other from being written.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use crate::descriptor::PatientFile;

/// Up to 16 MiB wait for the reader.
const PIECE: usize = 64 << 10;
const PIECES: usize = 256;

pub struct BackgroundPipe {
    pieces: Option<SyncSender<Vec<u8>>>,
    thread: Option<JoinHandle<io::Result<()>>>,
}

impl BackgroundPipe {
    pub fn start(open: impl FnOnce() -> io::Result<File> + Send + 'static) -> io::Result<Self> {
        let (sender, pieces) = sync_channel::<Vec<u8>>(PIECES);
        let write = move || {
            let mut pipe = PatientFile(open()?);
            pieces.iter().try_for_each(|piece| pipe.write_all(&piece))
        };
        Ok(Self { pieces: Some(sender), thread: Some(thread::Builder::new().spawn(write)?) })
    }

    /// Lets the thread close the pipe once it has written everything.
    pub fn end(&mut self) {
        self.pieces = None;
    }

    pub fn join(&mut self) -> io::Result<()> {
        self.end();
        let join =
            |thread: JoinHandle<_>| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.thread.take().map_or(Ok(()), join)
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        for piece in bytes.chunks(PIECE) {
            if self.pieces.as_ref().is_none_or(|pieces| pieces.send(piece.to_vec()).is_err()) {
                // The thread has ended, and knows why.
                return self.join();
            }
        }
        Ok(())
    }
}
