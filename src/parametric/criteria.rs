//! The classical tables, run over polynomials in the parameters (`proofs/conditions.md`).
//!
//! Each criterion gives polynomials that are all positive exactly where the member is stable. One of
//! odd degree in the coefficients is multiplied by a reference coefficient, so that the leading
//! coefficient may have either sign. A pivot that is identically zero means that no member is stable.

use crate::algebra::bareiss::Elimination;
use crate::algebra::print::{self, Style};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::certificate::Criterion;
use crate::count::{bistritz, jury, schur_cohn};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_SYMBOLIC_TERMS;
use crate::model::subject::{Subject, to_line};
use crate::model::table::{Line, Row, Table};

/// A product that must be positive, kept apart so that factoring need not find its parts again.
pub type Inequality = Vec<Sparse>;

/// Refuses entries that would take too long to multiply.
fn admit<'a>(entries: impl IntoIterator<Item = &'a Sparse>) -> Work<()> {
    if entries.into_iter().any(|entry| entry.term_count() > MAX_SYMBOLIC_TERMS) {
        return Err(Stop::Limit(format!(
            "an entry of the symbolic table is over the limit of {MAX_SYMBOLIC_TERMS} terms; give some parameters values with --where"
        )));
    }
    Ok(())
}

struct Sheet<'a> {
    names: &'a [String],
    budget: &'a Budget,
    inequalities: Vec<Inequality>,
    table: Option<Table>,
}

/// The inequalities, just -1 if no member can be stable, and the table if it is wanted.
pub fn run(
    subject: &Subject,
    criterion: Criterion,
    wants_table: bool,
    budget: &Budget,
) -> Work<(Vec<Inequality>, Option<Table>)> {
    let inequalities = subject.nonzero.iter().map(|p| vec![p.norm()]).collect();
    let mut sheet = Sheet {
        names: &subject.parameters,
        budget,
        inequalities,
        table: wants_table.then(Table::default),
    };
    let on_line = matches!(criterion, Criterion::Routh | Criterion::LienardChipart);
    admit(&subject.characteristic)?;
    let p = subject.whole_image(on_line, budget)?;
    if wants_table && (subject.characteristic_scale != 1 || p != subject.characteristic) {
        let start = print::nested(
            &p,
            &Ring::one(),
            if on_line { "s" } else { "z" },
            sheet.names,
            Style::Exact,
        );
        sheet.remark(&format!(
            "Cleared of fractions and mapped to the method's region, the polynomial is {start}."
        ));
    }
    match criterion {
        Criterion::Routh | Criterion::LienardChipart => {
            sheet.routh(&p, criterion == Criterion::LienardChipart)
        }
        Criterion::Bistritz => sheet.bistritz(&p),
        Criterion::AndersonJury => sheet.anderson_jury(&p),
        Criterion::Jury => sheet.jury(p),
    }?;
    let is_hopeless = sheet.inequalities.iter().flatten().any(Ring::is_zero);
    Ok((if is_hopeless { vec![vec![Sparse::small(-1)]] } else { sheet.inequalities }, sheet.table))
}

impl Sheet<'_> {
    fn remark(&mut self, text: &str) {
        if let Some(table) = &mut self.table {
            table.lines.push(Line::Remark(text.to_owned()));
        }
    }

    fn show<'e>(
        &mut self,
        label: String,
        entries: impl IntoIterator<Item = &'e Sparse>,
        sum: Option<&Sparse>,
    ) -> Work<()> {
        let text = |p: &Sparse| print::integral(p, self.names, Style::Exact);
        let Some(table) = &mut self.table else { return Ok(()) };
        table.push(
            Row::new(label, entries.into_iter().map(text))
                .note(sum.map(|sum| format!("sum: {}", text(sum))).unwrap_or_default()),
        )
    }

    fn require(&mut self, p: &Sparse, degree: usize, reference: &Sparse) {
        self.inequalities
            .push([p].into_iter().chain((degree % 2 == 1).then_some(reference)).cloned().collect());
    }

    /// Whether a pivot ends the table.
    fn stops_at(&mut self, pivot: &Sparse) -> bool {
        if pivot.is_zero() {
            self.inequalities.push(vec![Sparse::zero()]);
            self.remark("The pivot is identically zero, so no member is stable.");
        }
        pivot.is_zero()
    }

    fn routh(&mut self, q: &[Sparse], lienard_chipart: bool) -> Work<()> {
        self.remark("The fraction-free Routh array. Below the first row, the first column holds the Hurwitz determinants.");
        let (n, zero) = (q.len() - 1, Sparse::zero());
        q[..if lienard_chipart { n } else { 1 }]
            .iter()
            .step_by(2)
            .for_each(|c| self.require(c, 1, &q[n]));
        let [mut upper, mut lower] =
            [0, 1].map(|k| q.iter().rev().skip(k).step_by(2).cloned().collect::<Vec<_>>());
        let mut divisors = vec![Sparse::one(); 2];
        self.show(format!("s^{n}"), &upper, None)?;
        for k in 1..=n {
            self.show(format!("s^{}", n - k), &lower, None)?;
            if k == n || self.stops_at(&lower[0]) {
                break;
            }
            if !lienard_chipart || (n - k) % 2 == 1 {
                self.require(&lower[0], k, &q[n]);
            }
            // The last determinant is q₀ times the one before, and only a table needs it.
            if k + 1 == n && self.table.is_none() {
                break;
            }
            admit(&lower)?;
            let entry = |j: usize| {
                Sparse::cross(
                    &lower[0],
                    &upper[j + 1],
                    &upper[0],
                    lower.get(j + 1).unwrap_or(&zero),
                )
                .over(&divisors[k - 1])
            };
            let next = self.budget.row(upper.len() - 1, entry)?;
            divisors.push(lower[0].clone());
            upper = std::mem::replace(&mut lower, next);
        }
        Ok(())
    }

    /// The paper's Theorem 7 asks only for the row sums and the first pivot, which is not enough.
    fn bistritz(&mut self, d: &[Sparse]) -> Work<()> {
        self.remark("Bistritz's fraction-free table. Stability needs every row's sum and first entry to be positive, if the leading coefficient is.");
        let sum = |row: &[Sparse]| row.iter().fold(Sparse::zero(), Ring::plus);
        let (n, reference, mut divisors) =
            (d.len() - 1, d[d.len() - 1].clone(), vec![Sparse::small(2), Sparse::one()]);
        let (mut upper, mut lower) = bistritz::first_rows(d);
        self.require(&sum(d), 1, &reference);
        self.show(format!("R{n}"), &upper, Some(&sum(&upper)))?;
        for k in 1..=n {
            let (m, at_one) = (n - k, sum(&lower));
            self.show(format!("R{m}"), &lower, Some(&at_one))?;
            if self.stops_at(&lower[0]) {
                break;
            }
            self.require(&at_one, k, &reference);
            if m >= 2 && (k == 1 || m % 2 == 1) {
                self.require(&lower[0], k, &reference);
            }
            admit(lower.iter().take(m))?;
            let half = bistritz::half_row(&upper, &lower, &lower[0], &upper[0], 0, self.budget)?;
            let half = self.budget.row(half.len(), |j| half[j].clone().over(&divisors[k - 1]))?;
            divisors.push(lower[0].clone());
            upper = std::mem::replace(&mut lower, bistritz::whole_row(half, m));
        }
        Ok(())
    }

    fn anderson_jury(&mut self, a: &[Sparse]) -> Work<()> {
        self.remark("Anderson and Jury's linear forms b, the matrix B, and its leading minors.");
        let (n, q) = (a.len() - 1, to_line(a, self.budget)?);
        let linear: Vec<&Sparse> =
            (0..=n).filter(|&k| k == 0 || (n - k) % 2 == 0).map(|k| &q[k]).collect();
        linear.iter().for_each(|b| self.require(b, 1, &a[n]));
        self.show("b".to_owned(), linear, None)?;
        let mut matrix =
            Elimination::new(schur_cohn::half(&schur_cohn::rows(a, n / 2, self.budget)?, -1));
        for (i, row) in matrix.rows.iter().enumerate() {
            self.show(format!("B{}", i + 1), row, None)?;
        }
        for k in 1..=n / 2 {
            self.show(format!("minor {k}"), &matrix.rows[0][..1], None)?;
            if self.stops_at(&matrix.rows[0][0]) {
                break;
            }
            admit(matrix.rows.iter().flatten().skip(1))?;
            self.inequalities.push(vec![matrix.eliminate(0, 0, true, self.budget)?]);
        }
        Ok(())
    }

    fn jury(&mut self, p: Vec<Sparse>) -> Work<()> {
        self.remark("The fraction-free Jury table, highest power first. Below the first row, stability needs a positive first column.");
        let (n, mut table) = (p.len() - 1, JuryTable::new(p));
        for k in 0..=n {
            let row = table.row(k, self.budget)?;
            self.show(format!("z^{}", n - k), row.iter().rev(), None)?;
            if k > 0 {
                if self.stops_at(&row[n - k]) {
                    break;
                }
                self.inequalities.push(vec![row[n - k].clone()]);
            }
        }
        Ok(())
    }
}

/// The fraction-free Jury table, built as far as it is read. Row k is ascending, and ends in the pivot.
pub struct JuryTable(Vec<Vec<Sparse>>);

impl JuryTable {
    pub fn new(p: Vec<Sparse>) -> Self {
        Self(vec![p])
    }

    pub fn degree(&self) -> usize {
        self.0[0].len() - 1
    }

    /// No pivot above row k may be identically zero.
    pub fn row(&mut self, k: usize, budget: &Budget) -> Work<&[Sparse]> {
        while self.0.len() <= k {
            let built = self.0.len();
            admit(&self.0[built - 1])?;
            let cross = jury::cross_row(&self.0[built - 1], budget)?;
            let divisor =
                if built >= 3 { &self.0[built - 2][cross.len() + 1] } else { &Sparse::one() };
            self.0.push(budget.row(cross.len(), |j| cross[j].clone().over(divisor))?);
        }
        Ok(&self.0[k])
    }
}
