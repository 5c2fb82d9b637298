//! Giving each MusyX song its bank, group and setup: as its game says, or else by a guess.

mod judge;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::{
    Candidate, Findings, FoundBank, FoundSong, Pairing, PairingRule, Problem, Usage, Watch,
};
use crate::Error;
use crate::limits::PAIRING_WORK;
use judge::Judge;

/// Nobody listens to more candidates than this.
const MOST_OFFERED: usize = 128;

pub(super) fn pair_all(findings: &mut Findings, watch: &dyn Watch) {
    let Findings { banks, songs, warnings, .. } = findings;
    let mut pairer = Pairer { banks, company: SongNeighbours::of(songs), judge: Judge::new(banks) };
    for (index, song) in songs.iter_mut().enumerate().take_while(|_| !watch.is_cancelled()) {
        let was_spent = pairer.judge.is_spent();
        song.pairing = pairer.pair(index, song);
        if let Some(pairing) = song.pairing.as_ref().filter(|_| song.mixing.game.is_none()) {
            let of_bank = banks[pairing.chosen.bank].mixing;
            song.mixing = if of_bank.game.is_some() { of_bank } else { song.mixing };
        }
        if pairer.judge.is_spent() && !was_spent {
            let limit = Error::OverLimit(PAIRING_WORK);
            let text = format!(
                "from {} on, songs were neither checked nor guessed for: {limit}",
                song.name
            );
            warnings.push(Problem::new(&song.place, Error::Unsupported(text)));
        }
    }
}

struct Pairer<'a> {
    banks: &'a [FoundBank],
    company: SongNeighbours,
    judge: Judge<'a>,
}

impl Pairer<'_> {
    fn pair(&mut self, index: usize, song: &FoundSong) -> Option<Pairing> {
        let musyx = song.musyx()?;
        let Some(setup) = song.setup else {
            let candidates = self.candidates(song).filter(|all| !all.is_empty())?;
            let usage = self.judge.usage(musyx)?;
            return self.guess(index, song, &candidates, &usage);
        };
        let chosen = self.as_named(song, setup)?;
        let doubt = self.judge.usage(musyx).and_then(|usage| self.judge.doubt(&usage, chosen));
        Some(Pairing { rule: PairingRule::Table, chosen, others: Vec::new(), doubt })
    }

    /// Another game's groups and setups have the same numbers, so its banks are left out.
    fn banks_for(&self, song: &FoundSong) -> Vec<usize> {
        let could_be_its = |&bank: &usize| {
            let bank = &self.banks[bank];
            let games = song.mixing.game.zip(bank.mixing.game);
            games.is_none_or(|(ours, theirs)| ours == theirs)
                && (!bank.is_nearby || bank.place.shares_tree(&song.place))
        };
        match &song.banks[..] {
            [] => (0..self.banks.len()).filter(could_be_its).collect(),
            own => own.to_vec(),
        }
    }

    /// A bank whose project cannot be read is still the one that a song names, and says why.
    fn as_named(&mut self, song: &FoundSong, setup: u16) -> Option<Candidate> {
        let asset_id = song.musyx()?.sound.map(|sound| sound.bank_id);
        let is_named = |bank: &FoundBank| asset_id.is_some() && bank.asset_id == asset_id;
        let candidate = |index: usize| {
            let bank = &self.banks[index];
            let is_only_hope = bank.groups.is_none() && (is_named(bank) || song.banks == [index]);
            let group = bank
                .setup(song.group, setup)
                .map(|(group, _)| group.id)
                .or(song.group.filter(|_| is_only_hope));
            Some(Candidate { bank: index, group: group?, setup })
        };
        let banks = self.banks_for(song);
        banks.into_iter().filter_map(candidate).min_by_key(|it| {
            let bank = &self.banks[it.bank];
            (
                !is_named(bank),
                Reverse(bank.place.shared_depth(&song.place)),
                bank.place.remoteness(&song.place),
            )
        })
    }

    /// The setups of the nearest banks that have any, with those of each group together.
    fn candidates(&mut self, song: &FoundSong) -> Option<Vec<Candidate>> {
        if self.judge.is_spent() {
            return None;
        }
        let setups_of = |bank: usize| {
            self.banks[bank].groups().iter().flat_map(move |group| {
                let setups = group.song().into_iter().flat_map(|song| &song.setups);
                setups.map(move |setup| Candidate { bank, group: group.id, setup: setup.id })
            })
        };
        let mut banks = self.banks_for(song);
        self.judge.charge(16 * banks.len());
        banks.retain(|&bank| setups_of(bank).next().is_some());
        let remoteness = |&bank: &usize| self.banks[bank].place.remoteness(&song.place);
        let least = banks.iter().map(remoteness).min()?;
        Some(
            banks
                .into_iter()
                .filter(|bank| remoteness(bank) == least)
                .flat_map(setups_of)
                .collect(),
        )
    }

    fn guess(
        &mut self,
        index: usize,
        song: &FoundSong,
        candidates: &[Candidate],
        usage: &Usage,
    ) -> Option<Pairing> {
        let classes = self.judge.rank(usage, candidates);
        let best = *classes.first()?.members.first()?;
        let with_id = |setup: u16| {
            let mut ranked = classes.iter().flat_map(|class| &class.members);
            ranked.find(|candidate| candidate.setup == setup).copied()
        };
        let by_header = song.defined_setup.and_then(with_id).map(|it| (PairingRule::Header, it));
        let by_order = self.company.by_order(index, candidates).map(|it| (PairingRule::Order, it));
        let by_number =
            self.company.by_number(index, candidates).map(|it| (PairingRule::Number, it));
        let (rule, chosen) =
            by_header.or(by_order).or(by_number).unwrap_or((PairingRule::Ranked, best));
        let rule = if classes.len() == 1 { PairingRule::Only } else { rule };
        self.judge.charge(16 * candidates.len());
        let others = classes.iter().filter(|class| !class.members.contains(&chosen));
        let others = others.map(|class| class.members[0]).take(MOST_OFFERED).collect();
        Some(Pairing { rule, chosen, others, doubt: self.judge.doubt(usage, chosen) })
    }
}

/// What the songs without a table say about each other, by their places among the findings.
#[derive(Default)]
struct SongNeighbours {
    /// A song's place among those of its file, and their count.
    places: HashMap<usize, (usize, usize)>,
    /// The last number in a song's name, and the index of all those of its folder.
    numbers: HashMap<usize, (u16, usize)>,
    folders: Vec<HashSet<u16>>,
}

impl SongNeighbours {
    fn of(songs: &[FoundSong]) -> Self {
        let mut company = Self::default();
        let is_open = |&index: &usize| {
            songs[index].family == crate::song::Family::Musyx && songs[index].setup.is_none()
        };
        let mut open: Vec<usize> = (0..songs.len()).filter(is_open).collect();
        for file in open.chunk_by(|&one, &other| songs[one].place.shares_file(&songs[other].place))
        {
            company
                .places
                .extend((0..).zip(file).map(|(place, &index)| (index, (place, file.len()))));
        }
        open.sort_by_key(|&index| songs[index].place.folder_key());
        for folder in
            open.chunk_by(|&one, &other| songs[one].place.shares_folder(&songs[other].place))
        {
            let numbers =
                folder.iter().filter_map(|&index| Some((index, last_number(&songs[index].name)?)));
            let distinct: HashSet<u16> = numbers.clone().map(|(_, number)| number).collect();
            if folder.len() > 1 && distinct.len() == folder.len() {
                let place = company.folders.len();
                company.numbers.extend(numbers.map(|(index, number)| (index, (number, place))));
                company.folders.push(distinct);
            }
        }
        company
    }

    fn by_order(&self, song: usize, candidates: &[Candidate]) -> Option<Candidate> {
        let &(place, count) = self.places.get(&song)?;
        let mut by_id = Some(candidates.to_vec()).filter(|all| all.len() == count)?;
        by_id.sort_by_key(|candidate| candidate.setup);
        by_id.get(place).copied()
    }

    fn by_number(&self, song: usize, candidates: &[Candidate]) -> Option<Candidate> {
        let &(number, folder) = self.numbers.get(&song)?;
        let numbers = Some(&self.folders[folder]).filter(|all| all.len() <= candidates.len())?;
        let mut counts: HashMap<u16, usize> = HashMap::new();
        candidates.iter().for_each(|candidate| *counts.entry(candidate.setup).or_default() += 1);
        let fits = numbers.iter().all(|number| counts.get(number) == Some(&1));
        candidates.iter().find(|candidate| fits && candidate.setup == number).copied()
    }
}

fn last_number(name: &str) -> Option<u16> {
    name.rsplit(|letter: char| !letter.is_ascii_digit()).find(|it| !it.is_empty())?.parse().ok()
}
