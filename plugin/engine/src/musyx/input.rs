//! A voice's inputs: each a short list of scaled controllers, LFOs or variables, folded into one
//! 14-bit value. Results are kept until something refreshes them, which some sounds depend on.

use arrayvec::ArrayVec;
use bankshot_formats::bank::Command;
use bankshot_formats::midi::cc;

use crate::channel::{CENTRE, Channel, FULL};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Volume,
    Pan,
    Span,
    Bend,
    Modulation,
    Pedal,
    PostA,
    PostB,
    PreA,
    PreB,
    Tremolo,
    Doppler,
    FilterSwitch,
    Cutoff,
}

const INPUTS: usize = Input::Cutoff as usize + 1;
const ALL: u16 = (1 << INPUTS) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InputSource {
    Controller(u8),
    Bend,
    Pressure,
    Lfo(u8),
    /// Only a game can set this controller, so it stays at 0.
    Span,
    Doppler,
    Key,
    Velocity,
    Age,
    Variable(u8),
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Combine {
    Set,
    Add,
    Multiply,
    Subtract,
    Ignore,
}

#[derive(Clone, Copy, Debug)]
struct Term {
    source: InputSource,
    combine: Combine,
    /// 65536 is 1.
    scale: i32,
}

/// What sources read.
pub(super) struct InputSources<'a> {
    pub(super) channel: &'a Channel,
    pub(super) lfos: [i16; 2],
    pub(super) variables: [&'a [i32; 16]; 2],
    pub(super) key: u8,
    pub(super) velocity: u8,
    pub(super) age_ms: u64,
}

#[derive(Clone, Debug)]
#[repr(C)] // What every frame reads comes first.
pub(super) struct Inputs {
    /// These two hold one bit for each input.
    stale: u16,
    selected: u16,
    uses_lfo: [bool; 2],
    uses_age: bool,
    /// Whether any input has gone stale since the gains were last worked out.
    pub(super) are_new_to_gain: bool,
    values: [u16; INPUTS],
    terms: [ArrayVec<Term, 4>; INPUTS],
}

impl Default for Inputs {
    fn default() -> Self {
        let mut terms: [ArrayVec<Term, 4>; INPUTS] = Default::default();
        for (input, source, combine) in [
            (Input::Volume, InputSource::Controller(cc::VOLUME), Combine::Set),
            (Input::Volume, InputSource::Controller(cc::EXPRESSION), Combine::Multiply),
            (Input::Pan, InputSource::Controller(cc::PAN), Combine::Set),
            (Input::Span, InputSource::Span, Combine::Set),
            (Input::Bend, InputSource::Bend, Combine::Set),
            (Input::Modulation, InputSource::Controller(cc::MODULATION), Combine::Set),
            (Input::Pedal, InputSource::Controller(cc::PEDAL), Combine::Set),
            (Input::PostA, InputSource::Controller(cc::SENDS[0]), Combine::Set),
            (Input::PostB, InputSource::Controller(cc::SENDS[1]), Combine::Set),
            (Input::Doppler, InputSource::Doppler, Combine::Set),
            (Input::FilterSwitch, InputSource::Controller(cc::FILTER_SWITCH), Combine::Set),
            (Input::Cutoff, InputSource::Controller(cc::CUTOFF), Combine::Set),
        ] {
            terms[input as usize].push(Term { source, combine, scale: 1 << 16 });
        }
        let uses_lfo = [false; 2];
        let uses_age = false;
        Self {
            stale: ALL,
            selected: 0,
            uses_lfo,
            uses_age,
            are_new_to_gain: true,
            values: [0; INPUTS],
            terms,
        }
    }
}

impl Inputs {
    /// Runs a SELECT command. The first for an input always discards the default.
    pub(super) fn select(&mut self, input: Input, command: Command) {
        let mut term = Term::new(command);
        let bit = 1 << input as u16;
        if self.selected & bit == 0 {
            term.combine = Combine::Set;
        }
        let terms = &mut self.terms[input as usize];
        if term.combine == Combine::Set {
            terms.clear();
        }
        // A fifth source is dropped.
        _ = terms.try_push(term);
        self.selected |= bit;
        self.stale |= bit;
    }

    #[inline]
    pub(super) fn read(&mut self, input: Input, sources: &InputSources<'_>) -> u16 {
        if self.is_stale(input) {
            self.evaluate(input, sources);
        }
        self.values[input as usize]
    }

    fn is_stale(&self, input: Input) -> bool {
        self.stale & 1 << input as u16 != 0
    }

    pub(super) fn refresh_all(&mut self) {
        self.stale = ALL;
        self.are_new_to_gain = true;
    }

    pub(super) fn after_lfo_change(&mut self, lfo: usize) {
        if std::mem::take(&mut self.uses_lfo[lfo]) {
            self.refresh_all();
        }
    }

    pub(super) fn after_update(&mut self) {
        if std::mem::take(&mut self.uses_age) {
            self.refresh_all();
        }
    }

    fn evaluate(&mut self, input: Input, sources: &InputSources<'_>) {
        let mut result = InputValue::Unipolar(0);
        for term in &self.terms[input as usize] {
            match term.source {
                InputSource::Lfo(lfo) => self.uses_lfo[usize::from(lfo)] = true,
                InputSource::Age => self.uses_age = true,
                _ => {}
            }
            result = result.combined(term.combine, term.value(sources));
        }
        let (InputValue::Unipolar(value) | InputValue::Bipolar(value)) = result;
        self.values[input as usize] = value as u16;
        self.stale &= !(1 << input as u16);
    }
}

impl Term {
    fn new(command: Command) -> Self {
        let source = match command.byte(1) {
            index if command.flag(5) => InputSource::Variable(index % 32),
            number @ 0..128 => InputSource::Controller(number),
            128 => InputSource::Bend,
            129 => InputSource::Pressure,
            130 | 160 => InputSource::Lfo(0),
            131 | 161 => InputSource::Lfo(1),
            132 => InputSource::Span,
            133 => InputSource::Doppler,
            134 | 162 => InputSource::Key,
            135 | 163 => InputSource::Velocity,
            136 | 164 => InputSource::Age,
            _ => InputSource::Nothing,
        };
        let combine = [Combine::Set, Combine::Add, Combine::Multiply, Combine::Subtract];
        let combine = combine.get(usize::from(command.byte(4))).copied().unwrap_or(Combine::Ignore);
        let coarse = i32::from(command.signed_word(2)) * 65536 / 100;
        let fine = i32::from(command.signed_byte(6)) * 256 / 100;
        Self { source, combine, scale: if coarse < 0 { coarse - fine } else { coarse + fine } }
    }

    /// A bipolar value comes back centred on 0. The product wraps, as the console's does.
    fn value(&self, sources: &InputSources<'_>) -> InputValue {
        let scaled = |value: i32| value.wrapping_mul(self.scale >> 1) >> 15;
        let unipolar = |value: u16| InputValue::Unipolar(scaled(value.into()).min(FULL.into()));
        let bipolar = |value: i32| InputValue::Bipolar(scaled(value).clamp(-8192, 8191));
        let centred = |value: u16| bipolar(i32::from(value) - i32::from(CENTRE));
        let channel = sources.channel;
        match self.source {
            InputSource::Controller(number @ (cc::MODULATION | cc::PAN)) => {
                centred(channel.read(number))
            }
            InputSource::Controller(number) => unipolar(channel.read(number)),
            InputSource::Bend => centred(channel.bend),
            InputSource::Span => centred(0),
            InputSource::Lfo(lfo) => bipolar(2 * i32::from(sources.lfos[usize::from(lfo)])),
            InputSource::Variable(index) => {
                let value = sources.variables[usize::from(index / 16)][usize::from(index % 16)];
                bipolar((value as i16).into())
            }
            InputSource::Pressure => unipolar(u16::from(channel.pressure) << 7),
            InputSource::Doppler => unipolar(channel.doppler),
            InputSource::Key => unipolar(u16::from(sources.key) << 7),
            InputSource::Velocity => unipolar(u16::from(sources.velocity) << 7),
            InputSource::Age => unipolar(sources.age_ms.min(FULL.into()) as u16),
            InputSource::Nothing => unipolar(0),
        }
    }
}

#[derive(Clone, Copy)]
enum InputValue {
    Unipolar(i32),
    Bipolar(i32),
}

impl InputValue {
    /// `self` is a result so far, with the middle of a bipolar one at 8192.
    fn combined(self, combine: Combine, term: Self) -> Self {
        use InputValue::{Bipolar, Unipolar};
        let centre = i32::from(CENTRE);
        let full = i32::from(FULL);
        let limited = |value: i32| value.clamp(0, full);
        // The console compares some results as unsigned, so a negative one becomes the top.
        let unsigned = |value: i32| if value < 0 { full } else { value.min(full) };
        let (Unipolar(x) | Bipolar(x)) = term;
        match (combine, self, term) {
            (Combine::Ignore, ..) => self,
            (Combine::Set, _, Unipolar(_)) => Unipolar(x),
            (Combine::Set, _, Bipolar(_)) => Bipolar(centre + x),
            (Combine::Add, Unipolar(a), Unipolar(_)) => Unipolar(unsigned(a + x)),
            (Combine::Add, Unipolar(a), Bipolar(_)) => Unipolar(limited(a + x)),
            (Combine::Add, Bipolar(a), _) => Bipolar(limited(a + x)),
            (Combine::Subtract, Unipolar(a), _) => Unipolar(limited(a - x)),
            (Combine::Subtract, Bipolar(a), _) => Bipolar(limited(a - x)),
            (Combine::Multiply, Bipolar(a), Bipolar(_)) => {
                Bipolar(limited(centre + ((a - centre).wrapping_mul(x) >> 13)))
            }
            (Combine::Multiply, Bipolar(a), Unipolar(_)) => {
                Bipolar(limited(centre + ((a - centre).wrapping_mul(x) >> 14)))
            }
            (Combine::Multiply, Unipolar(a), Bipolar(_)) => {
                let product = a.wrapping_mul(x);
                Bipolar(if product < 0 { full } else { limited(centre + (product >> 13)) })
            }
            (Combine::Multiply, Unipolar(a), Unipolar(_)) => {
                Unipolar(unsigned(a.wrapping_mul(x) >> 14))
            }
        }
    }
}
