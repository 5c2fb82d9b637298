//! Moving values about within each half of a vector, which is quicker than across it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8};

/// Lanes 0 to 3 are those of `first`, and 4 to 7 those of `second`. The compiler makes one
/// instruction of it.
#[inline(always)]
fn picked<S: Simd>(simd: S, first: i32x8<S>, second: i32x8<S>, lanes: [usize; 4]) -> i32x8<S> {
    let both = [first.to_array(), second.to_array()];
    let lane = |at: usize| both[lanes[at % 4] / 4][lanes[at % 4] % 4 + at / 4 * 4];
    [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)].simd_into(simd)
}

/// The sums of neighbouring lanes: those of `first`, then those of `second`.
#[inline(always)]
pub(super) fn half_pair_sums<S: Simd>(simd: S, first: i32x8<S>, second: i32x8<S>) -> i32x8<S> {
    picked(simd, first, second, [0, 2, 4, 6]) + picked(simd, first, second, [1, 3, 5, 7])
}

/// The sum of each one's four lanes.
#[inline(always)]
pub(super) fn quarter_sums<S: Simd>(simd: S, [a, b, c, d]: [i32x8<S>; 4]) -> i32x8<S> {
    let first = picked(simd, a, b, [0, 4, 1, 5]) + picked(simd, a, b, [2, 6, 3, 7]);
    let second = picked(simd, c, d, [0, 4, 1, 5]) + picked(simd, c, d, [2, 6, 3, 7]);
    picked(simd, first, second, [0, 1, 6, 7]) + picked(simd, first, second, [2, 3, 4, 5])
}

/// Turns four values of each of eight outputs into eight of each of four taps.
#[inline(always)]
pub(super) fn by_tap<S: Simd>(fours: [f32x4<S>; 8]) -> [f32x8<S>; 4] {
    let [a, b, c, d, e, f, g, h] = fours;
    let early = four_by_four(a, b, c, d);
    let late = four_by_four(e, f, g, h);
    [
        early[0].combine(late[0]),
        early[1].combine(late[1]),
        early[2].combine(late[2]),
        early[3].combine(late[3]),
    ]
}

/// Exchanges rows and columns.
#[inline(always)]
pub(super) fn four_by_four<S: Simd>(
    a: f32x4<S>,
    b: f32x4<S>,
    c: f32x4<S>,
    d: f32x4<S>,
) -> [f32x4<S>; 4] {
    let (ac, bd) = (a.interleave(c), b.interleave(d));
    let (low, high) = (ac.0.interleave(bd.0), ac.1.interleave(bd.1));
    [low.0, low.1, high.0, high.1]
}
