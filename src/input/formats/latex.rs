//! LaTeX formulas and matrices, to the plain syntax.

use std::iter::Peekable;

use regex_lite::Match;

use super::rewrite::pattern;
use crate::model::error::Error;
use crate::model::limits::MAX_LATEX_NESTING;

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];
/// These change how a formula looks, and not what it says.
const DECORATION: [&str; 24] = [
    "$",
    "\\(",
    "\\)",
    "\\[",
    "\\]",
    "\\left",
    "\\right",
    "\\big",
    "\\Big",
    "\\bigl",
    "\\bigr",
    "\\Bigl",
    "\\Bigr",
    "\\displaystyle",
    "\\nonumber",
    "\\quad",
    "\\qquad",
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "~",
    "\\mathit",
];

pub fn is_latex(text: &str) -> bool {
    text.contains(['\\', '$', '{'])
        && pattern!(r"\\[a-zA-Z]{2}|[\^_]\{|^\s*(?:\$|\\\(|\\\[[^A-Z])").is_match(text)
}

struct Translator<'a, I: Iterator<Item = Match<'a>>> {
    source: &'a str,
    pieces: Peekable<I>,
    in_matrix: bool,
}

pub fn to_plain(source: &str) -> Result<String, Error> {
    let piece =
        pattern!(r"\\(?:begin|end|label|tag)\{[^}]*\}|\\[a-zA-Z]+|\\.|\{,\}|\d[eE][-+]?\d|\S");
    let pieces =
        piece.find_iter(source).filter(|piece| !DECORATION.contains(&piece.as_str())).peekable();
    let text = Translator { source, pieces, in_matrix: false }.sequence(0)?;
    let text = text.trim_end().trim_end_matches([',', '.']);
    // Square brackets group, except around the whole of a list.
    let (name, value) = text.split_at(text.find('=').map_or(0, |sign| sign + 1));
    let is_list = value.contains([',', ';']) && value.trim_start().starts_with(['[', '(']);
    Ok(match is_list {
        true => format!(
            "{name}[{}]",
            value
                .trim()
                .trim_start_matches('(')
                .trim_start_matches('[')
                .trim_end_matches("])")
                .trim_end_matches(']')
        ),
        false => text.replace('[', "(").replace(']', ")"),
    })
}

impl<'a, I: Iterator<Item = Match<'a>>> Translator<'a, I> {
    fn error(&self, piece: Match, message: impl Into<String>) -> Error {
        Error::input(message).at(self.source, piece.range())
    }

    /// Up to the brace that closes a group, or at depth 0 to the end.
    fn sequence(&mut self, depth: usize) -> Result<String, Error> {
        let (mut text, mut previous) = (String::new(), None::<Match>);
        while let Some(piece) = self.pieces.next() {
            if piece.as_str() == "}" {
                return if depth > 0 {
                    Ok(text)
                } else {
                    Err(self.error(piece, "this brace closes nothing"))
                };
            }
            let next = self.translate(piece, depth)?;
            let is_digit = |piece: Match| piece.as_str().ends_with(|c: char| c.is_ascii_digit());
            // Letters side by side are a product, and digits apart are not one number.
            let is_apart =
                previous.is_some_and(|last| last.end() < piece.start() && is_digit(last));
            let (after_name, after_digit) =
                (text.ends_with(char::is_alphabetic), text.ends_with(|c: char| c.is_ascii_digit()));
            if piece.as_str() == "_" {
                if !after_name {
                    return Err(self.error(piece, "a subscript must follow its letter at once"));
                }
            } else if next.starts_with(char::is_alphabetic) && (after_name || after_digit)
                || is_apart && is_digit(piece)
            {
                text.push(' ');
            } else if next.starts_with(|c: char| c.is_ascii_digit())
                && (after_name
                    || text.ends_with(')')
                    || previous.is_some_and(|last| last.as_str() == "_"))
            {
                text.push('*');
            }
            text += &next;
            previous = Some(piece);
        }
        match depth {
            0 => Ok(text),
            _ => Err(Error::input("a brace is never closed").help("add a }")),
        }
    }

    /// A group in braces, or one piece.
    fn argument(&mut self, of: Match, depth: usize) -> Result<String, Error> {
        if depth >= MAX_LATEX_NESTING {
            return Err(Error::limit(format!(
                "LaTeX groups are nested past the limit of {MAX_LATEX_NESTING}"
            )));
        }
        match self.pieces.next() {
            Some(piece) if piece.as_str() == "{" => self.sequence(depth + 1),
            Some(piece) => self.translate(piece, depth + 1),
            None => Err(self.error(of, "this lacks its argument")),
        }
    }

    fn translate(&mut self, piece: Match<'a>, depth: usize) -> Result<String, Error> {
        Ok(match piece.as_str() {
            "{" if depth < MAX_LATEX_NESTING => format!("({})", self.sequence(depth + 1)?),
            "{" => return self.argument(piece, depth),
            "\\frac" | "\\dfrac" | "\\tfrac" | "\\cfrac" => {
                format!("(({})/({}))", self.argument(piece, depth)?, self.argument(piece, depth)?)
            }
            "^" => {
                if pattern!(r"^\s*(?:[-+(]|\d[\d.]*\d)").is_match(&self.source[piece.end()..]) {
                    return Err(self
                        .error(piece, "LaTeX raises only the next character")
                        .help("put the exponent in braces"));
                }
                format!("^({})", self.argument(piece, depth)?)
            }
            "_" => self.argument(piece, depth)?.replace([' ', '*'], ""),
            "\\mathrm" | "\\text" | "\\mathbf" | "\\operatorname" => {
                self.argument(piece, depth)?.replace(' ', "")
            }
            "\\cdot" | "\\times" | "\\ast" => "*".to_owned(),
            "\\exp" => "exp".to_owned(),
            "\\sqrt" => format!("(sqrt({}))", self.argument(piece, depth)?),
            "\\imath" | "\\jmath" => "i".to_owned(),
            "\\ldots" | "\\cdots" | "\\dots" | "\\vdots" => {
                return Err(self.error(piece, "the dots stand for terms that are not given"));
            }
            "{,}" => ".".to_owned(),
            "&" => if self.in_matrix { "," } else { "" }.to_owned(),
            "\\\\" => if self.in_matrix { ";" } else { "" }.to_owned(),
            environment if environment.starts_with('\\') && environment.ends_with("matrix}") => {
                self.in_matrix = environment.starts_with("\\begin");
                if self.in_matrix { "[" } else { "]" }.to_owned()
            }
            markup
                if markup.starts_with('\\')
                    && markup.ends_with('}')
                    && !markup.contains("array")
                    && markup.len() > 2 =>
            {
                String::new()
            }
            command if command.starts_with('\\') => {
                let name = command[1..].trim_start_matches("var");
                let letter = ('α'..='ω')
                    .zip(GREEK)
                    .find(|(_, known)| known.eq_ignore_ascii_case(name))
                    .map(|(letter, _)| letter);
                let letter = letter.ok_or_else(|| self.error(piece, format!("the command `{command}` is not supported")).help("a formula may use \\frac, \\cdot, \\times, powers, subscripts and Greek letters"))?;
                if name.starts_with(char::is_uppercase) {
                    letter.to_uppercase().collect()
                } else {
                    letter.to_string()
                }
            }
            other => other.to_owned(),
        })
    }
}
