//! What the first release promised. These files never change: a later release must pass them as
//! they are.

mod command_lines;
mod library;
