//! The command line: one file a subcommand, arguments in and calls of the public library out.
//! The Python package compiles these files too, for its own `dnasift` command.

mod console;
mod digest;
mod files;
mod filter;
mod index;
mod inspect;
mod invocation;
mod manual;
pub mod options;
mod pcr;
pub mod program;
mod pwm;
mod query;
mod repeats;
mod scan;
mod signals;
