//! The Bankshot VST3 and CLAP instrument.
