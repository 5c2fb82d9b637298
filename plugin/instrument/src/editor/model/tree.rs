//! The rows of the browser: what is open and what the project holds, as far as it is unfolded.

use bankshot_engine::Wave;
use bankshot_formats::bank::Group;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::wording::count;

use super::Model;
use super::item::{self, Item, Origin, Thing};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shelf {
    #[default]
    Banks,
    Waves,
    Songs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Heading,
    /// The programs, drum programs or setups of a group.
    Folder {
        origin: Origin,
        group: u16,
        kind: usize,
    },
    Item(Item),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) entry: Entry,
    pub(crate) depth: usize,
    pub(crate) text: String,
    /// Shown at the right: a number, a count or a format.
    pub(crate) detail: String,
    pub(crate) wave: Option<Wave>,
    /// `None` if nothing can be inside it.
    pub(crate) is_open: Option<bool>,
}

impl Row {
    pub(crate) fn item(&self) -> Option<Item> {
        if let Entry::Item(item) = self.entry { Some(item) } else { None }
    }
}

/// What the user has done to the tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) shelf: Shelf,
    pub(crate) search: String,
    /// Entries that are not as open, or as shut, as they start.
    toggled: Vec<Entry>,
}

struct Node {
    row: Row,
    /// What a search looks in, besides the row's own words.
    keywords: String,
    children: Vec<Node>,
}

impl Node {
    fn new(entry: Entry, text: impl Into<String>, detail: impl ToString) -> Self {
        let (text, detail) = (text.into(), detail.to_string());
        let row = Row { entry, depth: 0, text, detail, wave: None, is_open: None };
        Self { row, keywords: String::new(), children: Vec::new() }
    }

    fn holding(self, starts_open: bool, children: impl IntoIterator<Item = Node>) -> Self {
        let row = Row { is_open: Some(starts_open), ..self.row };
        Self { row, children: children.into_iter().collect(), ..self }
    }

    fn thing(origin: Origin, thing: Thing, patch: &Patch) -> Self {
        let number = thing.given_name(patch).and(thing.kind_and_number(patch.banks()).1);
        let detail = number.map(|number| number.to_string()).unwrap_or_default();
        let node = Self::new(Entry::Item(Item { origin, thing }), thing.name(patch), detail);
        Self { keywords: thing.plain_name(patch.banks()), ..node }
    }

    fn wave(origin: Origin, program: u8, name: &str, wave: Wave) -> Self {
        let keywords = format!("Wave {program}");
        let text = if name.trim().is_empty() { &keywords } else { name.trim() };
        let mut node =
            Self::new(Entry::Item(Item { origin, thing: Thing::Wave(program) }), text, program);
        node.row.wave = Some(wave);
        Self { keywords, ..node }
    }

    fn group(origin: Origin, group: &Group, patch: &Patch) -> Self {
        let mut node = Self::thing(origin, Thing::Named(Nameable::Group(group.id)), patch);
        let [programs, drums, setups, effects] = item::contents(group).map(|things| {
            Vec::from_iter(things.into_iter().map(|it| Self::thing(origin, it, patch)))
        });
        if group.song().is_none() {
            node.row.detail = count(effects.len(), "effect");
            return node.holding(patch.banks().groups().count() == 1, effects);
        }
        let folders = [("Programs", programs), ("Drum programs", drums), ("MIDI setups", setups)];
        let folders = folders.into_iter().enumerate().filter(|(_, (_, things))| !things.is_empty());
        node.holding(
            true,
            folders.map(|(kind, (name, things))| {
                let folder =
                    Self::new(Entry::Folder { origin, group: group.id, kind }, name, things.len());
                folder.holding(kind == 0 && origin == Origin::Project, things)
            }),
        )
    }
}

impl Outline {
    pub(crate) fn toggle(&mut self, entry: Entry) {
        match self.toggled.iter().position(|&other| other == entry) {
            Some(place) => _ = self.toggled.swap_remove(place),
            None => self.toggled.push(entry),
        }
    }

    pub(crate) fn rows(&self, model: &Model) -> Vec<Row> {
        let search = self.search.to_lowercase();
        let (words, mut rows) = (Vec::from_iter(search.split_whitespace()), Vec::new());
        let (opened, own) = match self.shelf {
            Shelf::Banks => (banks(model), groups(Origin::Project, &model.patch, &model.patch)),
            Shelf::Waves => (wave_sets(model), own_waves(&model.patch)),
            Shelf::Songs => (songs(model), Vec::new()),
        };
        for (name, nodes) in [(&*model.library.name, opened), ("This project", own)] {
            let start = rows.len();
            nodes.into_iter().for_each(|node| self.flatten(node, 0, &words, &mut rows));
            if rows.len() > start {
                rows.insert(start, Node::new(Entry::Heading, name, "").row);
            }
        }
        rows
    }

    /// A node that matches shows as it would without a search. Any other shows only for the sake
    /// of matches inside it.
    fn flatten(&self, node: Node, depth: usize, words: &[&str], rows: &mut Vec<Row>) {
        let Node { mut row, keywords, children } = node;
        let text = format!("{} {keywords}", row.text).to_lowercase();
        let is_match = words.iter().all(|word| text.contains(word));
        let is_folder = matches!(row.entry, Entry::Folder { .. });
        let is_match = is_match && (words.is_empty() || !is_folder);
        row.depth = depth;
        row.is_open = row
            .is_open
            .map(|starts_open| !is_match || starts_open != self.toggled.contains(&row.entry));
        let (start, is_open) = (rows.len(), row.is_open == Some(true));
        rows.push(row);
        for child in children.into_iter().filter(|_| is_open) {
            self.flatten(child, depth + 1, if is_match { &[] } else { words }, rows);
        }
        if !is_match && rows.len() == start + 1 {
            rows.pop();
        }
    }
}

fn groups(origin: Origin, patch: &Patch, names: &Patch) -> Vec<Node> {
    patch.banks().groups().map(|group| Node::group(origin, group, names)).collect()
}

fn banks(model: &Model) -> Vec<Node> {
    let bank = |index: usize| {
        let origin = Origin::Bank(index);
        let is_damaged = model.library.source(origin).is_some_and(Result::is_err);
        let own = model.library.ready(origin).and_then(|source| source.patch.as_ref());
        let inside = own.zip(model.patch_of(origin)).map(|(own, names)| groups(origin, own, names));
        let entry = Entry::Item(Item { origin, thing: Thing::Bank });
        Node::new(entry, model.library.name_of(origin), if is_damaged { "damaged" } else { "" })
            .holding(model.library.catalogue.banks.len() == 1, inside.unwrap_or_default())
    };
    (0..model.library.catalogue.banks.len()).map(bank).collect()
}

fn own_waves(patch: &Patch) -> Vec<Node> {
    let waves = (0..128).zip(&patch.waves);
    waves.map(|(program, it)| Node::wave(Origin::Project, program, &it.name, it.samples)).collect()
}

fn wave_sets(model: &Model) -> Vec<Node> {
    let catalogue = &model.library.catalogue;
    let is_alone = catalogue.wave_sets().count() == 1;
    let sets = catalogue.songs.iter().enumerate().filter_map(|(index, song)| {
        let (origin, waves) = (Origin::Song(index), song.waves()?);
        let entry = Entry::Item(Item { origin, thing: Thing::Waves });
        // Songs leave most of their 48 waves blank.
        let used = Vec::from_iter((0..).zip(waves).filter(|(_, it)| it.wave != Wave::default()));
        let inside =
            used.iter().map(|&(program, it)| Node::wave(origin, program, &it.name, it.wave));
        Some(Node::new(entry, &song.name, count(used.len(), "wave")).holding(is_alone, inside))
    });
    sets.collect()
}

fn songs(model: &Model) -> Vec<Node> {
    let songs = model.library.catalogue.songs.iter().enumerate().map(|(index, song)| {
        let entry = Entry::Item(Item { origin: Origin::Song(index), thing: Thing::Song });
        let detail = song.load().map_or("damaged".to_owned(), |_| song.family.to_string());
        Node { keywords: song.family.to_string(), ..Node::new(entry, &song.name, detail) }
    });
    songs.collect()
}
