//! The command line: one file a subcommand, arguments in and library calls out.

mod console;
mod files;
mod filter;
mod index;
mod inspect;
mod manual;
mod options;
mod pwm;
mod query;
mod repeats;
mod scan;
mod signals;

use std::num::NonZeroU16;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use dnasift::ErrorKind;
use dnasift::internal::Simd;

use console::Console;

/// Find motifs, weight matrices and repeats in DNA
#[derive(Parser)]
#[command(
    version,
    propagate_version = true,
    max_term_width = 110,
    after_help = "Examples:
  dnasift scan -p EcoRI=GAATTC genome.fa
  dnasift scan -f primers.csv -m 2 reads.fq.gz -o hits.csv
  dnasift index genome.fa -o genome.dsi && dnasift query genome.dsi -f guides.fa -m 3
  dnasift repeats tandem genome.fa

Exit status: 0 on success, also with no hits; 1 for bad input or I/O; 2 for bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to work on [default: the cores available]
    #[arg(short = 'j', long, global = true, value_name = "N", help_heading = "General")]
    threads: Option<NonZeroU16>,
    /// Print no messages but errors
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,
    /// Say how the work is done, and why
    #[arg(short, long, global = true, help_heading = "General")]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Scan(scan::Args),
    Index(index::Args),
    Query(query::Args),
    Inspect(inspect::Args),
    #[command(subcommand)]
    Repeats(repeats::Command),
    Pwm(pwm::Args),
    Filter(filter::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// What every subcommand is given besides its arguments.
struct Invocation<'a> {
    /// The subcommand's words, such as `repeats kmers`.
    name: String,
    matches: &'a ArgMatches,
    console: Arc<Console>,
}

/// A mistake in the arguments that the parser can't see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

pub fn main() -> ExitCode {
    signals::report_panics();
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let path: Vec<_> =
        std::iter::successors(matches.subcommand(), |(_, matches)| matches.subcommand()).collect();
    let invocation = Invocation {
        name: path.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" "),
        matches: path.last().map_or(&matches, |(_, matches)| matches),
        console: Arc::new(Console::new(cli.quiet, cli.verbose)),
    };
    let outcome = run(cli, &invocation);
    invocation.console.close();
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let status = match error.downcast_ref().map(dnasift::Error::kind) {
        Some(ErrorKind::Closed) => return ExitCode::SUCCESS,
        Some(ErrorKind::Request) => 2,
        _ if error.is::<Usage>() => 2,
        _ => 1,
    };
    console::say(&format!("error: {error:#}"));
    ExitCode::from(status)
}

fn run(cli: Cli, invocation: &Invocation) -> Result<()> {
    let simd = Simd::from_env()?;
    let available = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = cli.threads.map_or_else(available, |threads| threads.get().into());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().with_context(|| format!("cannot start {threads} threads; ask for fewer with -j"))?;
    invocation.console.detail(&format!("threads: {threads}, instruction set: {}", simd.name()));
    match cli.command {
        Command::Scan(args) => args.run(invocation),
        Command::Index(args) => args.run(invocation),
        Command::Query(args) => args.run(invocation),
        Command::Inspect(args) => args.run(),
        Command::Repeats(command) => command.run(invocation),
        Command::Pwm(args) => args.run(invocation),
        Command::Filter(args) => args.run(invocation),
        Command::Completions(args) => args.run(),
        Command::Man(args) => args.run(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent_and_every_command_has_examples() {
        fn check(command: &clap::Command) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains("Examples:\n  dnasift "), "{}", command.get_name());
            command.get_subcommands().for_each(check);
        }
        Cli::command().debug_assert();
        check(&Cli::command());
    }
}
