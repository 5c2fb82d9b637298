//! The system's fonts, for letters that the window's own lack, such as Japanese ones.

use std::sync::OnceLock;

use egui::FontData;
use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// Parts of the names of plain Japanese fonts. Chinese ones draw the same letters otherwise.
const JAPANESE_NAMES: [&str; 5] = ["JP", "Hiragino", "YuGothic", "Meiryo", "Gothic"];

/// Nothing is read until a letter is missing.
#[derive(Default)]
pub(crate) struct SystemFonts(OnceLock<Database>);

impl FontProvider for SystemFonts {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        let letter = request.cluster.chars().next().filter(|letter| letter.is_alphanumeric())?;
        let fonts = self.0.get_or_init(|| {
            let mut fonts = Database::new();
            fonts.load_system_fonts();
            fonts
        });
        let mut faces: Vec<&FaceInfo> = fonts.faces().collect();
        faces.sort_by_key(|face| distance_from_plain(face));
        faces.into_iter().find_map(|face| {
            let data = fonts.with_face_data(face.id, |bytes, index| {
                FontRef::from_index(bytes, index).ok()?.charmap().map(letter)?;
                Some(FontData { index, ..FontData::from_owned(bytes.to_vec()) })
            });
            Some(FontInsert::new(&face.post_script_name, data??, Vec::new()))
        })
    }
}

fn distance_from_plain(face: &FaceInfo) -> impl Ord + use<> {
    let name = &face.post_script_name;
    let is_japanese = JAPANESE_NAMES.iter().any(|part| name.contains(part)) || name.contains("jp");
    let is_ornate = face.style != Style::Normal || name.contains("Serif");
    (!is_japanese, is_ornate, face.weight.0.abs_diff(Weight::NORMAL.0))
}
