//! Draws the speed ratios as an SVG bar chart that reads on light and dark pages.

use super::report::Race;

const WIDTH: f64 = 720.0;
const BARS_LEFT: f64 = 290.0;
const LONGEST_BAR: f64 = 370.0;
const ROW_HEIGHT: f64 = 20.0;
const TOP: f64 = 56.0;
const OURS: &str = "#d9622b";
const PEER: &str = "#9aa3ad";

pub(super) fn svg(races: &[Race]) -> String {
    let fastest = races.iter().flat_map(Race::speeds).map(|(_, speed)| speed).fold(1.0, f64::max);
    let mut body = String::new();
    let mut y = TOP;
    for race in races {
        body += &text(16.0, y, r#"font-weight="bold""#, &race.title);
        for (place, (name, speed)) in race.speeds().into_iter().enumerate() {
            let length = LONGEST_BAR * speed / fastest;
            let colour = if place == 0 { OURS } else { PEER };
            body += &text(BARS_LEFT - 8.0, y, r#"text-anchor="end""#, &name);
            body += &bar(y, length, colour);
            body += &text(BARS_LEFT + length + 6.0, y, "", &format!("{speed:.1}×"));
            y += ROW_HEIGHT;
        }
        y += ROW_HEIGHT / 2.0;
    }
    let title =
        text(16.0, 28.0, r#"font-size="15""#, "Speed relative to FluidSynth: longer is faster");
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" viewBox="0 0 {WIDTH} {y}"
  font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" rx="6" fill="#fff"/>
{title}{body}</svg>
"##
    )
}

fn bar(baseline: f64, length: f64, colour: &str) -> String {
    let size = format!(r#"width="{length:.1}" height="15""#);
    format!("<rect x=\"{BARS_LEFT}\" y=\"{}\" {size} fill=\"{colour}\"/>\n", baseline - 12.0)
}

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y}\" {style}>{words}</text>\n")
}
