//! A voice's inputs: each a short list of scaled controllers, LFOs or variables, folded into one
//! 14-bit value. Results are kept until something refreshes them, which some sounds depend on.

use arrayvec::ArrayVec;
use bankshot_formats::bank::Command;
use bankshot_formats::midi::cc;

use super::channel::{CENTRE, Channel, FULL};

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
enum Source {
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
    source: Source,
    combine: Combine,
    /// 65536 is 1.
    scale: i32,
}

/// What sources read.
pub(super) struct Sources<'a> {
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
    values: [u16; INPUTS],
    terms: [ArrayVec<Term, 4>; INPUTS],
}

impl Default for Inputs {
    fn default() -> Self {
        let mut terms: [ArrayVec<Term, 4>; INPUTS] = Default::default();
        for (input, source, combine) in [
            (Input::Volume, Source::Controller(cc::VOLUME), Combine::Set),
            (Input::Volume, Source::Controller(cc::EXPRESSION), Combine::Multiply),
            (Input::Pan, Source::Controller(cc::PAN), Combine::Set),
            (Input::Span, Source::Span, Combine::Set),
            (Input::Bend, Source::Bend, Combine::Set),
            (Input::Modulation, Source::Controller(cc::MODULATION), Combine::Set),
            (Input::Pedal, Source::Controller(cc::PEDAL), Combine::Set),
            (Input::PostA, Source::Controller(cc::SENDS[0]), Combine::Set),
            (Input::PostB, Source::Controller(cc::SENDS[1]), Combine::Set),
            (Input::Doppler, Source::Doppler, Combine::Set),
            (Input::FilterSwitch, Source::Controller(cc::FILTER_SWITCH), Combine::Set),
            (Input::Cutoff, Source::Controller(cc::CUTOFF), Combine::Set),
        ] {
            terms[input as usize].push(Term { source, combine, scale: 1 << 16 });
        }
        let uses_lfo = [false; 2];
        let uses_age = false;
        Self { stale: ALL, selected: 0, uses_lfo, uses_age, values: [0; INPUTS], terms }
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
    pub(super) fn read(&mut self, input: Input, sources: &Sources<'_>) -> u16 {
        if self.is_stale(input) {
            self.evaluate(input, sources);
        }
        self.values[input as usize]
    }

    pub(super) fn is_stale(&self, input: Input) -> bool {
        self.stale & 1 << input as u16 != 0
    }

    pub(super) fn refresh_all(&mut self) {
        self.stale = ALL;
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

    fn evaluate(&mut self, input: Input, sources: &Sources<'_>) {
        let mut result = Value::Unipolar(0);
        for term in &self.terms[input as usize] {
            match term.source {
                Source::Lfo(lfo) => self.uses_lfo[usize::from(lfo)] = true,
                Source::Age => self.uses_age = true,
                _ => {}
            }
            result = result.combined(term.combine, term.value(sources));
        }
        let (Value::Unipolar(value) | Value::Bipolar(value)) = result;
        self.values[input as usize] = value as u16;
        self.stale &= !(1 << input as u16);
    }
}

impl Term {
    fn new(command: Command) -> Self {
        let source = match command.byte(1) {
            index if command.flag(5) => Source::Variable(index % 32),
            number @ 0..128 => Source::Controller(number),
            128 => Source::Bend,
            129 => Source::Pressure,
            130 | 160 => Source::Lfo(0),
            131 | 161 => Source::Lfo(1),
            132 => Source::Span,
            133 => Source::Doppler,
            134 | 162 => Source::Key,
            135 | 163 => Source::Velocity,
            136 | 164 => Source::Age,
            _ => Source::Nothing,
        };
        let combine = [Combine::Set, Combine::Add, Combine::Multiply, Combine::Subtract];
        let combine = combine.get(usize::from(command.byte(4))).copied().unwrap_or(Combine::Ignore);
        let coarse = i32::from(command.signed_word(2)) * 65536 / 100;
        let fine = i32::from(command.signed_byte(6)) * 256 / 100;
        Self { source, combine, scale: if coarse < 0 { coarse - fine } else { coarse + fine } }
    }

    /// A bipolar value comes back centred on 0. The product wraps, as the console's does.
    fn value(&self, sources: &Sources<'_>) -> Value {
        let scaled = |value: i32| value.wrapping_mul(self.scale >> 1) >> 15;
        let unipolar = |value: u16| Value::Unipolar(scaled(value.into()).min(FULL.into()));
        let bipolar = |value: i32| Value::Bipolar(scaled(value).clamp(-8192, 8191));
        let centred = |value: u16| bipolar(i32::from(value) - i32::from(CENTRE));
        let channel = sources.channel;
        match self.source {
            Source::Controller(number @ (cc::MODULATION | cc::PAN)) => {
                centred(channel.read(number))
            }
            Source::Controller(number) => unipolar(channel.read(number)),
            Source::Bend => centred(channel.bend),
            Source::Span => centred(0),
            Source::Lfo(lfo) => bipolar(2 * i32::from(sources.lfos[usize::from(lfo)])),
            Source::Variable(index) => {
                let value = sources.variables[usize::from(index / 16)][usize::from(index % 16)];
                bipolar((value as i16).into())
            }
            Source::Pressure => unipolar(u16::from(channel.pressure) << 7),
            Source::Doppler => unipolar(channel.doppler),
            Source::Key => unipolar(u16::from(sources.key) << 7),
            Source::Velocity => unipolar(u16::from(sources.velocity) << 7),
            Source::Age => unipolar(sources.age_ms.min(FULL.into()) as u16),
            Source::Nothing => unipolar(0),
        }
    }
}

#[derive(Clone, Copy)]
enum Value {
    Unipolar(i32),
    Bipolar(i32),
}

impl Value {
    /// `self` is a result so far, with the middle of a bipolar one at 8192.
    fn combined(self, combine: Combine, term: Self) -> Self {
        use Value::{Bipolar, Unipolar};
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
