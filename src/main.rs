//! The `dnasift` program.

mod cli;

#[global_allocator]
static ALLOCATOR: dnasift::process::GuardedAllocator = dnasift::process::GuardedAllocator;

fn main() -> std::process::ExitCode {
    cli::program::main(&std::env::args_os().collect::<Vec<_>>()).into()
}
