//! Draws the speed-ups as bars, in colours that show on a light page and on a dark one.

const ROW: usize = 24;
const LEFT: f64 = 130.0;
const LONGEST: f64 = 340.0;

pub fn svg(bars: &[(String, f64)]) -> String {
    let title = "How many times as fast bas is, by CPU time";
    let (unit, height) = (LONGEST / bars.iter().map(|bar| bar.1).fold(1.0, f64::max), (bars.len() + 2) * ROW);
    let mut lines = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="530" height="{height}" role="img">"#),
        format!("<title>{title}</title>"),
        r##"<g font-family="sans-serif" font-size="13" fill="#768390">"##.into(),
        format!(r#"<text x="{LEFT}" y="18" font-weight="bold">{title}</text>"#),
    ];
    for ((label, ratio), top) in bars.iter().zip((ROW + 8..).step_by(ROW)) {
        let (width, baseline) = (ratio * unit, top + 13);
        lines.extend([
            format!(r#"<text x="{}" y="{baseline}" text-anchor="end">{label}</text>"#, LEFT - 8.0),
            format!(r##"<rect x="{LEFT}" y="{top}" width="{width:.0}" height="16" fill="#3987e5"/>"##),
            format!(r#"<text x="{:.0}" y="{baseline}">{ratio:.1}×</text>"#, LEFT + width + 6.0),
        ]);
    }
    lines.join("\n") + "\n</g>\n</svg>\n"
}
