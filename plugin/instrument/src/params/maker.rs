//! The kinds of parameter.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_engine::{PARTS, SILENT_DB};
use bankshot_formats::midi::key_name;
use nice_plug::prelude::{BoolParam, Enum, EnumParam, FloatParam, FloatRange, IntParam, IntRange};

use super::{Rule, UNSET, text};

pub(super) const LONGEST_ENVELOPE_MS: f32 = 20_000.0;
const LOUDEST_DB: f32 = 12.0;

#[derive(Default)]
pub(super) struct Maker {
    pub(super) have_moved: Arc<AtomicBool>,
    /// One for each parameter made so far.
    pub(super) rules: Vec<Rule>,
}

impl Maker {
    fn note_move<T>(
        &self,
        also: impl Fn(T) + Send + Sync + 'static,
    ) -> Arc<dyn Fn(T) + Send + Sync> {
        let have_moved = Arc::clone(&self.have_moved);
        Arc::new(move |value| {
            also(value);
            have_moved.store(true, Ordering::Release);
        })
    }

    /// A `skew` below 1 gives more of the travel to the low values.
    fn float(
        &mut self,
        name: &str,
        default: f32,
        range: RangeInclusive<f32>,
        skew: f32,
    ) -> FloatParam {
        let travel = FloatRange::Skewed { min: *range.start(), max: *range.end(), factor: skew };
        self.rules.push(Rule::Float { default, range });
        FloatParam::new(name, default, travel).with_callback(self.note_move(|_| ()))
    }

    pub(super) fn level(&mut self, name: &str, default_db: f32) -> FloatParam {
        self.float(name, default_db, SILENT_DB..=LOUDEST_DB, 1.0)
            .with_step_size(0.01)
            .with_unit(" dB")
            .with_value_to_string(Arc::new(text::level))
            .with_string_to_value(Arc::new(text::parse_level))
    }

    pub(super) fn pan(&mut self, name: &str, default: f32) -> FloatParam {
        self.float(name, default, -1.0..=1.0, 1.0)
            .with_step_size(0.01)
            .with_value_to_string(Arc::new(text::pan))
            .with_string_to_value(Arc::new(text::parse_pan))
    }

    /// From 0 to 1, shown in percent.
    pub(super) fn share(&mut self, name: &str, default: f32) -> FloatParam {
        self.float(name, default, 0.0..=1.0, 1.0)
            .with_unit(" %")
            .with_value_to_string(Arc::new(|share| format!("{:.0}", 100.0 * share)))
            .with_string_to_value(Arc::new(|typed| Some(text::number(typed)? / 100.0)))
    }

    pub(super) fn milliseconds(&mut self, name: &str, default: f32, longest: f32) -> FloatParam {
        self.float(name, default, 0.0..=longest, 1.0 / 3.0)
            .with_step_size(1.0)
            .with_unit(" ms")
            .with_string_to_value(Arc::new(text::parse_milliseconds))
    }

    pub(super) fn seconds(
        &mut self,
        name: &str,
        default: f32,
        range: RangeInclusive<f32>,
    ) -> FloatParam {
        self.float(name, default, range, 0.5)
            .with_step_size(0.01)
            .with_unit(" s")
            .with_string_to_value(Arc::new(text::number))
    }

    pub(super) fn whole(
        &mut self,
        name: &str,
        default: i32,
        range: RangeInclusive<i32>,
    ) -> IntParam {
        let travel = IntRange::Linear { min: *range.start(), max: *range.end() };
        self.rules.push(Rule::Whole { default, range });
        IntParam::new(name, default, travel)
            .with_callback(self.note_move(|_| ()))
            .with_string_to_value(Arc::new(text::whole))
    }

    /// A number from 0 to `most`, which can also be left unset, and then reads `unset`.
    /// `label` gives the name of what a number stands for.
    pub(super) fn optional(
        &mut self,
        name: &str,
        unset: &'static str,
        most: u16,
        label: impl Fn(u16) -> Option<String> + Send + Sync + 'static,
    ) -> IntParam {
        let show = move |value: i32| match u16::try_from(value) {
            Ok(number) => label(number).map_or(number.to_string(), |it| format!("{number} {it}")),
            Err(_) => unset.to_owned(),
        };
        let parse = move |typed: &str| {
            if typed.eq_ignore_ascii_case(unset) { Some(UNSET) } else { text::whole(typed) }
        };
        self.whole(name, UNSET, UNSET..=most.into())
            .with_value_to_string(Arc::new(show))
            .with_string_to_value(Arc::new(parse))
    }

    /// A part or a channel, counted from 1 and shown after `noun`. 0 reads `neither`.
    pub(super) fn one_of_16(
        &mut self,
        name: &str,
        default: Option<u8>,
        neither: &'static str,
        noun: &'static str,
    ) -> IntParam {
        let show =
            move |value| if value == 0 { neither.to_owned() } else { format!("{noun}{value}") };
        let parse = move |typed: &str| match typed.trim().eq_ignore_ascii_case(neither) {
            true => Some(0),
            false => text::whole(typed.trim_start_matches(|letter: char| letter.is_alphabetic())),
        };
        self.whole(name, default.map_or(0, |it| i32::from(it) + 1), 0..=PARTS as i32)
            .with_value_to_string(Arc::new(show))
            .with_string_to_value(Arc::new(parse))
    }

    pub(super) fn key(&mut self, name: &str, default: u8) -> IntParam {
        self.whole(name, default.into(), 0..=127)
            .with_value_to_string(Arc::new(|key| key_name(key as u8)))
            .with_string_to_value(Arc::new(text::parse_key))
    }

    /// To either side of 0.
    pub(super) fn offset(&mut self, name: &str, most: i32) -> IntParam {
        let show = |value| if value > 0 { format!("+{value}") } else { format!("{value}") };
        self.whole(name, 0, -most..=most).with_value_to_string(Arc::new(show))
    }

    /// A time that 0 leaves to the sound.
    pub(super) fn own_or_milliseconds(&mut self, name: &str) -> FloatParam {
        let show = |ms: f32| if ms < 0.5 { "Own".to_owned() } else { format!("{ms:.0} ms") };
        let parse = |typed: &str| match typed.trim().eq_ignore_ascii_case("own") {
            true => Some(0.0),
            false => text::parse_milliseconds(typed),
        };
        self.milliseconds(name, 0.0, LONGEST_ENVELOPE_MS)
            .with_unit("")
            .with_value_to_string(Arc::new(show))
            .with_string_to_value(Arc::new(parse))
    }

    pub(super) fn switch(&mut self, name: &str, default: bool) -> BoolParam {
        self.followed_switch(name, default, |_| ())
    }

    /// `on_move` may run on the audio thread.
    pub(super) fn followed_switch(
        &mut self,
        name: &str,
        default: bool,
        on_move: impl Fn(bool) + Send + Sync + 'static,
    ) -> BoolParam {
        self.rules.push(Rule::Switch { default });
        BoolParam::new(name, default).with_callback(self.note_move(on_move))
    }

    /// `on_move` may run on the audio thread.
    pub(super) fn choice<T: Enum + Copy + PartialEq + 'static>(
        &mut self,
        name: &str,
        default: T,
        on_move: impl Fn(T) + Send + Sync + 'static,
    ) -> EnumParam<T> {
        let ids = T::ids().unwrap_or_default();
        self.rules.push(Rule::Choice { default: ids[default.to_index()], ids });
        EnumParam::new(name, default).with_callback(self.note_move(on_move))
    }
}
