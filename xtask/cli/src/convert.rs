//! The commands that take a song or a sound somewhere else.

use std::ops::ControlFlow;

use bankshot_library::output::Output;
use bankshot_library::soundfont::Progress;
use bankshot_library::{Result, import, soundfont};

use crate::arguments::{Import, SoundFont};
use crate::console;
use crate::idle::{self, Purpose};
use crate::sounds::Sounds;

pub(crate) fn import(arguments: &Import) -> Result<()> {
    let Import { input, output: path, .. } = arguments;
    let mut sounds = Sounds::new(&arguments.sound, arguments.sound.extras())?;
    let chosen = sounds.for_clip(input)?;
    console::warn(sounds.take_warnings());
    let mut options = arguments.options();
    options.bank_id = options.bank_id.or_else(|| sounds.asset_id_of(&chosen.selection));
    let output = Output::sparing(sounds.files().chain([input]));
    let written = import::import(input, &chosen.selection, &options, path, &output)?;
    console::warn(written.warnings);
    idle::report_for(&arguments.sound, &chosen, Purpose::Song);
    let what = match options.bank_id {
        _ if options.is_bare => "a bare song".to_owned(),
        Some(id) => format!("a CSNG for the bank {id:08X}"),
        None => "a CSNG with the bank ID 0, which --bank-id changes,".to_owned(),
    };
    console::announce(&what, path)
}

pub(crate) fn soundfont(arguments: &SoundFont) -> Result<()> {
    let path = &arguments.output;
    let mut sounds = Sounds::new(&arguments.sound, arguments.sound.extras())?;
    let chosen = sounds.for_playing(None)?;
    console::warn(sounds.take_warnings());
    let bar = console::progress_bar("Converting", 1);
    let show = |progress: Progress<'_>| {
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
        bar.set_message(progress.program.to_owned());
        ControlFlow::Continue(())
    };
    let written =
        soundfont::write(&chosen.selection, path, &Output::sparing(sounds.files()), &show);
    bar.finish_and_clear();
    console::warn(written?.warnings);
    idle::report_for(&arguments.sound, &chosen, Purpose::SoundFont);
    console::announce("a SoundFont", path)
}
