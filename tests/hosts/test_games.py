"""From a game's disc, through the editor in a real window, to a clip that plays in a host."""

from support import midi
from support.audio import assert_sounds_like, loudness_error_db
from support.desktop import until
from support.juce import SMALL_BLOCK, DawDreamer
from support.product import DATA, render
from test_editor import PATH_FIELD, close, host, tune  # noqa: F401

DISC = DATA / "games" / "star-fox.iso"
# The first in the list. The game plays it at volume 69.
SONG = "River_694"
# Places in the window at its default size.
FIRST_SONG = (120, 223)
SAVE_PATH_FIELD = (1000, -124)


def test_a_song_of_star_fox_becomes_a_clip_and_a_preset_that_sound_as_it_does(screen, tune, tmp_path):
    clip = tmp_path / "remix.mid"
    preset = clip.with_suffix(".vstpreset")

    def open_disc():
        screen.click(*PATH_FIELD)
        screen.enter(str(DISC))
        return (tmp_path / "config" / "bankshot" / "recent.json").exists()

    def save_clip():
        screen.click(*FIRST_SONG)
        screen.click(*SAVE_PATH_FIELD)
        screen.enter(str(clip))
        return clip.exists() and preset.exists()

    with host(screen, tune, openings=1) as process:
        until("disc", open_disc)
        until("clip", save_clip)
        close(screen, process)
    seconds = round(midi.seconds(clip) + 1.5, 1)
    played = DawDreamer(preset, SMALL_BLOCK).play(clip, seconds)
    song = ["--song", SONG, "--loops", 1]
    assert_sounds_like(played, render(DISC, tmp_path, seconds, *song))
    for without_the_games_mix in (["--volume", 127], ["--setup", 1]):
        other = render(DISC, tmp_path, seconds, *song, *without_the_games_mix)
        assert loudness_error_db(played, other) > 1
