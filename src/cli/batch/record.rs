//! One line of a batch: a bare input, or a JSON object with its own command and options.
//!
//! An object's options go through the command line's own grammar, so the two cannot differ.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, Parser};
use serde_json::Value;

use crate::cli::arguments::{Analysis, Arguments};
use crate::cli::files;
use crate::input::json_members;
use crate::model::error::Error;
use crate::report::json::Object;

const INPUT_KEYS: [&str; 4] = ["input", "coefficients", "polynomial", "expression"];
/// Keys that together are the input, as in a JSON file.
const ARRAY_KEYS: [&str; 11] =
    ["b", "a", "num", "den", "numerator", "denominator", "sos", "A", "B", "C", "D"];

#[derive(Parser)]
#[command(
    name = "stabcert",
    no_binary_name = true,
    args_override_self = true,
    disable_help_flag = true,
    disable_help_subcommand = true
)]
struct Grammar {
    #[command(subcommand)]
    analysis: Analysis,
}

/// Each option's long name, and the words that set it.
type Flags = BTreeMap<String, Vec<String>>;

/// The options of the batch itself, which a record may override.
pub struct Defaults {
    flags: Flags,
    pub check: Arc<Analysis>,
}

pub struct Record<'a> {
    pub analysis: Arc<Analysis>,
    pub input: Cow<'a, [u8]>,
    pub expect: Option<Value>,
}

impl Defaults {
    pub fn new(matches: &ArgMatches) -> Result<Self, Error> {
        let (grammar, mut flags) = (Arguments::command(), Flags::new());
        let options =
            grammar.find_subcommand("batch").into_iter().flat_map(|batch| batch.get_arguments());
        for option in options.filter(|option| {
            matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
        }) {
            let Some(name) = option.get_long() else { continue };
            let values = matches.get_raw(option.get_id().as_str()).into_iter().flatten();
            let word = |value: &std::ffi::OsStr| match option.get_action().takes_values() {
                true => format!("--{name}={}", value.to_string_lossy()),
                false => format!("--{name}"),
            };
            flags.insert(name.to_owned(), values.map(word).collect());
        }
        Ok(Self { check: parse("check", &flags, Flags::new(), &[String::new()])?, flags })
    }
}

/// Leaves out the defaults that the command does not take. `rest` starts with the input.
fn parse(
    command: &str,
    defaults: &Flags,
    own: Flags,
    rest: &[String],
) -> Result<Arc<Analysis>, Error> {
    thread_local! {
        /// Building the grammar takes longer than a small problem does, and records tend to be alike.
        static LAST: RefCell<Option<(String, Arc<Analysis>)>> = const { RefCell::new(None) };
    }
    let key = format!("{command:?}{defaults:?}{own:?}{rest:?}");
    if let Some((_, analysis)) = LAST.with_borrow(Clone::clone).filter(|(last, _)| *last == key) {
        return Ok(analysis);
    }
    let grammar = Grammar::command();
    let known = command.split(' ').try_fold(&grammar, |parent, word| parent.find_subcommand(word));
    let takes = |name: &str| {
        known.is_some_and(|known| {
            known.get_arguments().any(|option| option.get_long() == Some(name))
        })
    };
    if command == "design" {
        return Err(Error::input("`design` needs what to design")
            .help("write \"command\": \"design controller\", or filter, polytope, pi or bounds"));
    }
    let help =
        "a record has `input`, and may have `id`, `expect`, `command` and that command's options";
    if let Some(unknown) = own.keys().find(|name| !takes(name) && known.is_some()) {
        return Err(Error::input(format!(
            "`{}` is not an option of `{command}`",
            unknown.escape_debug()
        ))
        .help(help));
    }
    // A second region would intersect the default, and not replace it.
    let has_region = rest.iter().any(|word| word.split('=').next() == Some("--region"));
    let is_own = |name: &String| own.contains_key(name) || name == "region" && has_region;
    let inherited = defaults.iter().filter(|(name, _)| takes(name) && !is_own(name));
    let flags = inherited.chain(&own).flat_map(|(_, words)| words);
    let words = command
        .split(' ')
        .chain(rest.iter().take(1).chain(flags).chain(rest.iter().skip(1)).map(String::as_str));
    let analysis = Grammar::try_parse_from(words)
        .map(|parsed| Arc::new(parsed.analysis))
        .map_err(|error| crate::cli::usage(&error).help(help))?;
    if analysis.plot().is_some() {
        return Err(Error::input("a record cannot write a plot"));
    }
    LAST.set(Some((key, analysis.clone())));
    Ok(analysis)
}

/// The words for one option, from its JSON text.
fn words(name: &str, text: &str) -> Result<Vec<String>, Error> {
    let plain =
        |text: &str| serde_json::from_str::<String>(text).unwrap_or_else(|_| text.replace('"', ""));
    let items = || {
        serde_json::from_str::<Vec<&serde_json::value::RawValue>>(text)
            .unwrap_or_default()
            .iter()
            .map(|item| plain(item.get()))
            .collect::<Vec<_>>()
    };
    let values = match text.as_bytes()[0] {
        b't' => return Ok(vec![format!("--{name}")]),
        b'f' | b'n' => Vec::new(),
        b'[' if name == "bits" => vec![items().join("..")],
        b'[' if ["weights", "gauge", "cone"].contains(&name) => vec![plain(text)],
        b'[' => items(),
        b'{' => json_members(text)?
            .iter()
            .map(|(key, value)| format!("{key}={}", plain(value.get())))
            .collect(),
        _ => vec![plain(text)],
    };
    Ok(values.iter().map(|value| format!("--{name}={value}")).collect())
}

impl<'a> Record<'a> {
    /// Puts the `id` in `fields` first, so that an error record has it too.
    pub fn read(line: &'a str, defaults: &Defaults, fields: &mut Object) -> Result<Self, Error> {
        if !line
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
        {
            return Ok(Self {
                analysis: defaults.check.clone(),
                input: line.as_bytes().into(),
                expect: None,
            });
        }
        let mut members = json_members(line)?;
        let mut take = |key: &str| {
            members
                .iter()
                .position(|(own, _)| own == key)
                .map(|index| members.remove(index).1.get())
        };
        let value = |text: &str| {
            serde_json::from_str::<Value>(text)
                .map_err(|error| Error::input(format!("the JSON cannot be read: {error}")))
        };
        let string = |key: &str, text: &str| {
            serde_json::from_str::<String>(text)
                .map_err(|_| Error::input(format!("`{key}` must be a string")))
        };
        if let Some(id) = take("id") {
            // A long number would come back rounded.
            let exact = value(id)
                .ok()
                .filter(|parsed| !parsed.is_f64() || parsed.to_string().as_str() == id);
            fields.insert("id".to_owned(), exact.unwrap_or_else(|| id.into()));
        }
        let expect = take("expect").map(value).transpose()?.filter(|expected| !expected.is_null());
        let mut command = take("command").map(|text| string("command", text)).transpose()?;

        let mut inputs: Vec<Vec<u8>> = Vec::new();
        for text in INPUT_KEYS.into_iter().filter_map(&mut take) {
            let plants = serde_json::from_str::<Vec<String>>(text)
                .ok()
                .filter(|_| command.as_deref() == Some("design controller"));
            let listed = plants.map_or(text.to_owned(), |all| format!("[{}]", all.join(", ")));
            inputs.push(serde_json::from_str::<String>(text).unwrap_or(listed).into());
        }
        let arrays: Vec<String> = ARRAY_KEYS
            .into_iter()
            .filter_map(|key| Some(format!("\"{key}\":{}", take(key)?)))
            .collect();
        inputs.extend((!arrays.is_empty()).then(|| format!("{{{}}}", arrays.join(",")).into()));
        if let Some(path) = take("file").map(|text| string("file", text)).transpose()? {
            inputs.push(files::read_regular(&path)?);
        }
        let mut rest = vec![String::new()];
        if let Some(text) = take("args") {
            let mut given: Vec<String> = serde_json::from_str(text)
                .map_err(|_| Error::input("`args` must be a list of strings"))?;
            given.retain(|word| word != "--json");
            if command.is_none() && inputs.is_empty() && given.len() > 1 {
                let length = 1 + usize::from(given[0] == "design" && given.len() > 2);
                command = Some(given.drain(..length).collect::<Vec<_>>().join(" "));
                let input = given.remove(0);
                inputs.push(if files::is_file(&input) {
                    files::read_regular(&input)?
                } else {
                    input.into()
                });
            }
            rest.extend(given);
        }
        let nested = take("options").map(json_members).transpose()?.unwrap_or_default();
        let mut own = Flags::new();
        for (key, text) in members.iter().chain(&nested) {
            let name = key.trim_start_matches('-').replace('_', "-");
            if own.insert(name.clone(), words(&name, text.get())?).is_some() {
                return Err(Error::input(format!("the record has `{}` twice", key.escape_debug())));
            }
        }
        let [input] = <[_; 1]>::try_from(inputs).map_err(|inputs| {
            Error::input(format!("the record has {} inputs", inputs.len()))
                .help("give one, as `input` or as `file`")
        })?;
        let analysis = parse(command.as_deref().unwrap_or("check"), &defaults.flags, own, &rest)?;
        Ok(Self { analysis, input: input.into(), expect })
    }
}
