//! What every subcommand is given besides its arguments.

use std::ffi::OsString;
use std::sync::Arc;

use clap::ArgMatches;
use dnasift::Monitor;

use super::console::Console;

pub struct Invocation<'a> {
    /// Describes the whole program's arguments.
    pub program: fn() -> clap::Command,
    /// As they were given, with the program's name first.
    pub arguments: &'a [OsString],
    /// The subcommand's words, such as `repeats kmers`, and its arguments.
    pub name: String,
    pub matches: &'a ArgMatches,
    pub console: Arc<Console>,
    /// Reports to the console.
    pub monitor: Monitor,
}

impl Invocation<'_> {
    pub fn usage(&self) -> String {
        let mut program = (self.program)();
        program.build();
        let command =
            self.name.split(' ').try_fold(&mut program, |command, word| command.find_subcommand_mut(word));
        command.map(|command| command.render_usage().to_string()).unwrap_or_default()
    }

    /// Where on the command line each value of an argument stands.
    pub fn places(&self, argument: &str) -> impl Iterator<Item = usize> {
        self.matches.indices_of(argument).into_iter().flatten()
    }
}

/// A mistake in the arguments that the parser can't see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);
