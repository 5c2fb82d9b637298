//! What a parameter may hold. nice-plug takes any value from a state unchecked.

use std::ops::RangeInclusive;

use nice_plug::plugin::ParamValue;

pub(crate) enum Rule {
    Float { default: f32, range: RangeInclusive<f32> },
    Whole { default: i32, range: RangeInclusive<i32> },
    Switch { default: bool },
    Choice { default: &'static str, ids: &'static [&'static str] },
}

impl Rule {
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
