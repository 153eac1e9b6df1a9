//! Decoding on a thread of its own. A decoder is the slowest step and can't be shared, so it must
//! never wait for a worker, nor move between cores with them.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::thread;

use super::decompress::Reader;

const BUFFER: usize = 512 << 10;
const BUFFERS_AHEAD: usize = 4;

struct Ahead {
    /// An empty buffer is the end.
    filled: Receiver<io::Result<Vec<u8>>>,
    emptied: Sender<Vec<u8>>,
    current: Cursor<Vec<u8>>,
    ended: bool,
}

/// The same bytes and errors as `reader` gives. The thread ends when the result is dropped.
pub fn read_ahead(mut reader: Reader) -> io::Result<Reader> {
    if rayon::current_num_threads() == 1 {
        return Ok(reader);
    }
    let ((sender, filled), (emptied, spare)) = (sync_channel(BUFFERS_AHEAD), channel::<Vec<u8>>());
    let decode = move || {
        loop {
            let mut buffer = spare.try_recv().unwrap_or_default();
            buffer.resize(BUFFER, 0);
            let outcome = reader.read(&mut buffer).map(|count| buffer.truncate(count));
            let is_last = outcome.is_err() || buffer.is_empty();
            if sender.send(outcome.map(|()| buffer)).is_err() || is_last {
                return;
            }
        }
    };
    thread::Builder::new().spawn(decode)?;
    Ok(Box::new(Ahead { filled, emptied, current: Cursor::default(), ended: false }))
}

impl Read for Ahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.fill_buf()?.is_empty() && !self.ended {
            let next = self.filled.recv().map_err(io::Error::other)??;
            self.ended = next.is_empty();
            // Once the thread has ended, nobody needs the buffer.
            let _ = self.emptied.send(std::mem::replace(&mut self.current, Cursor::new(next)).into_inner());
        }
        self.current.read(buffer)
    }
}
