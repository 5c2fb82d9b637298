//! The macro interpreter. Each command's byte positions appear where it is carried out.

mod flow;
mod loudness;
mod notes;
mod sample;
mod variables;
mod voices;

use bankshot_formats::bank::{Command, Opcode, Runtime};

use super::input::Input;
use super::playback::Playback;
use super::voice::{Voice, VoiceContext};
use super::{DEFAULT_BPM, SECTIONS, Synth, UNITS_PER_MS};
use crate::channel::Channel;
use crate::part::{Part, Parts};
use crate::sound::Banks;

/// A macro that has not waited by then goes on in the next step.
const COMMANDS_PER_STEP: usize = 32;

/// One command of one voice, about to be carried out.
struct RunningCommand<'a> {
    synth: &'a mut Synth,
    banks: &'a Banks,
    parts: &'a mut [Part],
    slot: usize,
    command: Command,
}

impl Synth {
    /// Runs a macro until it waits or ends. Running off its end ends it.
    pub(super) fn run_macro(&mut self, slot: usize, parts: &mut Parts) {
        let banks = parts.sound.of_part(self.voices[slot].origin.part).banks();
        let parts = &mut parts.all;
        self.voices[slot].resting_strip = None;
        for _ in 0..COMMANDS_PER_STEP {
            let at = self.voices[slot].script.at;
            let commands = banks.pool().macros.get(&at.macro_id);
            let command = commands.and_then(|commands| commands.get(at.index));
            let command = command.copied().unwrap_or_default();
            if searches_voices(command) {
                let Some(searches_left) = self.searches_left.checked_sub(1) else { return };
                self.searches_left = searches_left;
            }
            self.voices[slot].script.at.index += 1;
            if let Some(opcode) = command.opcode() {
                RunningCommand { synth: self, banks, parts, slot, command }.execute(opcode);
            }
            if !self.runnable.contains(slot) {
                return;
            }
        }
    }
}

/// Whether a command may look at every voice. Writing a controller does.
fn searches_voices(command: Command) -> bool {
    use Opcode as Op;
    match command.opcode() {
        Some(Op::PlayMacro | Op::SendKeyOff | Op::SendMessage | Op::Portamento) => true,
        Some(Op::SetKeyGroup | Op::SetVariable | Op::AddValue) => command.flag(1),
        Some(Op::Add | Op::Subtract | Op::Multiply | Op::Divide) => command.flag(1),
        _ => false,
    }
}

impl RunningCommand<'_> {
    fn execute(&mut self, opcode: Opcode) {
        use Opcode as Op;
        match opcode {
            Op::End | Op::Stop => self.synth.free(self.slot),
            Op::SplitKey => self.split_on_key(),
            Op::SplitVelocity => self.split_on_volume(),
            Op::SplitModulation => self.split_on_modulation(),
            Op::SplitRandom => self.split_at_random(),
            Op::Goto => self.go_to(),
            Op::Gosub => self.call(),
            Op::Return => self.return_from_call(),
            Op::WaitTicks => self.wait(self.command.low_bit(5)),
            Op::WaitMs => self.wait(true),
            Op::Loop => self.repeat(),
            Op::IfEqual => self.branch(|a, b| a == b),
            Op::IfLess => self.branch(|a, b| a < b),
            Op::Trap => self.arm_trap(),
            Op::Untrap => self.disarm_trap(),

            Op::PlayMacro => self.start_child(),
            Op::SendKeyOff => self.send_key_off(),
            Op::SetKeyGroup => self.join_key_group(),
            Op::SendMessage => self.send_message(),
            Op::GetMessage => self.take_message(),
            Op::GetHandle => self.store_handle(),
            Op::SetPriority => self.synth.set_priority(self.slot, self.command.byte(1)),
            Op::AddPriority => self.add_priority(),
            Op::SetAge => self.set_age(self.command.word(2).into()),
            Op::AddAge => self.add_age(),
            Op::AgeFromVolume => self.set_age_from_volume(),
            Op::AgeSpeed => self.set_ageing(),

            Op::StartSample => self.start_sample(),
            Op::StopSample => self.synth.playbacks[self.slot].cut(self.synth.now_ms),
            Op::KeyOff => self.release(),
            Op::SelectConverter => self.select_converter(),
            Op::SelectMode => self.select_mode(),
            Op::SetAdsr => self.set_envelope(),
            Op::SetAdsrFromControllers => self.set_envelope_from_controllers(),

            Op::ScaleVolume => self.scale_volume(),
            Op::ScaleVolumeDls => self.scale_volume_dls(),
            Op::Envelope => self.fade(false),
            Op::FadeIn => self.fade(true),
            Op::SetupTremolo => self.set_tremolo(),
            Op::ScaleReverb => self.scale_reverb(),
            Op::Panning => self.move_pan(),
            Op::Spanning => {} // Front and rear are one in stereo.
            Op::PianoPan => self.pan_by_key(),

            Op::SetNote => self.set_note(),
            Op::AddNote => self.add_note(),
            Op::LastNote => self.add_to_previous_note(),
            Op::RandomNote => self.random_note(),
            Op::SetPitch => self.fix_rate(),
            Op::Vibrato => self.set_vibrato(),
            Op::WheelVibratoRange => self.set_wheel_vibrato(),
            Op::PitchSweep1 => self.start_sweep(0),
            Op::PitchSweep2 => self.start_sweep(1),
            Op::SetPitchAdsr => self.start_pitch_envelope(),
            Op::Portamento => self.set_portamento(),
            Op::BendRange => self.set_bend_range(),
            Op::BendAfterKeyOff => self.voice().pitch.bends_after_release = true,
            Op::SetupLfo => self.set_lfo(),

            Op::Add => self.calculate(|b, c| b + c),
            Op::Subtract => self.calculate(|b, c| b - c),
            Op::Multiply => self.calculate(|b, c| b * c),
            Op::Divide => self.calculate(|b, c| b.checked_div(c).unwrap_or(0)),
            Op::AddValue => self.add_value(),
            Op::SetVariable => self.write_operand(1, self.command.signed_word(4).into()),
            Op::SendFlag => self.set_global(),

            Op::SelectVolume => self.select(Input::Volume),
            Op::SelectPan => self.select(Input::Pan),
            Op::SelectBend => self.select(Input::Bend),
            Op::SelectModulation => self.select(Input::Modulation),
            Op::SelectPedal => self.select(Input::Pedal),
            Op::SelectPostA => self.select(Input::PostA),
            Op::SelectSpan => self.select(Input::Span),
            Op::SelectDoppler => self.select(Input::Doppler),
            Op::SelectTremolo => self.select(Input::Tremolo),
            Op::SelectPreA => self.select(Input::PreA),
            Op::SelectPreB => self.select(Input::PreB),
            Op::SelectPostB => self.select(Input::PostB),
            Op::SelectCutoff | Op::SelectFilterSwitch
                if self.synth.game_in(self.slot).runtime == Runtime::Prime1 => {}
            Op::SelectCutoff => self.select(Input::Cutoff),
            Op::SelectFilterSwitch => self.select(Input::FilterSwitch),
            // The console stores these three, but neither it nor its effects ever read them.
            Op::SelectPortamento | Op::SelectAuxAParameter | Op::SelectAuxBParameter => {}
        }
    }

    fn voice(&mut self) -> &mut Voice {
        &mut self.synth.voices[self.slot]
    }

    fn channel_index(&self) -> usize {
        self.synth.voices[self.slot].origin.channel
    }

    fn voice_in_context(&mut self) -> (&mut Voice, &mut Playback, VoiceContext<'_>) {
        self.synth.slot(self.slot, self.parts)
    }

    fn channel(&mut self) -> &mut Channel {
        let number = self.channel_index();
        self.synth.effect_channels.or_of_part_mut(number, self.parts)
    }

    fn set_controller(&mut self, number: u8, value: u8) {
        for change in self.channel().write(number, value) {
            self.synth.follow_change(self.channel_index(), change);
        }
    }

    fn select(&mut self, input: Input) {
        self.synth.voices[self.slot].inputs.select(input, self.command);
    }

    /// The engine's one generator, so every draw changes what later voices get.
    fn draw(&mut self) -> u16 {
        self.synth.random_state = self.synth.random_state.wrapping_mul(2_822_053_219);
        (self.synth.random_state >> 6) as u16
    }

    fn draw_below(&mut self, limit: u16) -> u16 {
        let drawn = self.draw();
        drawn.checked_rem(limit).unwrap_or(drawn)
    }

    /// A count of milliseconds or ticks, in clock units. The console's ticks are a little short.
    fn duration(&self, count: u16, is_ms: bool) -> u64 {
        if is_ms {
            return u64::from(count) * u64::from(UNITS_PER_MS);
        }
        let section = self.synth.voices[self.slot].origin.section;
        let bpm =
            section.map_or(DEFAULT_BPM, |at| self.synth.tempo_bpm[usize::from(at) % SECTIONS]);
        (u64::from(count) << 16) / (u64::from(bpm) * 512 / 10).max(1) * 1000 / 32
    }

    /// The duration that most commands hold in their last three bytes.
    fn own_duration(&self) -> u64 {
        self.duration(self.command.word(6), self.command.low_bit(5))
    }
}
