//! Tables without brackets: CSV as spreadsheets save it, `numpy.savetxt`, and bare numbers.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::columns::{self, not_a_number};
use super::named;
use super::rewrite::{filled_lines, pattern};
use crate::input::document::{Cell, Content, Document, Shape, Table, without_blank_end};
use crate::input::lexer;
use crate::input::list::{self, is_numeric};
use crate::input::literal::Decimal;
use crate::model::error::Error;
use crate::model::options::{Format, Options};
use crate::model::statement::Notation;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(DELIMITERS)
        .map(|field| field.trim().trim_matches(['"', '\'']).trim())
        .filter(|field| !field.is_empty())
}

fn is_number(field: &str) -> bool {
    Decimal::signed(field).is_some() || is_numeric(field)
}

fn is_word(field: &str) -> bool {
    field.starts_with(char::is_alphabetic)
        && !is_number(field)
        && field != "pi"
        && !["hull(", "feedback("].iter().any(|call| field.contains(call))
        && !field.contains(['^', '*', '+', '=', '{', '\\'])
}

/// A title or a header: words, among which numbers are the exception.
fn is_text(line: &str) -> bool {
    let words = || line.split_whitespace();
    let numbers = words().filter(|word| is_number(word)).count();
    let is_heading = |field: &str| {
        is_word(field)
            && (!field.contains('[') || field.ends_with(']') && !field.contains(char::is_numeric))
            || field == "#"
            || ["i", "j"].contains(&field) && fields(line).count() > 1
    };
    fields(line).all(is_heading)
        && (numbers < 2 || 2 * numbers < words().count())
        && !line.trim_end().ends_with(['-', '/', '('])
}

/// Numbers, perhaps after a label.
fn is_data(line: &str) -> bool {
    let is_labelled = fields(line).next().is_some_and(is_word) && fields(line).count() > 1;
    fields(line).skip(is_labelled.into()).all(is_number)
}

/// What keeps lines that are mostly numbers from being a table, unless it continues an expression.
fn stray_field<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let is_plain = |line: &str| {
        fields(line).flat_map(str::split_whitespace).all(|word| Decimal::signed(word).is_some())
    };
    let is_formula = |line: &str| {
        line.starts_with(['+', '-', '*']) && !line.contains(DELIMITERS)
            || line.contains(['=', '[', ']', '{', '}', '^', '\\'])
    };
    let others: Vec<&str> = lines.iter().copied().filter(|line| !is_plain(line)).collect();
    let is_broken_table = 2 * others.len() <= lines.len()
        && !others.iter().any(|line| is_formula(line) || line.ends_with(['+', '-', '*', '/', '(']));
    others.into_iter().flat_map(fields).find(|field| !is_number(field)).filter(|_| is_broken_table)
}

/// `source` still has the comments, the last of which may be a header.
pub fn read(text: &str, source: &str, options: &Options) -> Result<Option<Document>, Error> {
    let mut lines = filled_lines(text).filter(|line| fields(line).next().is_some()).peekable();
    let declared = lines
        .next_if(|line| line.trim_matches('"').starts_with("sep="))
        .and_then(|line| line.trim_matches('"')[4..].chars().next().filter(char::is_ascii));
    let mut lines: Vec<&str> = lines.collect();
    let has_symbols = options.format.is_some()
        && !text.contains(['=', '[', '{', '\\', ':'])
        && !text.contains("array(")
        && !lines.first().is_some_and(|line| line.starts_with('(') && line.contains(','));
    let above: Vec<&str> = match lines.iter().position(|line| !is_text(line)) {
        Some(count) => lines.drain(..count).collect(),
        None => Vec::new(),
    };
    let is_tuple = lines.first().is_some_and(|line| {
        line.starts_with('(') && line.split(')').next().is_some_and(|inner| inner.contains(','))
    });
    // Under a header, other columns may hold remarks.
    let has_remarks = above.last().is_some_and(|header| fields(header).count() > 1)
        && lines.iter().all(|line| fields(line).any(is_number) && line.contains(DELIMITERS));
    let is_table = !lines.is_empty()
        && !is_tuple
        && (has_symbols || has_remarks || lines.iter().all(|line| is_data(line)));
    if !is_table && let Some(field) = stray_field(&lines) {
        return Err(not_a_number(&Cell::within(text, field), text));
    }
    // A constant on a line of its own also continues an expression.
    let continues = |line: &&str| {
        line.starts_with(['+', '-'])
            && fields(line).count() == 1
            && list::words(text, line).is_ok_and(|words| words.len() == 1)
    };
    if !is_table
        || !above.is_empty()
            && lines.iter().all(continues)
            && (lines.len() == 1 || above.iter().any(|line| pattern!(r"\b[szx]\b").is_match(line)))
    {
        return Ok(None);
    }

    let first = Cell::within(text, lines[0]).span.start;
    let body = &text[text[..first].rfind(['\n', '\r']).map_or(0, |end| end + 1)..];
    lexer::check_count(body.bytes().filter(|byte| b",;\t\n".contains(byte)).count())?;
    let (delimiter, has_decimal_commas) = dialect(&lines, declared, options.format);
    let mut rows = split(text, body, delimiter)?;
    let is_wrapped = delimiter == Some(',') && is_wrapped(&rows);
    if has_decimal_commas {
        with_points(text, &mut rows, delimiter)?;
    }
    for cell in rows.iter().flatten().filter(|cell| {
        delimiter.is_some()
            && cell.text.contains([' ', '\t'])
            && (has_symbols && !is_word(&cell.text) || is_number(&cell.text))
    }) {
        if lexer::tokens(&cell.text)
            .and_then(|tokens| Ok(list::split(&cell.text, &tokens)?.len()))
            .is_ok_and(|count| count > 1)
        {
            return Err(list::mixed_separators(cell, text));
        }
    }

    let cells = || rows.iter().flatten();
    let in_brackets = |cell: &&Cell| {
        cell.text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .is_some_and(|inner| !inner.starts_with('-') && Decimal::signed(inner).is_some())
    };
    if let Some(cell) = cells().find(in_brackets).filter(|_| cells().count() > 1) {
        return Err(cell
            .error(text, "a spreadsheet may write a negative number in parentheses")
            .help("write its sign, and no parentheses"));
    }
    // Under a title or a header, the first entry of a column must not pass for another heading.
    let is_entry =
        |line: &&&str| columns::is_missing(line) || line.split_whitespace().any(is_number);
    if let Some(line) =
        above.last().filter(is_entry).filter(|line| above.len() > 1 || columns::is_missing(line))
    {
        return Err(not_a_number(&Cell::within(text, line), text));
    }
    let has_gap = !above.is_empty()
        && lines.len() > 2
        && lines
            .iter()
            .all(|line| fields(line).count() == 1 || has_decimal_commas && !line.contains(';'))
        && super::rewrite::lines(body.trim_end()).count() > lines.len();

    let comment = filled_lines(&source[..first])
        .filter_map(|line| line.strip_prefix(['#', '%']))
        .last()
        .filter(|_| above.is_empty());
    let names = |line: &str| -> Vec<String> {
        let rows = match delimiter {
            Some(_) => split(line, line, delimiter).unwrap_or_default().concat(),
            None => line.split_whitespace().map(Cell::detached).collect(),
        };
        without_blank_end(rows).into_iter().map(|cell| cell.text).collect()
    };
    // The header keeps its leading delimiters, which trimming the line took away.
    let whole_line = |line: &str| {
        let end = Cell::within(text, line).span.end;
        &text[text[..end].rfind(['\n', '\r']).map_or(0, |start| start + 1)..end]
    };
    let mut rows: Vec<Vec<Cell>> =
        rows.into_iter().map(without_blank_end).filter(|row| !row.is_empty()).collect();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut header = above.last().map(|line| names(whole_line(line))).or(comment
        .map(|line| names(line.trim()))
        .filter(|names| names.len() == width && columns::is_known(names)));
    if width == 1
        && let (Some(names), Some(line)) = (&mut header, above.last())
        && delimiter.is_none()
    {
        *names = vec![line.trim_matches('"').to_owned()];
    }
    // pandas prints no name over its index.
    if let Some(names) = header.as_mut().filter(|names| {
        delimiter.is_none()
            && names.len() + 1 == width
            && rows.iter().zip(0..).all(|(row, index): (_, usize)| row[0].text == index.to_string())
    }) {
        names.insert(0, String::new());
    }
    let header = header
        .filter(|names| names.len() >= width || names.len() > 1 && delimiter.is_some())
        .or_else(|| numbered_header(&mut rows, options));
    let titles = above.len().saturating_sub(header.is_some().into());

    let is_plain = above.is_empty() && header.is_none() && !has_decimal_commas;
    let mut document = arrange(text, rows, header, is_wrapped, options)?;
    if has_gap {
        document.hints.warnings.push(
            "the blank rows in the column are skipped; write 0 for a zero coefficient".to_owned(),
        );
    }
    if titles > 0 {
        document.hints.warnings.push(format!(
            "the text above the numbers is skipped, from `{:.40}` on",
            above[0].escape_debug().to_string()
        ));
    }
    Ok(Some(document.written_as(match (is_plain, has_decimal_commas) {
        (true, _) => Notation::Plain,
        (_, true) => Notation::DecimalCommas,
        _ => Notation::Csv,
    })))
}

fn has_decimal_comma(field: &str) -> bool {
    field.contains(',') && pattern!(r"^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$").is_match(field)
}

/// The delimiter, which is `None` for spaces, and whether a comma is the decimal mark.
fn dialect(lines: &[&str], declared: Option<char>, format: Option<Format>) -> (Option<char>, bool) {
    let has = |character: char| lines.iter().any(|line| line.contains(character));
    let parts = |delimiter: char| {
        lines
            .iter()
            .flat_map(move |line| line.split(delimiter))
            .map(|field| field.trim().trim_matches('"'))
    };
    let is_cell = |field: &str| {
        has_decimal_comma(field)
            || is_word(field)
            || !field.contains([',', ' ', '\t'])
            || field.contains('.')
                && field.matches(',').count() == 1
                && pattern!(r"^-?\d{1,3}(?:\.\d{3})+,\d+$").is_match(field)
    };
    // In `1,2;3,4` a matrix has rows where a list has decimal commas.
    let ends_rows =
        lines.len() == 1 || lines.iter().all(|line| !line.trim_end_matches(';').contains(';'));
    let wants_rows =
        matches!(format, Some(Format::Matrix | Format::Grid | Format::Ba)) && ends_rows;
    let has_quoted_comma = has('"')
        && lines.iter().any(|line| line.split('"').skip(1).step_by(2).any(has_decimal_comma));
    match declared {
        Some(delimiter) => {
            return (Some(delimiter), has(',') && (delimiter != ',' || has_quoted_comma));
        }
        None if has(';') && !wants_rows && parts(';').all(is_cell) => {
            return (Some(';'), parts(';').any(|field| field.contains(',') && !is_word(field)));
        }
        None => {}
    }
    for delimiter in ['\t', '|'] {
        if has(delimiter) && !has(';') && parts(delimiter).all(is_cell) {
            return (Some(delimiter), parts(delimiter).any(has_decimal_comma));
        }
    }
    if has(';') || !has(',') && !has('"') {
        return (None, false);
    }
    // One column of decimal commas also reads as two of integers, but no integer is -0 or 05.
    let is_column = lines.len() > 1
        && !has('.')
        && lines.iter().all(|line| has_decimal_comma(line) || Decimal::signed(line).is_some());
    let shows_decimals = || lines.iter().any(|line| pattern!(r"^-0,|,0\d|^[^,]*$").is_match(line));
    if is_column
        && (format == Some(Format::List)
            || !matches!(format, Some(Format::Ba | Format::Matrix | Format::Grid))
                && shows_decimals())
    {
        return (Some(';'), true);
    }
    (Some(','), has_quoted_comma)
}

/// `body` is a part of `text`. Blank cells stay.
fn split(text: &str, body: &str, delimiter: Option<char>) -> Result<Vec<Vec<Cell>>, Error> {
    let Some(delimiter) = delimiter else {
        let row = |row: &str| match row.contains(',') {
            true => Ok(split(text, row, Some(','))?.concat()),
            false => list::words(text, row),
        };
        let rows = filled_lines(body)
            .flat_map(|line| line.split(';'))
            .map(row)
            .collect::<Result<Vec<_>, Error>>()?;
        return match rows.iter().flatten().find(|cell| {
            cell.text.contains(' ')
                && list::words(&cell.text, &cell.text).is_ok_and(|words| words.len() > 1)
        }) {
            Some(cell) => Err(list::mixed_separators(cell, text)),
            None => Ok(rows),
        };
    };
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::Fields)
        .delimiter(delimiter as u8)
        .from_reader(body.as_bytes());
    let (mut rows, mut record, mut rest) = (Vec::new(), StringRecord::new(), body);
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::input(format!("the table cannot be read: {error}")))?
    {
        let cell = |field: &str| {
            let field = field.trim_matches(['"', '\'']);
            // A field with an escaped quote is not in the text as it is, and gets the place before it.
            let start = rest.get(..field.len() + 256).unwrap_or(rest).find(field);
            let (place, after) =
                rest[start.unwrap_or(0)..].split_at(start.map_or(0, |_| field.len()));
            rest = after;
            Cell::within(text, place).with_text(field)
        };
        rows.push(record.iter().map(cell).collect());
    }
    Ok(rows)
}

/// Lines that end in a comma continue a list, unless the commas pad rows to one length.
fn is_wrapped(rows: &[Vec<Cell>]) -> bool {
    let rows: Vec<_> =
        rows.iter().filter(|row| row.iter().any(|cell| !cell.text.is_empty())).collect();
    let ends_in_one_comma = |row: &&Vec<Cell>| matches!(&row[..], [.., entry, last] if !entry.text.is_empty() && last.text.is_empty());
    rows.len() > 1
        && rows[..rows.len() - 1].iter().all(ends_in_one_comma)
        && rows.iter().any(|row| row.len() != rows[0].len())
}

fn with_points(text: &str, rows: &mut [Vec<Cell>], delimiter: Option<char>) -> Result<(), Error> {
    let numbers = || rows.iter().flatten().filter(|cell| !is_word(&cell.text));
    let may_be_grouped = |cell: &Cell| pattern!(r"^-?[1-9]\d{0,2},\d{3}$").is_match(&cell.text);
    let with_commas = || numbers().filter(|cell| cell.text.contains(','));
    let doubtful = numbers().find(|cell| cell.text.contains('.')).or_else(|| {
        with_commas().next().filter(|_| delimiter != Some(';') && with_commas().all(may_be_grouped))
    });
    if let Some(cell) = doubtful {
        return Err(cell
            .error(text, "a mark in this table may part thousands or decimals")
            .help("save the numbers without thousands separators, and with one decimal mark"));
    }
    rows.iter_mut().flatten().for_each(|cell| cell.text = cell.text.replace(',', "."));
    Ok(())
}

/// pandas numbers the columns that have no names, and then leaves the corner blank.
fn numbered_header(rows: &mut Vec<Vec<Cell>>, options: &Options) -> Option<Vec<String>> {
    let first = rows.first().filter(|_| rows.len() > 1)?;
    let has_corner = first[0].text.is_empty() && !rows[1][0].text.is_empty();
    let labels = &first[usize::from(has_corner)..];
    let counts_up =
        labels.iter().zip(0..).all(|(cell, index): (_, usize)| cell.text == index.to_string());
    let could_be_data = match options.format {
        Some(Format::Matrix) => rows.len() != labels.len() + 1,
        Some(Format::Ba) => rows.len() != 3,
        Some(Format::Grid) => true,
        _ => labels.len() < 3,
    };
    (counts_up && (has_corner || !could_be_data)).then(|| {
        let name = |cell: &Cell| {
            if cell.text.is_empty() { String::new() } else { format!("column {}.", cell.text) }
        };
        rows.remove(0).iter().map(name).collect()
    })
}

fn arrange(
    text: &str,
    mut rows: Vec<Vec<Cell>>,
    mut header: Option<Vec<String>>,
    is_wrapped: bool,
    options: &Options,
) -> Result<Document, Error> {
    let margin = rows
        .iter()
        .map(|row| row.iter().take_while(|cell| cell.text.is_empty()).count())
        .min()
        .unwrap_or(0);
    rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
    header.iter_mut().for_each(|names| drop(names.drain(..margin.min(names.len()))));

    let is_label = |row: &Vec<Cell>| {
        row.len() > 1 && is_word(&row[0].text) && !options.names_parameter(&row[0].text)
    };
    let has_room = options.format != Some(Format::Matrix)
        || rows.iter().all(|row| row.len() == rows.len() + 1);
    if rows.iter().all(is_label)
        && has_room
        && !matches!(
            options.format,
            Some(Format::Grid | Format::List | Format::Ar | Format::Reflection)
        )
    {
        let labels: Vec<String> = rows
            .iter_mut()
            .map(|row| row.remove(0).text.trim_end_matches(':').to_owned())
            .collect();
        header.iter_mut().for_each(|names| drop(names.drain(..1.min(names.len()))));
        if (columns::has_pair(&labels) || labels.len() == 1 && header.is_none())
            && rows.iter().any(|row| row.len() > 1)
            || options.select.is_some()
        {
            return named::choose(
                labels
                    .into_iter()
                    .zip(rows)
                    .map(|(name, row)| (name, Ok(Document::rows(vec![row]))))
                    .collect(),
                options,
            );
        }
        // A column of labelled numbers is the row that these labels would head.
        if rows.iter().all(|row| row.len() == 1) {
            return columns::read(text, &labels, Table::new(vec![rows.concat()]), options);
        }
    }
    if let Some(cell) = rows
        .iter()
        .flatten()
        .find(|cell| columns::is_missing(&cell.text))
        .filter(|_| header.is_none())
    {
        return Err(not_a_number(cell, text));
    }
    let table = Table { rows, shape: if is_wrapped { Shape::Wrapped } else { Shape::Plain } };
    match header {
        Some(names) => columns::read(text, &names, table, options),
        None => Ok(Document::new(Content::Table(table))),
    }
}
