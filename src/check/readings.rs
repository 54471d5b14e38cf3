//! Whether the answer depends on reading the literals as decimals or as binary numbers.

use crate::input::Sheet;
use crate::model::answer::Univariate;
use crate::model::budget::Budget;
use crate::model::options::{Method, Numbers, Options};

fn words(numbers: Numbers) -> &'static str {
    match numbers {
        Numbers::Exact => "as exact decimals",
        Numbers::F64 => "as binary64",
        Numbers::F32 => "as binary32",
    }
}

/// Compares the decimal reading with binary64, and with the type that the text declares.
pub fn compare(answer: &mut Univariate, sheet: &Sheet, budget: &Budget) {
    let Some((own, _)) = answer.whole else { return };
    let asked = answer.options.numbers;
    let is_plausible = |numbers: Numbers| match numbers {
        Numbers::Exact => true,
        Numbers::F64 => asked == Numbers::Exact,
        Numbers::F32 => sheet.stored() == Some(numbers),
    };
    for &numbers in
        Numbers::ALL.iter().filter(|&&numbers| numbers != asked && is_plausible(numbers))
    {
        let options =
            Options { numbers, method: Method::Auto, table: false, ..answer.options.clone() };
        // A number too large for the format has no such reading.
        let Some(plant) = sheet.plant(&options).filter(|plant| *plant != answer.plant) else {
            continue;
        };
        let mut other = Univariate::new(plant, answer.statement.clone(), options);
        let warning = match super::decide(&mut other, budget).ok().and(other.whole) {
            Some((finding, _)) if finding == own => continue,
            Some((finding, _)) => {
                answer.readings.push((numbers, finding));
                let what =
                    if finding.verdict == own.verdict { "the counts" } else { "the verdict" };
                format!(
                    "the reading of the numbers decides {what}: {} this is {}, with {}; --numbers {numbers} certifies that",
                    words(numbers),
                    finding.verdict.name(),
                    finding.roots
                )
            }
            None => format!(
                "the numbers were not also read {}, which takes much longer; --numbers {numbers} does that",
                words(numbers)
            ),
        };
        answer.statement.warnings.push(warning);
    }
    if !answer.readings.is_empty() {
        answer.readings.insert(0, (asked, own));
    }
}
