//! The initialized arrays of a C or C++ file.

use std::collections::BTreeMap;

use super::rewrite::{blanked, overwrite, pattern};
use super::{brackets, cmsis, filter_header, named};
use crate::input::document::{Cell, Content, Document, Hints};
use crate::input::lexer::{self, Kind};
use crate::input::list::hexadecimal;
use crate::input::literal::Decimal;
use crate::input::printed::Precision;
use crate::model::error::Error;
use crate::model::options::{Format, Numbers, Options};
use crate::model::statement::Notation;

pub struct Array {
    pub name: String,
    /// The type of an entry.
    pub kind: String,
    pub document: Result<Document, Error>,
}

pub struct Source {
    /// Without its comments.
    pub text: String,
    pub arrays: Vec<Array>,
    /// Macros and scalars. `None` if one has two values, as it may under `#if`.
    constants: BTreeMap<String, Option<String>>,
}

/// How many macros may stand for one another.
const MACRO_DEPTH: usize = 8;

/// For entries that were pasted without their declaration.
pub fn drop_suffixes(text: &mut String, hints: &mut Hints) {
    let suffixed = || pattern!(r"(\d*\.\d*(?:[eE][-+]?\d+)?|\d[eE][-+]?\d+)[fF]\b");
    if text.contains(['f', 'F'])
        && text.contains(',')
        && !text.contains(['^', 'x', '*'])
        && suffixed().find_iter(text).nth(1).is_some()
    {
        overwrite(text, suffixed(), |found| format!("{} ", &found[1]));
        hints.stored = Some(Numbers::F32);
    }
}

pub fn read(given: &str, options: &Options) -> Result<Option<Document>, Error> {
    if !given.contains('{')
        || !(given.contains('[') && given.contains('=') || given.contains("std::"))
    {
        return Ok(None);
    }
    let mut text = given.to_owned();
    overwrite(&mut text, pattern!(r"(?s)/\*.*?\*/|//[^\r\n]*"), |found| blanked(&found[0]));
    if text.contains("#if") {
        overwrite(&mut text, pattern!(r"(?s)#if +0\b[^#]*#(?:else|endif)"), |found| {
            blanked(&found[0])
        });
    }
    if text.contains("std::") {
        let container = pattern!(r"std::(?:vector|array)< *(?:std::)?(\w+)[^>]*> *(\w+) *=? *\{");
        overwrite(&mut text, container, |found| format!("{} {}[]={{", &found[1], &found[2]));
    }
    let declaration = pattern!(
        r"(\w+)(?:\s+const)?\s+(\w+)\s*((?:\[[^\]]*\]\s*)+)(?:\w+\s*(?:\(\(.*?\)\)|\(\w*\))?\s*)?=\s*\{"
    );
    if !declaration.is_match(&text) {
        return Ok(None);
    }
    let mut source = Source { text: text.clone(), arrays: Vec::new(), constants: BTreeMap::new() };
    for found in pattern!(r"(?m)^\s*#\s*define\s+(\w+)[ \t]+([^\r\n]+)|\b(\w+)\s*=\s*([^;{},=]+);")
        .captures_iter(&text)
    {
        let [name, value] = [1, 2].map(|index| {
            found.get(index).or(found.get(index + 2)).map_or("", |part| part.as_str().trim())
        });
        // A macro stands for its text, and a variable for its value.
        let value = if found.get(1).is_some() || Decimal::signed(value).is_some() {
            value.to_owned()
        } else {
            format!("({value})")
        };
        source
            .constants
            .entry(name.to_owned())
            .and_modify(|old| *old = None)
            .or_insert(Some(value));
    }
    for found in
        pattern!(r"(\w+)\s*(?:[-+*/]=|<<=|>>=|\+\+|--)|(?:\+\+|--)(\w+)").captures_iter(&text)
    {
        source.constants.insert(
            found.get(1).or(found.get(2)).map_or("", |name| name.as_str()).to_owned(),
            None,
        );
    }
    for found in declaration.captures_iter(&text) {
        let start = found.get(0).map_or(0, |whole| whole.end() - 1);
        let end = text[start..].find(';').map_or(text.len(), |length| start + length);
        let document = source.array(start..end, &found[1], &found[3]);
        source.arrays.push(Array {
            name: found[2].to_owned(),
            kind: found[1].to_owned(),
            document,
        });
        named::check_count(source.arrays.len())?;
    }
    let assignment = pattern!(r"(?m)(?:^|[;{)]|\belse)\s*((\w+)\s*(?:\[[^\]]*\]\s*)+[-+*/]?=)[^=]");
    if let Some(found) = assignment
        .captures_iter(&text)
        .find(|found| source.arrays.iter().any(|array| array.name == found[2]))
    {
        return Err(Cell::within(&text, found.get(1).map_or("", |part| part.as_str()))
            .error(&text, "the code changes the array here, and none is run"));
    }

    let mut document = choose(&source, options)?;
    let changeable: Vec<_> = document.hints.names.iter().filter(|name| source.may_change(name)).map(|name| format!("the code uses `{name}` again, and is not run; the values are those of its declaration")).collect();
    document.hints.warnings.extend(changeable);
    Ok(Some(document))
}

fn choose(source: &Source, options: &Options) -> Result<Document, Error> {
    if let Some(document) = cmsis::read(source, options)? {
        return Ok(document.written_as(Notation::Cmsis));
    }
    if let Some(document) = filter_header::read(source)?.filter(|_| options.select.is_none()) {
        return Ok(document.written_as(Notation::FilterHeader));
    }
    // A filter's state is an array too, which starts as zeros.
    let is_state = |array: &Array| {
        array
            .document
            .as_ref()
            .ok()
            .and_then(Document::list)
            .is_some_and(|list| list.iter().all(|cell| cell.text.parse() == Ok(0.0)))
    };
    let arrays = source
        .arrays
        .iter()
        .filter(|array| !is_state(array))
        .map(|array| (array.name.clone(), array.document.clone()));
    let mut document = named::choose(arrays.collect(), options)?;
    let kind = source
        .arrays
        .iter()
        .find(|array| Some(&array.name) == document.hints.names.last())
        .map_or("", |array| &array.kind);
    cmsis::require_type(kind, options.format)?;
    let is_denominator = document.hints.names.iter().any(|name| named::partner(name).is_some());
    if let Some(list) = document.list().filter(|list| {
        !is_denominator && [5, 6].iter().any(|width| list.len().is_multiple_of(*width))
    }) {
        let format = cmsis::format_of(kind).unwrap_or(if list.len().is_multiple_of(5) {
            Format::Cmsis
        } else {
            Format::Sos
        });
        document.hints.list_doubt = Some((
            format!(
                "these {} numbers may be the sections of a cascade, and no init call says so",
                list.len()
            ),
            format,
        ));
    }
    document.hints.in_powers = false;
    Ok(document.written_as(Notation::C))
}

impl Source {
    /// Whether an array is not constant, and occurs elsewhere than in its declaration and an init call.
    fn may_change(&self, name: &str) -> bool {
        let mentions = |statement: &&str| {
            statement.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
        };
        let mut statements =
            self.text.split(';').filter(mentions).filter(|statement| {
                !statement.contains("arm_biquad") && !statement.contains("sizeof")
            });
        statements.next().is_some_and(|declaration| !declaration.contains("const"))
            && statements.next().is_some()
    }

    /// Without macros, casts, suffixes and outer parentheses.
    fn plain(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for _ in 0..MACRO_DEPTH {
            if Decimal::signed(&text).is_some() || text.len() > 1000 {
                break;
            }
            let value = |found: &regex_lite::Captures| match self.constants.get(&found[0]) {
                Some(Some(value)) => format!("{value:.1000}"),
                _ => found[0].to_owned(),
            };
            text = pattern!(r"\b[A-Za-z_]\w*").replace_all(&text, value).into_owned();
            text = pattern!(r"\b(0[xX][\da-fA-F]+)[uUlL]*\b|([\d.])(?:[fF]|[uUlL]+)\b")
                .replace_all(&text, "$1$2")
                .into_owned();
            // A cast to an integer stays unless it changes nothing.
            let wrapper = pattern!(
                r"^\(\s*(?:(?:float|real)\w*|double)\s*\)\s*|^\(\s*(?:\w+_[tT]|short|int)\s*\)\s*([-(]*\w+\)*)$|^\(([^()]*)\)$"
            );
            text = wrapper.replace(text.trim(), "$1$2").into_owned();
        }
        text
    }

    /// A product of whole numbers, such as `5 * NUM_STAGES`.
    pub fn count(&self, text: &str) -> Option<usize> {
        let plain = self.plain(text);
        plain.split('*').try_fold(1usize, |product, factor| {
            product.checked_mul(factor.trim_matches([' ', '(', ')']).parse().ok()?)
        })
    }

    fn array(
        &self,
        span: std::ops::Range<usize>,
        kind: &str,
        sizes: &str,
    ) -> Result<Document, Error> {
        let text = &self.text;
        let tokens = lexer::tokens_in(text, span)?;
        if !brackets::is_list(&tokens) {
            return Err(
                tokens[0].error(text, "this array's braces do not match, or more follows them")
            );
        }
        // In C only commas part the entries.
        let entries = |tokens| {
            lexer::split_outside(lexer::enclosed(tokens).unwrap_or_default(), |token| {
                token.kind == Kind::Comma
            })
            .into_iter()
            .filter(|entry| !entry.is_empty())
        };
        let is_integer =
            !["float", "double", "real"].iter().any(|name| kind.to_lowercase().contains(name))
                && !kind.starts_with('f');
        let row = |tokens| {
            entries(tokens)
                .map(|entry| {
                    self.entry(Cell::of(text, lexer::span(entry)), is_integer.then_some(kind))
                })
                .collect::<Result<Vec<_>, _>>()
        };
        let is_nested = tokens[1].kind == Kind::OpenBrace;
        let rows = if is_nested {
            entries(&tokens).map(row).collect::<Result<_, _>>()?
        } else {
            vec![row(&tokens)?]
        };
        let mut document = Document::rows(rows);
        if let Content::Table(table) = &document.content {
            let given: usize = table.rows.iter().map(Vec::len).sum();
            let declared = sizes
                .split(['[', ']'])
                .skip(1)
                .step_by(2)
                .try_fold(1usize, |product, size| product.checked_mul(self.count(size)?));
            if let Some(declared) = declared.filter(|&declared| {
                declared != given
                    && table.rows.iter().flatten().any(|cell| cell.text.parse() != Ok(0.0))
            }) {
                return Err(tokens[0].error(
                    text,
                    format!("this array is declared with {declared} entries, and has {given}"),
                ));
            }
        }
        let is_single = ["float", "float32_t", "real32_T"].contains(&kind)
            || !is_integer && self.text[lexer::span(&tokens)].contains(['f', 'F']);
        (document.hints.stored, document.hints.precision) =
            (is_single.then_some(Numbers::F32), Some(Precision::Full));
        Ok(document)
    }

    /// `integer_type` is the array's type, unless that is a float.
    fn entry(&self, cell: Cell, integer_type: Option<&str>) -> Result<Cell, Error> {
        let text = self.plain(&cell.text);
        let digits = text.trim_start_matches(['-', '+']);
        let is_whole = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
        let divides_integers = || {
            text.contains('/')
                && pattern!(r"(?:^|[^\d.e/*])\d+\)*\s*/\s*\(*\d+(?:$|[^\d.e])").is_match(&text)
        };
        let fault = if is_whole && digits.len() > 1 && digits.starts_with('0') {
            "a leading zero makes this an octal number in C"
        } else if text.contains('^') || divides_integers() {
            "C gives this operator another meaning than mathematics does"
        } else if let Some(kind) = integer_type {
            let bits = [("8", 8), ("16", 16), ("q15", 16), ("short", 16), ("32", 32), ("q31", 32)]
                .into_iter()
                .find(|(mark, _)| kind.contains(mark));
            let half =
                1i128 << (bits.filter(|_| !kind.starts_with('u')).map_or(65, |(_, bits)| bits) - 1);
            let size = hexadecimal(digits).map(i128::from).or(digits.parse().ok());
            match size.map(|size| if text.matches('-').count() % 2 == 1 { -size } else { size }) {
                Some(value) if (-half..half).contains(&value) => {
                    return Ok(cell.with_text(value.to_string()));
                }
                // A hexadecimal literal gives the bits, in two's complement.
                Some(value) if !is_whole && (half..2 * half).contains(&value) => {
                    return Ok(cell.with_text((value - 2 * half).to_string()));
                }
                Some(_) => "this entry does not fit the array's type",
                None => "this entry of an integer array is not an integer literal",
            }
        } else if text.contains("int") {
            "this entry is cast to an integer"
        } else {
            return Ok(cell.with_text(text));
        };
        Err(cell.error(&self.text, fault).help("write the value that the program holds"))
    }
}
