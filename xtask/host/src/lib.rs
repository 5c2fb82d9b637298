//! A small CLAP host for the demo and the tests.
//!
//! ```no_run
//! use bankshot_host::{Instance, Message, Timed};
//!
//! # fn main() -> anyhow::Result<()> {
//! let mut instance = Instance::load("bundles/Bankshot.clap".as_ref(), "bankshot.stereo")?;
//! let mut processor = instance.activate(48_000)?;
//! let note = Timed { sample: 0, message: Message::Midi([0x90, 60, 100]) };
//! let [left, right] = &processor.render(&[note], 48_000, &[512])?[0];
//! # Ok(())
//! # }
//! ```

mod handlers;
mod instance;
mod message;
mod processor;

pub use clack_host::process::ProcessStatus;
pub use instance::{Instance, Parameter, clap_stream, parameter_id};
pub use message::{Message, Notes, Timed};
pub use processor::{Audio, LONGEST_BLOCK, Processor};
