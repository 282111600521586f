//! The number formats, merges, durations, errors and hidden rows of an .ods workbook.

use super::mark::Mark;
use super::sheet::{MOST_CELLS, MOST_COLUMNS};
use super::tabs::{Looks, time_words};
use super::xml::{Archive, attribute, each_event};
use calamine::{Dimensions, ExcelDateTime, ExcelDateTimeType};
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;

/// Each style's number format, as Excel would write it.
fn formats(archive: &mut Archive) -> HashMap<String, String> {
    let (mut codes, mut uses, mut name, mut closing) =
        (HashMap::<String, String>::new(), Vec::new(), String::new(), None);
    let mut see = |event: Event| {
        let part = match &event {
            Event::Start(element) => {
                let (get, tag) = (|name| attribute(element, name), element.local_name());
                let count = |name, usual| get(name).and_then(|count| count.parse::<f64>().ok()).unwrap_or(usual);
                match tag.as_ref() {
                    "style" => return uses.extend(get("name").zip(get("data-style-name"))),
                    tag if tag.ends_with("-style") => {
                        name = get("name").unwrap_or_default();
                        if get("truncate-on-overflow").is_some_and(|cut| cut == "false") { "[h]" } else { "" }.into()
                    }
                    "number" => {
                        let [zeros, commas] =
                            [count("min-integer-digits", 1.0), count("display-factor", 1.0).log10() / 3.0];
                        "0".repeat(zeros.min(20.0) as usize) + &",".repeat(commas.round().min(3.0) as usize)
                    }
                    "currency-symbol" => {
                        closing = Some(format!(
                            "-{}-{}]",
                            get("language").unwrap_or_default(),
                            get("country").unwrap_or_default()
                        ));
                        "[$".into()
                    }
                    "text" if element.name().as_ref() != "text" => {
                        closing = Some("\"".into());
                        "\"".into()
                    }
                    _ => return,
                }
            }
            Event::Text(text) if closing.is_some() => text.chars().take(60).collect(),
            Event::End(_) if closing.is_some() => closing.take().unwrap_or_default(),
            _ => return,
        };
        *codes.entry(name.clone()).or_default() += &part;
    };
    ["styles.xml", "content.xml"].into_iter().for_each(|part| each_event(archive, part, &mut see));
    uses.into_iter()
        .filter_map(|(style, format)| Some((style, codes.get(&format)?.chars().take(200).collect())))
        .collect()
}

/// Reads how each sheet is formatted.
pub fn looks(bytes: &[u8]) -> Vec<Looks> {
    let Ok(mut archive) = Archive::new(std::io::Cursor::new(bytes)) else { return Vec::new() };
    let formats = formats(&mut archive);
    let (mut sheets, mut usual, mut room) = (Vec::<Looks>::new(), Vec::new(), MOST_CELLS);
    // The rows that the present element stands for, and the next column.
    let (mut rows, mut column) = (0..0u32, 0u32);
    let count = |element: &BytesStart, name| {
        attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1u32).max(1)
    };
    each_event(&mut archive, "content.xml", |event| {
        let Event::Start(element) = event else { return };
        let (get, repeats) = (|name| attribute(&element, name), count(&element, "number-columns-repeated"));
        match (element.local_name().as_ref(), sheets.last_mut()) {
            ("table", _) => {
                (usual, rows) = (Vec::new(), 0..0);
                sheets.push(Looks::default());
            }
            ("table-column", _) => {
                let code = get("default-cell-style-name").and_then(|style| formats.get(&style));
                usual.resize(usual.len().saturating_add(repeats as usize).min(MOST_COLUMNS), code);
            }
            ("table-row", Some(looks)) => {
                (rows, column) = (rows.end..rows.end.saturating_add(count(&element, "number-rows-repeated")), 0);
                if get("visibility").is_some_and(|shown| shown != "visible") {
                    looks.hidden_rows.extend(rows.clone().take(room.min(1_000)).map(|row| row as usize + 1));
                    room = room.saturating_sub(rows.len().min(1_000));
                }
            }
            ("table-cell" | "covered-table-cell", Some(looks)) if !rows.is_empty() => {
                let start = (rows.start, column);
                column = column.saturating_add(repeats);
                let Some(kind) = get("value-type").filter(|_| room > 0) else { return };
                room -= 1;
                let spans = ["number-rows-spanned", "number-columns-spanned"].map(|name| count(&element, name) - 1);
                let end = (start.0.saturating_add(spans[0]), start.1.saturating_add(spans[1]));
                looks.merged.extend((end != start).then_some(Dimensions { start, end }));
                let code = get("style-name")
                    .map_or(usual.get(start.1 as usize).copied().flatten(), |style| formats.get(&style));
                let mut mark = code.map(|code| Mark::of_format(code)).unwrap_or_default();
                mark.percent = (kind == "percentage").then_some(1.0).or(mark.percent);
                mark.unit = get("currency").and_then(|code| Mark::of_words(&code).unit).or(mark.unit);
                mark.is_broken = element.attributes().with_checks(false).flatten().any(|each| &*each.value == "error");
                let time = get("time-value").and_then(|span| span.parse::<jiff::SignedDuration>().ok()).map(|span| {
                    let is_elapsed = code.is_none_or(|code| code.starts_with("[h]"));
                    let kind = if is_elapsed { ExcelDateTimeType::TimeDelta } else { ExcelDateTimeType::DateTime };
                    time_words(&ExcelDateTime::new(span.as_secs_f64() / 86_400.0, kind, false))
                });
                let text = time.or(mark.is_broken.then(|| "#VALUE!".into()));
                if mark != Mark::default() || text.is_some() {
                    looks.marks.push((Dimensions { start, end: (rows.end - 1, column - 1) }, mark, text));
                }
            }
            _ => {}
        }
    });
    sheets
}
