//! The command line: one file a subcommand, arguments in and calls of the public library out.

mod console;
mod digest;
mod files;
mod filter;
mod index;
mod inspect;
mod invocation;
mod manual;
mod options;
mod pcr;
mod program;
mod pwm;
mod query;
mod repeats;
mod scan;
mod signals;

pub use program::main;
