//! Reading on a thread of its own.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::thread;

use super::reader::Reader;

/// The same bytes and errors as `decoder` gives. A decoder is the slowest step of a scan and can't
/// be shared, so it must never wait for a worker, nor move between cores with them.
pub fn decode_ahead(decoder: Reader) -> io::Result<Reader> {
    ReadAhead::start(|| Ok(decoder), 512 << 10, 4)
}

/// Opens a pipe and takes up to 16 MiB from it ahead of need, so that its writer is not held up.
pub fn read_pipe_ahead(open: impl FnOnce() -> io::Result<Reader> + Send + 'static) -> io::Result<Reader> {
    ReadAhead::start(open, 32 << 10, 512)
}

/// The thread ends when this is dropped.
struct ReadAhead {
    /// An empty buffer is the end.
    filled: Receiver<io::Result<Vec<u8>>>,
    emptied: Sender<Vec<u8>>,
    current: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl ReadAhead {
    fn start(
        open: impl FnOnce() -> io::Result<Reader> + Send + 'static,
        buffer_size: usize,
        buffers: usize,
    ) -> io::Result<Reader> {
        let (sender, filled) = sync_channel(buffers);
        let (emptied, spare) = channel::<Vec<u8>>();
        let read_all = move || {
            let read = open().and_then(|mut reader| {
                loop {
                    let mut buffer = spare.try_recv().unwrap_or_default();
                    buffer.resize(buffer_size, 0);
                    let count = reader.read(&mut buffer)?;
                    buffer.truncate(count);
                    if sender.send(Ok(buffer)).is_err() || count == 0 {
                        return Ok(());
                    }
                }
            });
            if let Err(error) = read {
                // The send fails only if nobody reads any more.
                let _ = sender.send(Err(error));
            }
        };
        thread::Builder::new().spawn(read_all)?;
        Ok(Box::new(Self { filled, emptied, current: Cursor::default(), has_ended: false }))
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.fill_buf()?.is_empty() && !self.has_ended {
            let next = self.filled.recv().map_err(io::Error::other)??;
            self.has_ended = next.is_empty();
            let used = std::mem::replace(&mut self.current, Cursor::new(next));
            // Once the thread has ended, nobody needs the buffer.
            let _ = self.emptied.send(used.into_inner());
        }
        self.current.read(buffer)
    }
}
