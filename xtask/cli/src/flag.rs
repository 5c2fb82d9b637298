//! The flags that a warning can name.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flag {
    Song,
    Loops,
    TickRate,
    Clock,
    Bank,
    BankName,
    Group,
    Setup,
    Quality,
    Voices,
    Volume,
    Dry,
    ChipLimits,
    OneShot,
    SkipSilent,
    Tuning,
    KeyboardMap,
    N64Mixer,
    N64Rate,
    N64Effect,
    SmallPresets,
    SoundFont,
    Macros,
    Samples,
}

impl Flag {
    fn name(self) -> &'static str {
        match self {
            Self::Song => "--song",
            Self::Loops => "--loops",
            Self::TickRate => "--tick-rate",
            Self::Clock => "--clock",
            Self::Bank => "--bank",
            Self::BankName => "--bank-name",
            Self::Group => "--group",
            Self::Setup => "--setup",
            Self::Quality => "--quality",
            Self::Voices => "--voices",
            Self::Volume => "--volume",
            Self::Dry => "--dry",
            Self::ChipLimits => "--chip-limits",
            Self::OneShot => "--one-shot",
            Self::SkipSilent => "--skip-silent",
            Self::Tuning => "--tuning",
            Self::KeyboardMap => "--keyboard-map",
            Self::N64Mixer => "--n64-mixer",
            Self::N64Rate => "--n64-rate",
            Self::N64Effect => "--n64-effect",
            Self::SmallPresets => "--small-presets",
            Self::SoundFont => "--soundfont",
            Self::Macros => "--macros",
            Self::Samples => "--samples",
        }
    }

    pub(crate) fn warning(self, reason: &str) -> String {
        format!("{} has no effect: {reason}", self.name())
    }
}
