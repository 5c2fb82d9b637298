//! Colours, type and spacing.

use std::sync::Arc;

use egui::style::{ScrollStyle, WidgetVisuals};
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, Theme, Visuals, vec2,
};

/// Surfaces, from the deepest up.
pub(super) const WELL: Color32 = Color32::from_rgb(0x0D, 0x0F, 0x13);
pub(super) const WINDOW: Color32 = Color32::from_rgb(0x0A, 0x0B, 0x0E);
pub(super) const PANEL: Color32 = Color32::from_rgb(0x17, 0x1A, 0x20);
pub(super) const RAISED: Color32 = Color32::from_rgb(0x24, 0x28, 0x31);
pub(super) const HOVERED: Color32 = Color32::from_rgb(0x31, 0x36, 0x42);
pub(super) const LINE: Color32 = Color32::from_rgb(0x2A, 0x2F, 0x39);

pub(super) const TEXT: Color32 = Color32::from_rgb(0xE9, 0xEB, 0xF0);
pub(super) const DIM: Color32 = Color32::from_rgb(0xA6, 0xAE, 0xBC);
pub(super) const FAINT: Color32 = Color32::from_rgb(0x7C, 0x85, 0x96);

/// For what is selected or sounding, and for the one action that a view suggests.
pub(super) const ACCENT: Color32 = Color32::from_rgb(0xFF, 0xA2, 0x47);
pub(super) const SELECTED: Color32 = Color32::from_rgb(0x38, 0x2D, 0x24);
pub(super) const LOOP: Color32 = Color32::from_rgb(0x62, 0xB8, 0xF0);
pub(super) const SIGNAL: Color32 = Color32::from_rgb(0x63, 0xD6, 0xA4);
pub(super) const WARNING: Color32 = Color32::from_rgb(0xF0, 0xD2, 0x64);
pub(super) const ERROR: Color32 = Color32::from_rgb(0xFF, 0x73, 0x73);

/// Between panels and between controls, and from a panel's edge to its contents.
pub(super) const GAP: f32 = 6.0;
pub(super) const PADDING: f32 = 12.0;
pub(super) const CONTROL_HEIGHT: f32 = 26.0;
pub(super) const RADIUS: f32 = 4.0;
pub(super) const PANEL_RADIUS: f32 = 7.0;

const STRONG_FAMILY: &str = "strong";

/// How a piece of text is set.
#[derive(Clone, Copy)]
pub(super) struct Type {
    pub(super) size: f32,
    pub(super) is_strong: bool,
    pub(super) spacing: f32,
    pub(super) colour: Color32,
}

pub(super) const BODY: Type = Type { size: 12.5, is_strong: false, spacing: 0.0, colour: TEXT };
pub(super) const STRONG: Type = Type { is_strong: true, ..BODY };
pub(super) const TITLE: Type = Type { size: 18.0, ..STRONG };
pub(super) const SMALL: Type = Type { size: 11.0, colour: DIM, ..BODY };
/// For headings in capitals.
pub(super) const CAPTION: Type = Type { size: 9.5, spacing: 0.8, colour: FAINT, ..STRONG };

impl Type {
    pub(super) const fn coloured(self, colour: Color32) -> Self {
        Self { colour, ..self }
    }

    pub(super) fn font(self) -> FontId {
        match self.is_strong {
            true => FontId::new(self.size, FontFamily::Name(STRONG_FAMILY.into())),
            false => FontId::proportional(self.size),
        }
    }
}

/// Takes effect from the next frame.
pub(super) fn install(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, restyle);
}

pub(super) fn is_installed(context: &Context) -> bool {
    context.fonts(|fonts| fonts.definitions().families.contains_key(&STRONG.font().family))
}

/// Two weights of Inter, in front of egui's own fonts.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for (name, style, weight) in [("Inter", BODY, 400.0), ("Inter SemiBold", STRONG, 600.0)] {
        let mut face = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        face.tweak.coords.push(b"wght", weight);
        fonts.font_data.insert(name.to_owned(), Arc::new(face));
        fonts.families.insert(style.font().family, [&[name.to_owned()], &fallbacks[..]].concat());
    }
    fonts
}

fn restyle(style: &mut Style) {
    style.text_styles.insert(TextStyle::Body, BODY.font());
    style.spacing.item_spacing = vec2(0.0, 0.0);
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.tooltip_width = 320.0;
    style.spacing.scroll = ScrollStyle {
        bar_width: 7.0,
        floating_width: 3.0,
        dormant_handle_opacity: 0.35,
        active_handle_opacity: 0.5,
        dormant_background_opacity: 0.0,
        active_background_opacity: 0.0,
        ..ScrollStyle::floating()
    };
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.8;
    style.interaction.tooltip_grace_time = 0.0;
    recolour(&mut style.visuals);
}

fn recolour(visuals: &mut Visuals) {
    visuals.window_fill = RAISED;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.popup_shadow = Shadow { offset: [0, 6], blur: 18, spread: 0, color: shade(130) };
    visuals.selection.bg_fill = ACCENT.gamma_multiply(0.4);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.weak_text_color = Some(FAINT);
    visuals.text_cursor.stroke = Stroke::new(1.5, ACCENT);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for state in [&mut widgets.noninteractive, &mut widgets.inactive, &mut widgets.hovered] {
        *state = WidgetVisuals { fg_stroke: Stroke::new(1.0, TEXT), ..*state };
    }
}

pub(super) fn shade(opacity: u8) -> Color32 {
    Color32::from_black_alpha(opacity)
}
