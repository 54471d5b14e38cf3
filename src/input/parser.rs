//! Tokens to postfix operations, by the shunting-yard algorithm. Nothing recurses, so no input
//! can overflow the stack.

use std::ops::Range;

use super::lexer::{Kind, Token, gap, is_imaginary_unit};
use crate::model::error::Error;
use crate::model::limits::MAX_NESTING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Number,
    ImaginaryUnit,
    Symbol,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Exp,
    Sqrt,
    /// With a second argument, which is the feedback path.
    Feedback {
        path: bool,
    },
    /// With the number of its vertices after the first.
    Hull {
        later: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub span: Range<usize>,
}

/// Names that read as functions elsewhere. Taking `sin(x)` as a product would be a misreading.
const FOREIGN_FUNCTIONS: &[&str] = &[
    "abs",
    "array",
    "bessel",
    "butter",
    "Chebyshev",
    "cheby1",
    "cheby2",
    "conv",
    "convolve",
    "cos",
    "ellip",
    "fliplr",
    "ln",
    "log",
    "poly",
    "poly1d",
    "Poly",
    "sin",
    "ss",
    "tan",
    "tf",
    "zpk",
];

impl Operation {
    fn precedence(self) -> u8 {
        match self {
            Self::Add | Self::Subtract => 1,
            Self::Multiply | Self::Divide => 2,
            Self::Negate => 3,
            _ => 4,
        }
    }
}

enum Pending {
    Operator(Instruction),
    /// An open parenthesis, and the call that it belongs to.
    Group(Range<usize>, Option<Instruction>),
}

struct Parser<'a> {
    source: &'a str,
    output: Vec<Instruction>,
    pending: Vec<Pending>,
    depth: usize,
    has_lone_vertex: bool,
}

/// `tokens` is not empty.
pub fn parse(
    source: &str,
    tokens: &[Token],
    warnings: &mut Vec<String>,
) -> Result<Vec<Instruction>, Error> {
    if let Some(bar) =
        tokens.windows(3).find(|run| run.iter().all(|token| token.kind == Kind::Minus))
    {
        return Err(bar[0]
            .error(source, "this looks like the bar of a printed fraction")
            .help("write (numerator)/(denominator)"));
    }
    let mut parser = Parser {
        source,
        output: Vec::new(),
        pending: Vec::new(),
        depth: 0,
        has_lone_vertex: false,
    };
    let (mut after_operand, mut index) = (false, 0);
    while let Some(token) = tokens.get(index) {
        if after_operand && matches!(token.kind, Kind::Name | Kind::Open) {
            parser.implicit_product(&tokens[..=index], warnings)?;
            after_operand = false;
        }
        if !after_operand && is_exponential(source, &tokens[index..]) {
            index += 2;
            parser.open(
                &tokens[index],
                Some(Instruction { operation: Operation::Exp, span: token.span.clone() }),
            )?;
            index += 1;
            continue;
        }
        let is_call = token.kind == Kind::Name
            && tokens.get(index + 1).is_some_and(|next| next.kind == Kind::Open);
        let function = match token.text(source) {
            "feedback" => Some(Operation::Feedback { path: false }),
            "hull" => Some(Operation::Hull { later: 0 }),
            "exp" => Some(Operation::Exp),
            "sqrt" => Some(Operation::Sqrt),
            _ => None,
        };
        if let Some(operation) = function.filter(|_| !after_operand && is_call) {
            let call = Instruction { operation, span: token.span.clone() };
            index += 1;
            parser.open(&tokens[index], Some(call))?;
        } else if after_operand {
            after_operand = parser.operator(token)?;
        } else {
            after_operand = parser.operand(token, is_call)?;
        }
        index += 1;
    }
    if !after_operand && let Some(last) = tokens.last() {
        return Err(last
            .error(source, "the expression ends too soon")
            .help("add a number or a name after this"));
    }
    parser.flush(0);
    if let Some(Pending::Group(span, _)) = parser.pending.pop() {
        return Err(Error::input("this parenthesis is never closed")
            .at(source, span)
            .help("add a )"));
    }
    warnings.extend(
        parser
            .has_lone_vertex
            .then(|| "a hull has only one vertex; commas part its vertices".to_owned()),
    );
    Ok(parser.output)
}

/// Whether these tokens start with `e^(...)`, with s between the parentheses and no power after them.
fn is_exponential(source: &str, tokens: &[Token]) -> bool {
    const LONGEST_EXPONENT: usize = 200;
    let [base, Token { kind: Kind::Power, .. }, Token { kind: Kind::Open, .. }, rest @ ..] = tokens
    else {
        return false;
    };
    let mut depth = 1;
    let closes = |token: &Token| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0
    };
    ["e", "E"].contains(&base.text(source))
        && rest.iter().take(LONGEST_EXPONENT).position(closes).is_some_and(|end| {
            rest[..end].iter().any(|token| token.text(source) == "s")
                && rest.get(end + 1).is_none_or(|next| next.kind != Kind::Power)
        })
}

impl Parser<'_> {
    /// Emits the pending operators that bind at least as tightly as `precedence`.
    fn flush(&mut self, precedence: u8) {
        while let Some(Pending::Operator(top)) = self.pending.last()
            && top.operation.precedence() >= precedence
        {
            self.output.push(top.clone());
            self.pending.pop();
        }
    }

    fn push(&mut self, operation: Operation, token: &Token) {
        // A power is right-associative, and a sign has nothing on its left.
        if !matches!(operation, Operation::Power | Operation::Negate) {
            self.flush(operation.precedence());
        }
        self.pending.push(Pending::Operator(Instruction { operation, span: token.span.clone() }));
    }

    fn open(&mut self, token: &Token, call: Option<Instruction>) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("parentheses are nested past the limit of {MAX_NESTING}");
            return Err(Error::limit(message).at(self.source, token.span.clone()));
        }
        self.pending.push(Pending::Group(token.span.clone(), call));
        Ok(())
    }

    /// Takes a token where an operand is due, and tells whether the operand is now complete.
    fn operand(&mut self, token: &Token, is_call: bool) -> Result<bool, Error> {
        let (source, text) = (self.source, token.text(self.source));
        let operation = match token.kind {
            Kind::Number => Operation::Number,
            Kind::Name if is_imaginary_unit(text) => Operation::ImaginaryUnit,
            Kind::Name
                if ["nan", "inf", "infinity"]
                    .iter()
                    .any(|name| name.eq_ignore_ascii_case(text)) =>
            {
                return Err(token
                    .error(source, format!("`{text}` is not a coefficient"))
                    .help("every coefficient must be a finite number"));
            }
            Kind::Name if text == "feedback" => {
                return Err(token
                    .error(source, "`feedback` needs its loop")
                    .help("write feedback(L)"));
            }
            Kind::Name if is_call && FOREIGN_FUNCTIONS.contains(&text) => {
                let help =
                    "write a polynomial, a quotient of polynomials, feedback(...) or hull(...)";
                return Err(token
                    .error(source, format!("the function `{text}` is not supported"))
                    .help(help));
            }
            Kind::Name => Operation::Symbol,
            Kind::Plus => return Ok(false),
            Kind::Minus => {
                self.push(Operation::Negate, token);
                return Ok(false);
            }
            Kind::Open => return self.open(token, None).map(|()| false),
            Kind::OpenList => return Err(self.misplaced_list(token)),
            _ => {
                let message = format!("expected a number, a name or `(`, but found `{text}`");
                return Err(token
                    .error(source, message)
                    .help("add the missing operand, or remove this"));
            }
        };
        self.output.push(Instruction { operation, span: token.span.clone() });
        Ok(true)
    }

    /// Takes a token that follows an operand, and tells whether an operand has just ended.
    fn operator(&mut self, token: &Token) -> Result<bool, Error> {
        let source = self.source;
        let operation = match token.kind {
            Kind::Plus => Operation::Add,
            Kind::Minus => Operation::Subtract,
            Kind::Times => Operation::Multiply,
            Kind::Over => Operation::Divide,
            Kind::Power => Operation::Power,
            Kind::Close => {
                self.flush(0);
                let Some(Pending::Group(_, call)) = self.pending.pop() else {
                    return Err(token
                        .error(source, "this parenthesis closes nothing")
                        .help("remove it, or add a ("));
                };
                self.depth -= 1;
                self.has_lone_vertex |= call
                    .as_ref()
                    .is_some_and(|call| call.operation == Operation::Hull { later: 0 });
                self.output.extend(call);
                return Ok(true);
            }
            Kind::Comma | Kind::Semicolon => return self.separator(token).map(|()| false),
            Kind::Number => {
                let help = "write * for a product, or ^ for a power";
                return Err(token
                    .error(source, "an operator is missing before this number")
                    .help(help));
            }
            _ => return Err(self.misplaced_list(token)),
        };
        self.push(operation, token);
        Ok(false)
    }

    fn separator(&mut self, token: &Token) -> Result<(), Error> {
        self.flush(0);
        if let (Some(Pending::Group(_, Some(call))), Kind::Comma) =
            (self.pending.last_mut(), token.kind)
            && matches!(
                call.operation,
                Operation::Feedback { path: false } | Operation::Hull { .. }
            )
        {
            call.operation = match call.operation {
                Operation::Hull { later } => Operation::Hull { later: later + 1 },
                _ => Operation::Feedback { path: true },
            };
            return Ok(());
        }
        let help = "put a list of coefficients in [ ], and write decimals with a point";
        Err(token
            .error(self.source, format!("unexpected `{}`", token.text(self.source)))
            .help(help))
    }

    fn misplaced_list(&self, token: &Token) -> Error {
        token
            .error(self.source, "a list must be the whole input")
            .help("give one list of coefficients, and use ( ) for grouping")
    }

    /// Readers disagree on `a/b c`. Only a fraction of two literals, as in `1/2z`, is let through.
    fn implicit_product(
        &mut self,
        so_far: &[Token],
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let (token, source) = (&so_far[so_far.len() - 1], self.source);
        if gap(source, &so_far[so_far.len() - 2], token).contains(['\n', '\r']) {
            return Err(token
                .error(source, "an operator is missing between these lines")
                .help("give one expression, and write * for a product that spans lines"));
        }
        self.flush(Operation::Negate.precedence());
        if matches!(self.pending.last(), Some(Pending::Operator(top)) if top.operation == Operation::Divide)
        {
            let kinds: Vec<Kind> =
                so_far.iter().rev().skip(1).take(4).map(|token| token.kind).collect();
            if !kinds.starts_with(&[Kind::Number, Kind::Over, Kind::Number])
                || kinds.get(3) == Some(&Kind::Power)
            {
                let help =
                    "write a/(b*c) if this factor is in the denominator, or a/b*c if it is not";
                return Err(token
                    .error(source, "it is unclear whether this factor is in the denominator")
                    .help(help));
            }
            let warning =
                "a factor after a fraction is in the numerator: 1/2z is read as (1/2)*z".to_owned();
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        self.push(Operation::Multiply, token);
        Ok(())
    }
}
