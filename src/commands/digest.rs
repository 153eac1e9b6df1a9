//! `digest`. Workers find the cuts of each [`batch`], and those become [`fragments`] in order.

mod batch;
mod command;
mod fragments;

pub use command::Digest;
