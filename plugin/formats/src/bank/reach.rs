//! What an instrument can lead to, found by reading it without running it.

use super::{Command, ObjectId, ObjectKind, Opcode, Pool};
use crate::limits;

/// Layers can contain themselves.
const MOST_ENTRIES: usize = 4096;
/// Macros can call each other in circles.
const MOST_MACROS: usize = 64;
/// No real macro is this long.
const MOST_COMMANDS: usize = 1024;

/// A macro that a key starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Started {
    pub macro_id: u16,
    /// After the transpositions of keymaps and layers.
    pub key: u8,
}

impl Pool {
    /// Takes over the objects whose IDs are still free, as loading one more bank does.
    pub fn add_missing(&mut self, more: Self) {
        fn add<T>(objects: &mut Objects<T>, more: Objects<T>) {
            for (id, object) in more {
                objects.entry(id).or_insert(object);
            }
        }
        add(&mut self.macros, more.macros);
        add(&mut self.tables, more.tables);
        add(&mut self.keymaps, more.keymaps);
        add(&mut self.layers, more.layers);
    }

    /// The macros that one key of an instrument starts.
    pub fn started_by(&self, object: ObjectId, key: u8) -> Vec<Started> {
        let mut walk = ObjectWalk { pool: self, started: Vec::new(), entries_left: MOST_ENTRIES };
        walk.object(object, key, 0);
        walk.started
    }

    /// These macros, and then all that they can jump to or start.
    pub fn macros_reached(&self, first: impl IntoIterator<Item = u16>) -> Vec<u16> {
        let mut macros = Vec::new();
        let reach = |macros: &mut Vec<u16>, id| {
            if macros.len() < MOST_MACROS && !macros.contains(&id) {
                macros.push(id);
            }
        };
        first.into_iter().for_each(|id| reach(&mut macros, id));
        for place in 0..MOST_MACROS {
            let Some(&id) = macros.get(place) else { break };
            self.commands_of(id)
                .filter_map(Command::macro_led_to)
                .for_each(|it| reach(&mut macros, it));
        }
        macros
    }

    /// The commands of [`Self::macros_reached`], in that order.
    pub fn commands_reached(
        &self,
        first: impl IntoIterator<Item = u16>,
    ) -> impl Iterator<Item = Command> {
        self.macros_reached(first).into_iter().flat_map(|id| self.commands_of(id))
    }

    /// The IDs of the samples that a macro can start, its own first.
    pub fn samples_reached(&self, macro_id: u16) -> impl Iterator<Item = u16> {
        self.commands_reached([macro_id])
            .filter(|command| command.opcode() == Some(Opcode::StartSample))
            .map(|command| command.word(1))
    }

    fn commands_of(&self, id: u16) -> impl Iterator<Item = Command> {
        self.macros.get(&id).into_iter().flatten().copied().take(MOST_COMMANDS)
    }
}

type Objects<T> = std::collections::BTreeMap<u16, T>;

impl Command {
    /// The macro that it can jump to or start.
    pub(super) fn macro_led_to(self) -> Option<u16> {
        use Opcode as Op;
        let splits = [Op::SplitKey, Op::SplitVelocity, Op::SplitModulation, Op::SplitRandom];
        let jumps = [Op::Goto, Op::Gosub, Op::PlayMacro, Op::Trap];
        let opcode = self.opcode()?;
        (splits.contains(&opcode) || jumps.contains(&opcode)).then(|| self.word(2))
    }
}

struct ObjectWalk<'a> {
    pool: &'a Pool,
    started: Vec<Started>,
    entries_left: usize,
}

impl ObjectWalk<'_> {
    fn object(&mut self, object: ObjectId, key: u8, depth: usize) {
        let moved = |transpose: i8| key.saturating_add_signed(transpose).min(127);
        match object.kind() {
            _ if depth > limits::NESTING.most => {}
            ObjectKind::Macro if self.pool.macros.contains_key(&object.0) => {
                self.started.push(Started { macro_id: object.0, key });
            }
            ObjectKind::Keymap => {
                let keymap = self.pool.keymaps.get(&object.0);
                let entry = keymap.and_then(|entries| entries.get(usize::from(key)));
                if let Some(entry) = entry.filter(|it| it.object.kind() != ObjectKind::Keymap) {
                    self.object(entry.object, moved(entry.transpose), depth + 1);
                }
            }
            ObjectKind::Layer => {
                for entry in self.pool.layers.get(&object.0).into_iter().flatten() {
                    let Some(left) = self.entries_left.checked_sub(1) else { return };
                    self.entries_left = left;
                    if (entry.lowest_key..=entry.highest_key).contains(&key) {
                        self.object(entry.object, moved(entry.transpose), depth + 1);
                    }
                }
            }
            ObjectKind::Macro | ObjectKind::Nothing => {}
        }
    }
}
