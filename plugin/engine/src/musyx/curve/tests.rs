use super::{EnvelopeCurve, LinearAdsr};

#[test]
fn a_linear_table_gives_its_own_times_and_level() {
    let table = LinearAdsr { attack_ms: 40, decay_ms: 200, sustain: 0x800, release_ms: 300 };
    let curve = EnvelopeCurve::linear(table);
    assert_eq!([curve.attack.ms, curve.decay.ms, curve.release.ms], [40.0, 200.0, 300.0]);
    assert!((curve.sustain - 0.5).abs() < 0.001);
    assert!((curve.release.levels[16] - 0.25).abs() < 0.001);
}
