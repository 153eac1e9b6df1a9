//! The program's arguments, its threads and its exit status.

use std::ffi::OsString;
use std::num::NonZeroU16;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use dnasift::{ErrorKind, Monitor};

use super::console::{self, Console};
use super::invocation::{Invocation, Usage};
use super::{digest, filter, index, inspect, manual, pcr, pwm, query, repeats, scan, signals};

/// Find motifs, PCR products, restriction fragments, weight matrices and repeats in DNA
#[derive(Parser)]
#[command(
    name = "dnasift",
    bin_name = "dnasift",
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
    /// Threads to work on, up to the cores available [default: those, or $SLURM_CPUS_PER_TASK]
    #[arg(short = 'j', long, global = true, value_name = "N", help_heading = "General")]
    threads: Option<NonZeroU16>,
    /// Print no messages but errors
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,
    /// Say how the work is done, and why
    #[arg(short, long, global = true, help_heading = "General")]
    verbose: bool,
    /// Make a warning an error: exit 1, and no output file appears
    #[arg(long, global = true, help_heading = "General")]
    strict: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Find motifs in sequence files, streaming
    Scan(scan::ScanArgs),
    /// List what primer pairs amplify, in sequences or one index
    Pcr(pcr::PcrArgs),
    /// List the fragments that restriction enzymes cut sequences into; methylation is not considered
    Digest(digest::DigestArgs),
    /// Find position weight matrices
    Pwm(pwm::PwmArgs),
    /// Keep the records that hold a motif
    Filter(filter::FilterArgs),
    /// Find repeated DNA: k-mers, maximal pairs, tandem or interspersed repeats; or mask it
    #[command(subcommand)]
    Repeats(repeats::RepeatsCommand),
    /// Build the compressed suffix trie of a reference, for query and repeats maximal
    Index(index::IndexArgs),
    /// Find motifs in an index: the same table as scan gives
    Query(query::QueryArgs),
    /// Say what an index holds
    Inspect(inspect::InspectArgs),
    /// List the built-in restriction enzymes, from REBASE
    Enzymes(digest::EnzymesArgs),
    /// Write the completion script of a shell
    Completions(manual::Completions),
    /// Write the man page
    Man(manual::Man),
}

/// Runs the program, once in a process, and gives its exit status.
pub fn main(arguments: &[OsString]) -> u8 {
    signals::report_crashes();
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (mut words, mut innermost) = (Vec::new(), &matches);
    while let Some((word, inner)) = innermost.subcommand() {
        words.push(word);
        innermost = inner;
    }
    let console = Arc::new(Console::new(cli.quiet, cli.verbose));
    let (for_warnings, for_progress) = (console.clone(), console.clone());
    let monitor = Monitor::new()
        .strict(cli.strict)
        .on_warning(move |warning| for_warnings.warn(warning))
        .on_progress(move |progress| for_progress.show(progress));
    let invocation = Invocation {
        program: Cli::command,
        arguments,
        name: words.join(" "),
        matches: innermost,
        console,
        monitor,
    };
    let outcome = run(cli, &invocation);
    invocation.console.close();
    outcome.map_or_else(|error| report(&error), |()| 0)
}

fn report(error: &anyhow::Error) -> u8 {
    let status = match error.downcast_ref().map(dnasift::Error::kind) {
        Some(ErrorKind::Closed) => return 0,
        Some(ErrorKind::Request) => 2,
        _ if error.is::<Usage>() => 2,
        _ => 1,
    };
    // The library's messages already say what their sources do.
    let last = error.chain().position(|cause| cause.is::<dnasift::Error>()).unwrap_or(usize::MAX - 1);
    let causes: Vec<String> = error.chain().take(last + 1).map(ToString::to_string).collect();
    console::say(&format!("error: {}", causes.join(": ")));
    status
}

/// Threads beyond the cores would only take turns on them, and each has buffers of its own.
pub fn threads(asked: Option<NonZeroU16>) -> usize {
    let granted = || std::env::var("SLURM_CPUS_PER_TASK").ok()?.trim().parse().ok();
    let cores = std::thread::available_parallelism().ok().map(usize::from);
    let wanted = asked.or_else(granted).map(|threads| usize::from(threads.get()));
    cores.into_iter().chain(wanted).min().unwrap_or(1)
}

fn run(cli: Cli, invocation: &Invocation) -> Result<()> {
    let instruction_set = dnasift::process::instruction_set()?;
    let threads = threads(cli.threads);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().with_context(|| format!("cannot start {threads} threads; ask for fewer with -j"))?;
    invocation.console.detail(&format!("threads: {threads}, instruction set: {instruction_set}"));
    match cli.command {
        Command::Scan(args) => args.run(invocation),
        Command::Pcr(args) => args.run(invocation),
        Command::Digest(args) => args.run(invocation),
        Command::Enzymes(args) => args.run(invocation),
        Command::Index(args) => args.run(invocation),
        Command::Query(args) => args.run(invocation),
        Command::Inspect(args) => args.run(),
        Command::Repeats(command) => command.run(invocation),
        Command::Pwm(args) => args.run(invocation),
        Command::Filter(args) => args.run(invocation),
        Command::Completions(args) => args.run(invocation),
        Command::Man(args) => args.run(invocation),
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
