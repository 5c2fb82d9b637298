//! Telling silent effects from audible ones. A third of Metroid Prime's are silent.

use std::collections::BTreeSet;
use std::sync::Arc;

use bankshot_formats::bank::{Effect, Opcode, Pool};

use super::Rack;
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_SAMPLES, STEP_SAMPLES};
use crate::engine::{Engine, Note};
use crate::mixer::Outputs;
use crate::settings::Settings;
use crate::sound::{Banks, Sound};

/// An effect is tried with its key down for this long, and for as long again with the key up.
const HELD_MS: usize = 3000;
/// Once one call has run this long, the remaining effects pass untried.
const MOST_MS: usize = 2_000_000;

/// Tries effects on a rack of its own. Not for the audio thread.
pub struct EffectProbe {
    rack: Rack,
    ms_left: usize,
}

impl Default for EffectProbe {
    fn default() -> Self {
        let settings = Settings { aux: Default::default(), ..Settings::default() };
        let rack = Rack::new(CONSOLE_RATE_HZ, Outputs::Stereo, Arc::default(), &settings);
        Self { rack, ms_left: 0 }
    }
}

impl EffectProbe {
    /// The IDs of the effects that end without having started a sample above volume 0.
    pub fn silent_effects(&mut self, banks: &Arc<Banks>) -> BTreeSet<u16> {
        self.rack.parts.sound = Arc::new(Sound::new(Arc::clone(banks), None, None));
        self.rack.reset();
        self.ms_left = MOST_MS;
        let is_silent = |it: &&Effect| self.is_silent(it) && !varies(banks.pool(), it);
        banks.effects().iter().filter(is_silent).map(|effect| effect.id).collect()
    }

    fn is_silent(&mut self, effect: &Effect) -> bool {
        let note = Note { velocity: 127, ..Note::default() };
        self.rack.engines.musyx.play_effect(note, effect, false, &self.rack.parts);
        let mut verdict = self.listen();
        if verdict.is_none() {
            self.rack.engines.musyx.note_off(note.id, None, &self.rack.parts);
            verdict = self.listen();
        }
        self.rack.engines.musyx.silence_where(&|_, _| true);
        self.rack.render(FRAME_SAMPLES, |_, _, _| ());
        verdict.unwrap_or(false)
    }

    /// Whether every voice ended unheard, or `None` if some still run.
    fn listen(&mut self) -> Option<bool> {
        for _ in 0..HELD_MS {
            self.ms_left = self.ms_left.checked_sub(1)?;
            self.rack.render(STEP_SAMPLES, |_, _, _| ());
            if self.rack.engines.musyx.has_audible_voice() {
                return Some(false);
            }
            if !self.rack.engines.musyx.has_notes() {
                return Some(true);
            }
        }
        None
    }
}

/// Whether chance, a variable or the player could lead the effect to a sample another time.
fn varies(pool: &Pool, effect: &Effect) -> bool {
    use Opcode as Op;
    let branches =
        [Op::SplitRandom, Op::SplitVelocity, Op::SplitModulation, Op::IfEqual, Op::IfLess];
    let started = pool.started_by(effect.page.object, effect.key & 127);
    let commands = pool.commands_reached(started.iter().map(|it| it.macro_id));
    let opcodes: Vec<Opcode> = commands.filter_map(|command| command.opcode()).collect();
    effect.page.voice_limit > 0
        && opcodes.contains(&Op::StartSample)
        && opcodes.iter().any(|opcode| branches.contains(opcode))
}
