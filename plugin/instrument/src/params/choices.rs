//! The engine's choices, with the IDs that are saved and the names that hosts show.

use bankshot_engine::{AuxEffect, Quality, Source, VoiceMode};
use nice_plug::prelude::Enum;

/// The engine knows nothing of nice-plug, so each of its enums needs a twin here.
macro_rules! choice {
    ($choice:ident for $engine:ident { $($variant:ident: $id:tt, $name:tt;)+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
        pub(crate) enum $choice {
            $(#[id = $id] #[name = $name] $variant,)+
        }

        impl From<$engine> for $choice {
            fn from(value: $engine) -> Self {
                match value {
                    $($engine::$variant => Self::$variant,)+
                }
            }
        }

        impl From<$choice> for $engine {
            fn from(value: $choice) -> Self {
                match value {
                    $($choice::$variant => Self::$variant,)+
                }
            }
        }
    };
}

choice!(QualityChoice for Quality {
    Console: "console", "Console";
    Clean: "clean", "Clean";
});

choice!(SourceChoice for Source {
    Program: "program", "Program";
    Kit: "kit", "Effect kit";
    Effect: "effect", "One effect";
    Wave: "wave", "SCC wave";
});

choice!(VoiceModeChoice for VoiceMode {
    Poly: "poly", "Poly";
    Mono: "mono", "Mono";
    Legato: "legato", "Legato";
});

choice!(AuxEffectChoice for AuxEffect {
    Off: "off", "Off";
    Reverb: "reverb", "Reverb";
    HiReverb: "hi_reverb", "Hi reverb";
    Chorus: "chorus", "Chorus";
    Delay: "delay", "Delay";
});
