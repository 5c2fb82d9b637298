//! MIDI learn: giving a parameter the next controller that moves.

use bankshot_library::patch::LearnedController;

use super::Model;
use super::notices::Severity;

impl Model {
    pub(super) fn follow_learning(&mut self) {
        if let Some(place) = self.host.forgetting.take() {
            let id = self.shared.table.id(place).to_owned();
            self.edit_patch(|patch| patch.learned.retain(|it| it.parameter_id != id));
        }
        if let Some((place, [channel, number])) =
            self.host.learning.zip(self.shared.keyboard.caught())
        {
            self.learn(place, channel, number);
        }
    }

    /// A controller has one parameter, and a parameter one controller.
    fn learn(&mut self, place: usize, channel: u8, number: u8) {
        let parameter_id = self.shared.table.id(place).to_owned();
        self.edit_patch(|patch| {
            patch.learned.retain(|it| {
                it.parameter_id != parameter_id && [it.channel, it.number] != [channel, number]
            });
            patch.learned.push(LearnedController { channel, number, parameter_id });
        });
        self.host.learn(None);
        let news = format!("CC {number} now moves {}", self.shared.table.name(place));
        self.notices.add(Severity::News, news, Vec::new());
    }
}
