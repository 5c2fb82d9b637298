//! The rows of the browser: what is open and what the project holds, as far as it is unfolded.

use std::collections::BTreeSet;

use bankshot_engine::{PARTS, Wave};
use bankshot_formats::bank::Group;
use bankshot_library::catalogue::BankEntry;
use bankshot_library::names::printable;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::wording::count;

use super::Model;
use super::fit::is_built_in;
use super::item::{self, Item, Origin, Thing};
use crate::editor::work::marks::{GroupKeys, SoundKey, UsersMarks};

/// A search of a whole disc stops here.
const MOST_ROWS: usize = 100_000;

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
    /// Whether the detail says that something is amiss.
    pub(crate) is_marked: bool,
    /// Whether it can be dragged onto a part.
    pub(crate) is_for_a_part: bool,
    pub(crate) wave: Option<Wave>,
    /// For a sound that can be starred.
    pub(crate) key: Option<SoundKey>,
    pub(crate) is_favourite: bool,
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
    pub(crate) is_of_favourites: bool,
    /// Entries that are not as open, or as shut, as they start.
    toggled: Vec<Entry>,
}

/// What a row must have to be shown for its own sake.
#[derive(Clone, Copy, Default)]
struct Filter<'a> {
    words: &'a [&'a str],
    is_of_favourites: bool,
}

struct Node {
    row: Row,
    /// What a search looks in, besides the row's own words.
    keywords: String,
    children: Vec<Node>,
}

impl Node {
    fn new(entry: Entry, text: impl Into<String>, detail: impl ToString) -> Self {
        let row = Row {
            entry,
            depth: 0,
            text: text.into(),
            detail: detail.to_string(),
            is_marked: false,
            is_for_a_part: false,
            wave: None,
            key: None,
            is_favourite: false,
            is_open: None,
        };
        Self { row, keywords: String::new(), children: Vec::new() }
    }

    fn holding(self, starts_open: bool, children: impl IntoIterator<Item = Node>) -> Self {
        let row = Row { is_open: Some(starts_open), ..self.row };
        Self { row, children: children.into_iter().collect(), ..self }
    }

    fn marked(mut self, mark: Option<&str>) -> Self {
        if let Some(mark) = mark {
            self.row.detail = mark.to_owned();
            self.row.is_marked = true;
            self.keywords = format!("{} {mark}", self.keywords);
        }
        self
    }

    fn known_as(mut self, key: SoundKey, marks: &UsersMarks) -> Self {
        self.row.is_favourite = marks.favourites.contains(&key);
        self.row.key = Some(key);
        self
    }

    fn wave(origin: Origin, program: u8, name: &str, wave: Wave, marks: &UsersMarks) -> Self {
        let key = SoundKey::of_wave(&wave);
        let name = marks.names.get(&key).map_or(name, String::as_str);
        let keywords = format!("Wave {program}");
        let text = if name.trim().is_empty() { &keywords } else { name.trim() };
        let mut node =
            Self::new(Entry::Item(Item { origin, thing: Thing::Wave(program) }), text, program);
        node.row.wave = Some(wave);
        node.row.is_for_a_part = true;
        Self { keywords, ..node }.known_as(key, marks)
    }
}

/// What is known of the things of one origin. A bank need not have been read.
struct Labels<'a> {
    origin: Origin,
    marks: &'a UsersMarks,
    /// The project's set, if one holds them.
    patch: Option<&'a Patch>,
    entry: Option<&'a BankEntry>,
    silent_effects: Option<&'a BTreeSet<u16>>,
}

impl Labels<'_> {
    fn thing(&self, thing: Thing, group: &Group, keys: &GroupKeys) -> Node {
        let is_song_group = group.song().is_some();
        let games = || match thing {
            Thing::Named(nameable) => self.entry?.name_of(nameable).map(printable),
            _ => None,
        };
        let key = if let Thing::Named(nameable) = thing { Some(keys.of(nameable)) } else { None };
        let users = key.as_ref().and_then(|key| self.marks.names.get(key)).map(String::as_str);
        let name =
            users.or_else(|| thing.given_name(self.patch?)).map(str::to_owned).or_else(games);
        let number = name.as_ref().and(thing.kind_and_number_if(is_song_group).1);
        let keywords = thing.plain_name_if(is_song_group);
        let mut node = Node::new(
            Entry::Item(Item { origin: self.origin, thing }),
            name.unwrap_or_else(|| keywords.clone()),
            number.map(|number| number.to_string()).unwrap_or_default(),
        );
        node.row.is_for_a_part = match thing {
            Thing::Named(Nameable::Group(_)) => !is_song_group,
            _ => !matches!(thing, Thing::Named(Nameable::Setup { .. })),
        };
        if let Some(key) = key.filter(|_| node.row.is_for_a_part) {
            node = node.known_as(key, self.marks);
        }
        let is_silent = matches!(thing, Thing::Named(Nameable::Effect(id))
            if self.silent_effects.is_some_and(|silent| silent.contains(&id)));
        Node { keywords, ..node }.marked(is_silent.then_some("silent"))
    }

    fn group(&self, group: &Group, is_alone: bool) -> Node {
        let origin = self.origin;
        let n64 = self.entry.and_then(BankEntry::n64_outline).or_else(|| self.patch?.n64_outline());
        let keys = GroupKeys::new(group, n64);
        let mut node = self.thing(Thing::Named(Nameable::Group(group.id)), group, &keys);
        let [programs, drums, setups, effects] = item::contents(group).map(|things| {
            Vec::from_iter(things.into_iter().map(|it| self.thing(it, group, &keys)))
        });
        if group.song().is_none() {
            node.row.detail = count(effects.len(), "effect");
            return node.holding(is_alone, effects);
        }
        let folders = [("Programs", programs), ("Drum programs", drums), ("MIDI setups", setups)];
        let folders = folders.into_iter().enumerate().filter(|(_, (_, things))| !things.is_empty());
        node.holding(
            true,
            folders.map(|(kind, (name, things))| {
                let folder =
                    Node::new(Entry::Folder { origin, group: group.id, kind }, name, things.len());
                folder.holding(kind == 0 && origin == Origin::Project(0), things)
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
        let words = Vec::from_iter(search.split_whitespace());
        let filter = Filter { words: &words, is_of_favourites: self.is_of_favourites };
        let mut rows = Vec::new();
        let opened: Box<dyn Iterator<Item = Node>> = match self.shelf {
            Shelf::Banks => Box::new(self.banks(model)),
            Shelf::Waves => Box::new(wave_sets(model).into_iter()),
            Shelf::Songs => Box::new(songs(model)),
        };
        let held = self
            .held(model)
            .into_iter()
            .map(|(name, nodes)| (name, Box::new(nodes.into_iter()) as _));
        for (name, nodes) in [(model.library.name.clone(), opened)].into_iter().chain(held) {
            let start = rows.len();
            for node in nodes {
                self.flatten(node, 0, filter, &mut rows);
                if !words.is_empty() && rows.len() - start > MOST_ROWS {
                    break;
                }
            }
            if rows.len() > start {
                rows.insert(start, Node::new(Entry::Heading, name, "").row);
            }
        }
        rows
    }

    pub(crate) fn is_searching(&self) -> bool {
        !self.search.trim().is_empty() || self.is_of_favourites
    }

    /// The project's sets under their headings, and the built-in sounds unless it has them all.
    fn held(&self, model: &Model) -> Vec<(String, Vec<Node>)> {
        let built_in = Patch::default();
        let nodes = |origin, patch: &Patch| match self.shelf {
            Shelf::Banks => groups_of(origin, patch, &model.marks.kept),
            Shelf::Waves => waves_of(origin, patch, &model.marks.kept),
            Shelf::Songs => Vec::new(),
        };
        let has_built_in = |set: &Patch| match self.shelf {
            Shelf::Waves => set
                .waves
                .iter()
                .map(|it| it.samples)
                .take(built_in.waves.len())
                .eq(built_in.waves.iter().map(|it| it.samples)),
            _ => is_built_in(set),
        };
        let sets = model
            .patch
            .sets()
            .enumerate()
            .filter(|(number, set)| *number == 0 || !has_built_in(set));
        let mut held = Vec::from_iter(sets.map(|(number, set)| {
            (heading(number, &model.patch), nodes(Origin::Project(number), set))
        }));
        if !has_built_in(&model.patch) {
            held.push(("Built-in".to_owned(), nodes(Origin::BuiltIn, &built_in)));
        }
        held
    }

    fn banks<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Node> + 'a {
        let library = &model.library;
        let starts_open = library.catalogue.banks.len() == 1;
        library.banks_by_name.iter().map(move |&index| {
            let origin = Origin::Bank(index);
            let bank = &library.catalogue.banks[index];
            let labels = Labels {
                origin,
                marks: &model.marks.kept,
                patch: model.library.holder(origin).map(|set| model.patch.set(set)),
                entry: Some(bank),
                silent_effects: library.silent_effects(origin),
            };
            let entry = Entry::Item(Item { origin, thing: Thing::Bank });
            let is_damaged =
                library.source(origin).is_some_and(Result::is_err) || bank.damage().is_some();
            let is_seen = self.is_searching() || starts_open != self.toggled.contains(&entry);
            let groups = if is_seen && !is_damaged { bank.groups() } else { &[] };
            Node::new(entry, &bank.name, "")
                .marked(is_damaged.then_some("damaged"))
                .holding(starts_open, groups.iter().map(|it| labels.group(it, groups.len() == 1)))
        })
    }

    /// A node that matches shows as it would without a search. Any other shows only for the sake
    /// of matches inside it.
    fn flatten(&self, node: Node, depth: usize, filter: Filter<'_>, rows: &mut Vec<Row>) {
        let Node { mut row, keywords, children } = node;
        let text = format!("{} {keywords}", row.text).to_lowercase();
        let Filter { words, is_of_favourites } = filter;
        let is_match =
            words.iter().all(|word| text.contains(word)) && (row.is_favourite || !is_of_favourites);
        let is_folder = matches!(row.entry, Entry::Folder { .. });
        let is_match = is_match && (words.is_empty() || !is_folder);
        row.depth = depth;
        row.is_open = row
            .is_open
            .map(|starts_open| !is_match || starts_open != self.toggled.contains(&row.entry));
        let start = rows.len();
        let is_open = row.is_open == Some(true);
        rows.push(row);
        for child in children.into_iter().filter(|_| is_open) {
            self.flatten(child, depth + 1, if is_match { Filter::default() } else { filter }, rows);
        }
        if !is_match && rows.len() == start + 1 {
            rows.pop();
        }
    }
}

fn heading(set: usize, patch: &Patch) -> String {
    let parts = Vec::from_iter(
        (0..PARTS)
            .filter(|&part| patch.set_of_part(part) == set)
            .map(|part| (part + 1).to_string()),
    );
    let banks = Vec::from_iter(patch.set(set).bank_names()).join(", ");
    match &parts[..] {
        _ if set == 0 => "This project".to_owned(),
        [only] => format!("On part {only}  {banks}"),
        several => format!("On parts {}  {banks}", several.join(", ")),
    }
}

fn groups_of(origin: Origin, patch: &Patch, marks: &UsersMarks) -> Vec<Node> {
    let silent_effects = patch.silent_effects();
    let labels = Labels { origin, marks, patch: Some(patch), entry: None, silent_effects };
    let is_alone = patch.banks().groups().count() == 1;
    patch.banks().groups().map(|group| labels.group(group, is_alone)).collect()
}

/// A song's blank waves are left out, but not the project's own, which can be drawn on.
fn waves_of(origin: Origin, patch: &Patch, marks: &UsersMarks) -> Vec<Node> {
    let waves = (0..128).zip(&patch.waves);
    let shown =
        waves.filter(|(_, it)| origin == Origin::Project(0) || it.samples != Wave::default());
    shown.map(|(program, it)| Node::wave(origin, program, &it.name, it.samples, marks)).collect()
}

fn wave_sets(model: &Model) -> Vec<Node> {
    let catalogue = &model.library.catalogue;
    let is_alone = catalogue.wave_sets().count() == 1;
    let sets = catalogue.songs.iter().enumerate().filter_map(|(index, song)| {
        let origin = Origin::Song(index);
        let waves = song.waves()?;
        let entry = Entry::Item(Item { origin, thing: Thing::Waves });
        // Songs leave most of their 48 waves blank.
        let used = Vec::from_iter((0..).zip(waves).filter(|(_, it)| it.wave != Wave::default()));
        let inside = used.iter().map(|&(program, it)| {
            Node::wave(origin, program, &it.name, it.wave, &model.marks.kept)
        });
        let mut node = Node::new(entry, &song.name, count(used.len(), "wave"));
        node.row.is_for_a_part = true;
        Some(node.holding(is_alone, inside))
    });
    sets.collect()
}

fn songs(model: &Model) -> impl Iterator<Item = Node> {
    model.library.catalogue.songs.iter().enumerate().map(|(index, song)| {
        let entry = Entry::Item(Item { origin: Origin::Song(index), thing: Thing::Song });
        let node = Node::new(entry, &song.name, song.family);
        Node { keywords: song.family.to_string(), ..node }.marked(song.mark())
    })
}
