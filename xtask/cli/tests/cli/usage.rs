use std::process::Stdio;

use crate::sandbox::{BANK, MIDI, SCC_SONG, SONG, Sandbox};

const COMMANDS: [&str; 8] =
    ["inspect", "render", "trace", "preset", "export", "extract", "import", "soundfont"];

#[test]
fn every_command_has_examples_and_completions() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok(&["--help"]).stdout.contains("Examples:"));
    let scripts =
        ["bash", "zsh", "fish", "powershell"].map(|it| sandbox.ok(&["completions", it]).stdout);
    for command in COMMANDS {
        let help = sandbox.ok(&[command, "--help"]).stdout;
        assert!(help.contains(&format!("Examples:\n  bankshot {command} ")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command)));
    }
}

#[test]
fn the_version_is_the_packages() {
    let expected = format!("bankshot {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(Sandbox::new().ok(&["--version"]).stdout, expected);
}

#[test]
fn wrong_usage_has_status_2_and_writes_nothing() {
    let sandbox = Sandbox::new();
    for arguments in [
        &[][..],
        &["play"],
        &["inspect"],
        &["export", SONG],
        &["export", SONG, "-o", "x.mid", "--loops", "0"],
        &["export", SONG, "-o", "x.mid", "--tick-rate", "55"],
        &["extract", "-o", "x"],
        &["render", MIDI, "-o", "x.wav", "--rate", "100"],
        &["render", MIDI, "-o", "x.wav", "--voices", "0"],
        &["render", MIDI, "-o", "x.wav", "--voices", "257"],
        &["render", MIDI, "-o", "x.wav", "--seconds", "NaN"],
        &["render", MIDI, "-o", "x.wav", "--seconds=-1"],
        &["render", MIDI, "-o", "x.wav", "--quality", "best"],
        &["trace", SONG],
        &["trace", SONG, "--ms", "1", "--ticks", "1"],
        &["preset", "-o", "x.vstpreset", "--group", "70000"],
    ] {
        let run = sandbox.run(arguments);
        assert_eq!(run.status, Some(2), "{arguments:?}");
        assert!(!run.stderr.is_empty() && sandbox.list(".", "").is_empty());
    }
}

#[test]
fn closed_pipes_are_no_failure() {
    for arguments in [
        &["inspect", BANK, "--macros"][..],
        &["inspect", "@scc/SHORT.SNG", "--json"],
        &["trace", SCC_SONG, "--ticks", "100000"],
        &["trace", SONG, "--bank", BANK, "--ms", "2000"],
        &["export", "@scc", "-o", "clips"],
        &["completions", "bash"],
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let sandbox = Sandbox::new();
        let status = sandbox.command(arguments).stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(0), "{arguments:?}");
    }
}
