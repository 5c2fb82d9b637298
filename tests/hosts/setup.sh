# Sourced from the root of the checkout. Installs a display and pytest, and sets `target` and `venv`.

# Python, then a display for the editor, then what the editor loads.
.ci/install python3 python3-venv \
    xvfb xauth xdotool openbox x11-utils zenity fonts-vlgothic \
    libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libx11-xcb1 libxcursor1 libxkbcommon-x11-0

target=$(cargo metadata --no-deps --format-version 1 |
    python3 -c 'import json, sys; print(json.load(sys.stdin)["target_directory"])')
venv=$target/host-tests
if ! cmp -s tests/hosts/requirements.txt "$venv/requirements.txt"; then
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r tests/hosts/requirements.txt
    cp tests/hosts/requirements.txt "$venv"
fi
