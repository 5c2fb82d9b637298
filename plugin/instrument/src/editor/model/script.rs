//! What a macro plays and listens to, found by reading it without running it.

use bankshot_engine::{Banks, EnvelopeCurve, Knobs, LIVE_ENVELOPE};
use bankshot_formats::bank::{Command, Opcode, Pool, Sample};
use bankshot_formats::midi::cc;

const MOST_COMMANDS: usize = 8192;
pub(crate) const MOST_PLAYED: usize = 256;
const STAGES: [&str; 4] = ["Attack", "Decay", "Sustain", "Release"];

#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) macro_id: u16,
    pub(crate) index: usize,
    pub(crate) command: Command,
}

/// The commands of some macros, and then of those that they lead to.
pub(crate) struct Script(pub(crate) Vec<Step>);

/// A controller that an instrument listens to.
pub(crate) struct Controller {
    pub(crate) number: u8,
    pub(crate) label: &'static str,
    /// What it reads as until it is written.
    pub(crate) resting: u8,
    /// Whether its value stands for a time.
    pub(crate) is_time: bool,
}

impl Script {
    pub(crate) fn new(pool: &Pool, first: impl IntoIterator<Item = u16>) -> Self {
        let steps = pool.macros_reached(first).into_iter().flat_map(|macro_id| {
            let commands = pool.macros.get(&macro_id).into_iter().flatten().enumerate();
            commands.map(move |(index, &command)| Step { macro_id, index, command })
        });
        Self(steps.take(MOST_COMMANDS).collect())
    }

    /// The commands that one key runs through, taking no branch that depends on anything else.
    pub(crate) fn played(pool: &Pool, macro_id: u16, key: u8) -> Self {
        let mut steps = Vec::new();
        let mut calls = Vec::new();
        let mut at = Some((macro_id, 0));
        while let Some((macro_id, index)) = at.filter(|_| steps.len() < MOST_PLAYED) {
            let Some(&command) = pool.macros.get(&macro_id).and_then(|it| it.get(index)) else {
                break;
            };
            steps.push(Step { macro_id, index, command });
            let next = (macro_id, index + 1);
            let target = (command.word(2), command.word(4).into());
            at = match command.opcode() {
                Some(Opcode::End | Opcode::Stop) => None,
                Some(Opcode::Goto) => Some(target),
                Some(Opcode::SplitKey) if key >= command.byte(1) => Some(target),
                Some(Opcode::Gosub) => {
                    calls.push(next);
                    Some(target)
                }
                Some(Opcode::Return) => calls.pop().or(Some(next)),
                _ => Some(next),
            };
        }
        Self(steps)
    }

    fn commands(&self) -> impl Iterator<Item = (Opcode, Command)> {
        self.0.iter().filter_map(|step| Some((step.command.opcode()?, step.command)))
    }

    /// The first that it starts.
    pub(crate) fn sample<'a>(&self, banks: &'a Banks) -> Option<&'a Sample> {
        let mut starts = self.commands().filter(|(opcode, _)| *opcode == Opcode::StartSample);
        starts.find_map(|(_, command)| banks.sample(command.word(1)))
    }

    /// The first that it sets, for a firm note.
    pub(crate) fn envelope(&self, pool: &Pool, knobs: &Knobs, key: u8) -> EnvelopeCurve {
        let curve = |(opcode, command): (Opcode, Command)| {
            let table = pool.tables.get(&command.word(1));
            let knob =
                |stage| *knobs.get(&command.byte(1 + stage)).unwrap_or(&LIVE_ENVELOPE[stage]);
            Some(match opcode {
                Opcode::SetAdsr if command.flag(3) => {
                    EnvelopeCurve::dls(table?.dls_adsr()?, key, 100)
                }
                Opcode::SetAdsr => EnvelopeCurve::linear(table?.linear_adsr()?),
                Opcode::SetAdsrFromControllers => {
                    EnvelopeCurve::from_controllers(std::array::from_fn(knob))
                }
                _ => return None,
            })
        };
        self.commands().find_map(curve).unwrap_or_else(EnvelopeCurve::gate)
    }

    /// Those of the envelope come first.
    pub(crate) fn controllers(&self) -> Vec<Controller> {
        let envelopes = self.commands().filter(|it| it.0 == Opcode::SetAdsrFromControllers);
        let stages = envelopes.flat_map(|(_, command)| {
            (0..STAGES.len()).map(move |stage| Controller {
                number: command.byte(1 + stage),
                label: STAGES[stage],
                resting: LIVE_ENVELOPE[stage],
                is_time: STAGES[stage] != "Sustain",
            })
        });
        let mut found: Vec<Controller> = Vec::new();
        for controller in stages.chain(self.commands().filter_map(other_controller)) {
            if is_free(controller.number) && found.iter().all(|it| it.number != controller.number) {
                found.push(controller);
            }
        }
        found
    }
}

/// The rack has controls of its own for volume, pan, expression, the pedal and the sends.
fn is_free(number: u8) -> bool {
    !matches!(number, 6 | 7 | 10 | 11 | 64 | 91 | 93 | 96..=101 | 120..)
}

fn other_controller((opcode, command): (Opcode, Command)) -> Option<Controller> {
    let selected = |label| (!command.flag(5)).then_some((command.byte(1), label));
    let (number, label) = match opcode {
        Opcode::SplitModulation | Opcode::WheelVibratoRange => (cc::MODULATION, "Mod wheel"),
        Opcode::SelectVolume => selected("Volume")?,
        Opcode::SelectPan => selected("Pan")?,
        Opcode::SelectBend | Opcode::SelectDoppler => selected("Pitch")?,
        Opcode::SelectModulation => selected("Vibrato")?,
        Opcode::SelectPedal => selected("Pedal")?,
        Opcode::SelectTremolo => selected("Tremolo")?,
        Opcode::SelectPreA | Opcode::SelectPostA => selected("To aux A")?,
        Opcode::SelectPreB | Opcode::SelectPostB => selected("To aux B")?,
        Opcode::SelectCutoff => selected("Cutoff")?,
        Opcode::SelectFilterSwitch => selected("Filter")?,
        _ => return None,
    };
    Some(Controller { number, label, resting: 0, is_time: false })
}
