//! Warnings that may concern many tracks or channels, and are given once.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

const MOST_LISTED: usize = 16;

pub(crate) struct Remarks {
    /// What the numbers count: "track" or "channel".
    noun: &'static str,
    places: BTreeMap<Cow<'static, str>, BTreeSet<usize>>,
}

impl Remarks {
    pub(crate) fn about(noun: &'static str) -> Self {
        Self { noun, places: BTreeMap::new() }
    }

    /// `number` counts from 1.
    pub(crate) fn add(&mut self, number: usize, remark: impl Into<Cow<'static, str>>) {
        self.places.entry(remark.into()).or_default().insert(number);
    }

    /// Such as "tracks 1, 4: the stated length is wrong".
    pub(crate) fn into_warnings(self) -> impl Iterator<Item = String> {
        self.places.into_iter().map(move |(remark, numbers)| {
            let listed = Vec::from_iter(numbers.iter().take(MOST_LISTED).map(usize::to_string));
            let plural = if numbers.len() == 1 { "" } else { "s" };
            let more = if numbers.len() > MOST_LISTED { " and more" } else { "" };
            format!("{}{plural} {}{more}: {remark}", self.noun, listed.join(", "))
        })
    }
}
