//! Which records are circles.

#[derive(clap::Args)]
#[command(next_help_heading = "Circles")]
pub struct CircleOptions {
    /// Every record is a circle; a row over the origin ends past the record's length
    #[arg(long)]
    pub circular: bool,
    /// The records with this id are circles; repeatable
    #[arg(long = "circular-id", value_name = "ID")]
    pub circular_ids: Vec<String>,
    /// Records that GenBank or EMBL calls circular are read as linear
    #[arg(long, conflicts_with = "circular")]
    pub linear: bool,
}

/// Gives the options to a builder of any kind.
macro_rules! with_circles {
    ($builder:expr, $options:expr) => {
        $options
            .circular_ids
            .iter()
            .fold($builder.circular($options.circular).linear($options.linear), |builder, id| {
                builder.circular_id(id)
            })
    };
}
pub(crate) use with_circles;
