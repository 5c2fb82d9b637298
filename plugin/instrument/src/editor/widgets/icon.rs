//! Small line drawings, on a grid of 12 by 12 points about their centre.

use egui::{Color32, Pos2, Shape, Stroke, Ui, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    Alert,
    Bank,
    Check,
    Clock,
    Close,
    Back,
    Collapsed,
    Disc,
    Drum,
    Effect,
    Expanded,
    Folder,
    Keys,
    Note,
    Pencil,
    Play,
    Redo,
    Search,
    Sliders,
    Star,
    Stop,
    Undo,
    Wave,
}

type Path = &'static [(i8, i8)];

impl Icon {
    #[rustfmt::skip]
    fn paths(self) -> &'static [Path] {
        match self {
            Self::Alert => &[
                &[(0, -6), (7, 6), (-7, 6), (0, -6)],
                &[(0, -2), (0, 2)],
                &[(0, 3), (0, 4)],
            ],
            Self::Bank => &[
                &[(0, -5), (6, -2), (0, 1), (-6, -2), (0, -5)],
                &[(-6, 2), (0, 5), (6, 2)],
            ],
            Self::Check => &[&[(-4, 0), (-1, 3), (5, -4)]],
            Self::Clock => &[&[(0, -3), (0, 0), (3, 2)]],
            Self::Close => &[&[(-3, -3), (3, 3)], &[(3, -3), (-3, 3)]],
            Self::Back => &[&[(1, -3), (-2, 0), (1, 3)]],
            Self::Collapsed => &[&[(-1, -3), (2, 0), (-1, 3)]],
            Self::Disc => &[],
            Self::Drum => &[&[(-5, 0), (5, 0), (5, 5), (-5, 5), (-5, 0)], &[(-1, -2), (5, -6)]],
            Self::Effect => &[&[(2, -6), (-4, 1), (0, 1), (-2, 6), (4, -1), (0, -1), (2, -6)]],
            Self::Expanded => &[&[(-3, -1), (0, 2), (3, -1)]],
            Self::Folder => &[&[(-6, -4), (-2, -4), (0, -2), (6, -2), (6, 5), (-6, 5), (-6, -4)]],
            Self::Keys => &[
                &[(-6, -5), (6, -5), (6, 5), (-6, 5), (-6, -5)],
                &[(-2, -5), (-2, 1)],
                &[(2, -5), (2, 1)],
            ],
            Self::Note => &[&[(1, 3), (1, -6), (5, -3)]],
            Self::Pencil => &[&[(-5, 5), (-4, 1), (2, -5), (5, -2), (-1, 4), (-5, 5)]],
            Self::Play => &[&[(-3, -5), (5, 0), (-3, 5)]],
            Self::Redo => &[
                &[(2, -5), (5, -2), (2, 1)],
                &[(5, -2), (-2, -2), (-4, -1), (-5, 1), (-4, 4), (-2, 5), (1, 5)],
            ],
            Self::Search => &[&[(2, 2), (5, 5)]],
            Self::Sliders => &[
                &[(-3, -5), (-3, 5)],
                &[(3, -5), (3, 5)],
                &[(-6, 2), (0, 2)],
                &[(0, -2), (6, -2)],
            ],
            Self::Star => &[&[
                (0, -6), (2, -2), (6, -2), (3, 1), (4, 5), (0, 3), (-4, 5), (-3, 1), (-6, -2), (-2, -2),
                (0, -6),
            ]],
            Self::Stop => &[&[(-4, -4), (4, -4), (4, 4), (-4, 4)]],
            Self::Undo => &[
                &[(-2, -5), (-5, -2), (-2, 1)],
                &[(-5, -2), (2, -2), (4, -1), (5, 1), (4, 4), (2, 5), (-1, 5)],
            ],
            Self::Wave => &[&[(-6, 1), (-6, -4), (0, -4), (0, 4), (6, 4), (6, -1)]],
        }
    }

    /// Centres and radii.
    fn circles(self) -> &'static [(f32, f32, f32)] {
        match self {
            Self::Clock => &[(0.0, 0.0, 5.5)],
            Self::Disc => &[(0.0, 0.0, 5.5), (0.0, 0.0, 1.2)],
            Self::Note => &[(-1.4, 3.0, 1.9)],
            Self::Search => &[(-1.0, -1.0, 3.6)],
            _ => &[],
        }
    }

    pub(crate) fn paint(self, ui: &Ui, centre: Pos2, colour: Color32) {
        self.paint_scaled(ui, centre, colour, 1.0);
    }

    pub(crate) fn paint_scaled(self, ui: &Ui, centre: Pos2, colour: Color32, scale: f32) {
        let stroke = Stroke::new(1.1 * scale.sqrt(), colour);
        let centre = centre.floor() + vec2(0.5, 0.5);
        let place = |x: f32, y: f32| centre + scale * vec2(x, y);
        for path in self.paths() {
            let mut points: Vec<Pos2> =
                path.iter().map(|&(x, y)| place(x.into(), y.into())).collect();
            ui.painter().add(match self {
                Self::Play | Self::Stop => Shape::convex_polygon(points, colour, Stroke::NONE),
                _ if path.first() == path.last() => {
                    points.pop();
                    Shape::closed_line(points, stroke)
                }
                _ => Shape::line(points, stroke),
            });
        }
        for &(x, y, radius) in self.circles() {
            ui.painter().circle_stroke(place(x, y), scale * radius - stroke.width / 2.0, stroke);
        }
    }
}
