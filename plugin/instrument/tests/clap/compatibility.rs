//! What has been released has to keep working. Never change a file that these tests read.

use bankshot_engine::Outputs;
use bankshot_host::{clap_stream, parameter_id};
use bankshot_library::preset;
use bankshot_tests::data;
use bankshot_tests::measure::{Spectrum, cents, db, rms};

use crate::music::tune;
use crate::rig::{Rig, instance};
use crate::state::parse;

const RECORDING_RATE_HZ: u32 = 22_050;

#[test]
fn class_ids_are_frozen() {
    assert_eq!(&preset::class_id(Outputs::Stereo), b"BankshotStereo01");
    assert_eq!(&preset::class_id(Outputs::Multi), b"BankshotMultiOut");
}

/// Hosts save automation as a share of the travel, so the values along it are frozen too.
#[test]
fn parameter_ids_and_ranges_are_frozen() {
    for outputs in [Outputs::Stereo, Outputs::Multi] {
        let mut plugin = instance(outputs);
        let mut parameters = plugin.parameters().unwrap();
        plugin.load_state(&data::read("compatibility/0.1.0.clap-state")).unwrap();
        for row in data::text("compatibility/parameters.csv").lines().skip(1) {
            let (id, frozen) = row.split_once(',').unwrap();
            let place = parameters.iter().position(|it| it.id == parameter_id(id));
            let parameter = parameters.remove(place.unwrap_or_else(|| panic!("{id} has gone")));
            let most = parameter.most;
            let shown = [parameter.default, 0.0, 0.3 * most, most]
                .map(|value| plugin.value_to_text(parameter.id, value).unwrap());
            // It was released without automation, which some hosts take for being of no account.
            let was_automatable = parameter.is_automatable && id != "project_changed";
            assert_eq!(format!("{was_automatable},{most},{}", shown.join(",")), frozen);
        }
        assert_eq!(parameters, [], "add new parameters to the list");
    }
}

fn opened_whole(stream: &[u8]) -> Rig {
    let mut rig = Rig::new(Outputs::Stereo, RECORDING_RATE_HZ);
    rig.instance.load_state(stream).unwrap();
    let (old, new) = (parse(stream), parse(&rig.instance.save_state().unwrap()));
    assert_eq!(new["fields"], old["fields"]);
    for (id, value) in old["params"].as_object().unwrap() {
        assert_eq!(&new["params"][id], value, "{id}");
    }
    rig
}

fn assert_opens_whole_and_sounds_as_recorded(stream: &[u8], recording: &str) {
    assert_sounds_as_recorded(opened_whole(stream), recording, 0.5);
}

/// Its chorus swings out of the console's ring, which that release wrapped in the wrong place.
/// The correction moves the level by up to 0.9 dB, so all else is also compared without the chorus.
fn assert_sounds_as_in_the_first_release(stream: &[u8]) {
    assert_sounds_as_recorded(opened_whole(stream), "0.1.0.wav", 1.0);
    let mut state = parse(stream);
    state["params"]["aux_effect_2"]["string"] = "off".into();
    let without_chorus = clap_stream(state.to_string().as_bytes());
    assert_opens_whole_and_sounds_as_recorded(&without_chorus, "0.1.0-without-chorus.wav");
}

fn assert_sounds_as_recorded(mut rig: Rig, recording: &str, tolerance_db: f64) {
    let reader = hound::WavReader::open(data::path(&format!("compatibility/{recording}"))).unwrap();
    let recording: Vec<f32> =
        reader.into_samples::<i16>().map(|it| f32::from(it.unwrap()) / 32768.0).collect();
    let audio = rig.bounce(&tune(RECORDING_RATE_HZ), recording.len() / 2);
    let window = RECORDING_RATE_HZ as usize / 10;
    for (index, side) in audio.iter().enumerate() {
        let recorded: Vec<f32> = recording.iter().skip(index).step_by(2).copied().collect();
        for (now, then) in side.chunks(window).zip(recorded.chunks(window)) {
            assert!(rms(then) > 1e-3 && db(rms(now) / rms(then)).abs() < tolerance_db);
            let [now, then] = [now, then].map(|it| Spectrum::of(it, RECORDING_RATE_HZ));
            assert!(cents(now.strongest_hz(), then.strongest_hz()).abs() < 5.0);
        }
    }
}

#[test]
fn the_first_release_s_state_opens() {
    assert_sounds_as_in_the_first_release(&data::read("compatibility/0.1.0.clap-state"));
}

fn stream_in(preset: &str) -> Vec<u8> {
    let file = data::read(&format!("compatibility/{preset}"));
    let list = u64::from_le_bytes(file[40..48].try_into().unwrap()) as usize;
    clap_stream(&file[48..list])
}

#[test]
fn the_first_release_s_preset_opens() {
    assert_sounds_as_in_the_first_release(&stream_in("0.1.0.vstpreset"));
}

#[test]
fn a_state_of_format_2_opens() {
    assert_opens_whole_and_sounds_as_recorded(&stream_in("format-2.vstpreset"), "format-2.wav");
}

#[test]
fn a_state_with_an_n64_bank_opens() {
    let stream = stream_in("format-2-n64.vstpreset");
    assert_opens_whole_and_sounds_as_recorded(&stream, "format-2-n64.wav");
}

#[test]
fn a_state_of_format_2_with_sets_and_a_tuning_opens() {
    assert_opens_whole_and_sounds_as_recorded(
        &stream_in("format-2-sets.vstpreset"),
        "format-2-sets.wav",
    );
}
