//! What a parameter may hold. nice-plug takes any value from a state unchecked.

use std::ops::RangeInclusive;

use bankshot_library::preset::Value;
use nice_plug::plugin::ParamValue;

pub(crate) enum Rule {
    Float { default: f32, range: RangeInclusive<f32> },
    Whole { default: i32, range: RangeInclusive<i32> },
    Switch { default: bool },
    Choice { default: &'static str, ids: &'static [&'static str] },
}

impl Rule {
    /// A preset's value as one number: 0 or 1 for a switch, and a choice's place among the choices.
    pub(crate) fn plain(&self, value: Value) -> Option<f32> {
        match (value, self) {
            (Value::F32(number), _) => Some(number),
            (Value::I32(number), _) => Some(number as f32),
            (Value::Bool(is_on), _) => Some(is_on.into()),
            (Value::String(id), Self::Choice { ids, .. }) => {
                ids.iter().position(|&own| own == id).map(|place| place as f32)
            }
            _ => None,
        }
    }

    /// A number is brought into range. Anything else that does not fit becomes the default.
    pub(crate) fn admit(&self, saved: Option<&ParamValue>) -> ParamValue {
        match (self, saved) {
            (Self::Float { range, .. }, Some(ParamValue::F32(value))) if value.is_finite() => {
                ParamValue::F32(value.clamp(*range.start(), *range.end()))
            }
            (Self::Float { default, .. }, _) => ParamValue::F32(*default),
            (Self::Whole { range, .. }, Some(&ParamValue::I32(value))) => {
                ParamValue::I32(value.clamp(*range.start(), *range.end()))
            }
            (Self::Whole { default, .. }, _) => ParamValue::I32(*default),
            (Self::Switch { .. }, Some(ParamValue::Bool(is_on))) => ParamValue::Bool(*is_on),
            (Self::Switch { default }, _) => ParamValue::Bool(*default),
            (Self::Choice { ids, .. }, Some(ParamValue::String(id))) if ids.contains(&&**id) => {
                ParamValue::String(id.clone())
            }
            (Self::Choice { default, .. }, _) => ParamValue::String((*default).to_owned()),
        }
    }
}
