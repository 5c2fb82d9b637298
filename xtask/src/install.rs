//! Puts the bundles where hosts look for them.

use std::env::consts::OS;

use anyhow::{Context, Result};

use crate::bundle::Bundles;

impl Bundles {
    /// Copies the bundles to the user's own plugin folders, which need no special rights.
    pub(crate) fn install(&self) -> Result<Self> {
        let home = if OS == "windows" { dirs::data_local_dir() } else { dirs::home_dir() };
        let home = home.context("cannot find your home folder")?;
        let [vst3, clap] = user_folders(OS).map(|folder| home.join(folder));
        self.copy_to(&vst3, &clap)
    }
}

/// The VST3 and the CLAP folder, from the home folder or, on Windows, from local application data.
fn user_folders(system: &str) -> [&'static str; 2] {
    match system {
        "windows" => [r"Programs\Common\VST3", r"Programs\Common\CLAP"],
        "macos" => ["Library/Audio/Plug-Ins/VST3", "Library/Audio/Plug-Ins/CLAP"],
        _ => [".vst3", ".clap"],
    }
}
