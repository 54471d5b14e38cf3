//! Zero exclusion: trees of cells for the head, the rays and the tail, and the count of roots that
//! their directions give.
//!
//! A tree grows breadth first. So a member that is not stable turns up early, and a mere contact
//! elsewhere cannot hold the search.

use std::collections::VecDeque;

use malachite::base::num::arithmetic::traits::{Abs, Floor};
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::engine::{Engine, FARTHEST, Leaf, Miss, PRECISIONS};
use super::frame::End;
use crate::algebra::quasi::{Function, Span, extremes, middle, point};
use crate::certificate::{Cover, Patch};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::{MAX_CELLS, MAX_SERIES_TERMS};
use crate::model::number::Number;

/// A cell at a higher precision takes about as long as this many in binary64.
const LONG_COST: usize = 40;
const MOST_END_CELLS: usize = 5000;
const DEEPEST: usize = 4000;

#[derive(Clone, Copy)]
pub struct Effort {
    pub cells: usize,
    /// How many precisions may be tried.
    pub levels: usize,
}

impl Effort {
    pub const FULL: Self = Self { cells: MAX_CELLS, levels: PRECISIONS.len() };
    pub const QUICK: Self = Self { cells: 30_000, levels: 1 };
}

/// What ends a search early.
pub enum Halt<W> {
    Found(W),
    Stop(Stop),
}

impl<W> From<Stop> for Halt<W> {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// Looks at a member that may be zero near this t, or at an end. The flag says that some member surely is.
pub type Judge<'a, W> = &'a mut dyn FnMut(&Rational, &[Rational], bool) -> Result<(), Halt<W>>;

enum Node {
    /// With the index of the lower half, which the upper follows.
    Split(usize, usize),
    Leaf(Leaf),
}

#[derive(Default)]
pub struct Tree {
    pub patches: Vec<Patch<Number>>,
    pub bits: u32,
    /// The leaves that hold the lowest corner, by rising t.
    path: Vec<Leaf>,
}

/// A cover, the trees of its ends and of its rays, and the orders at both ends of the lowest corner.
type Parts = (Cover<Number>, [Tree; 2], Vec<Tree>, [Rational; 2]);

pub struct Search<'a> {
    pub block: &'a [Span],
    /// θ.
    pub edge: &'a Rational,
    pub effort: Effort,
    pub budget: &'a Budget,
}

fn too_near() -> Stop {
    Stop::Undecided("a root is on the boundary, or too near it to tell".to_owned())
}

fn unbounded(function: &Function, end: End) -> Stop {
    let is_neutral = |orders: Vec<&Vec<Rational>>| {
        function
            .clone()
            .pruned()
            .terms
            .keys()
            .any(|shape| shape.is_delayed() && orders.last() == Some(&&shape.order))
    };
    Stop::Undecided(
        match end {
            End::Head => "a root may lie at the origin",
            End::Tail if is_neutral(function.orders()) => "the system is of neutral type, and its delayed leading terms are not strictly dominated",
            End::Tail => "no term is shown to lead at high frequencies",
        }
        .to_owned(),
    )
}

/// The t nearest to `start`, on the side of the end, from which a test holds. It holds at the farthest.
pub fn nearest_start(end: End, start: i64, holds: impl Fn(i64) -> bool) -> i64 {
    let outward = if end == End::Head { -1 } else { 1 };
    let (mut fails, mut passes) = (start * outward - 1, start * outward);
    while passes < FARTHEST && !holds(passes * outward) {
        (fails, passes) = (passes, (3 * passes - 2 * fails).min(FARTHEST));
    }
    while passes - fails > 1 {
        let between = fails.midpoint(passes);
        *(if holds(between * outward) { &mut passes } else { &mut fails }) = between;
    }
    passes * outward
}

/// The shortest series whose lowest order is exact, once `tidy` has gathered its terms.
pub fn head_series(
    function: &Function,
    tidy: impl Fn(Function) -> Function,
) -> Work<(u32, Function)> {
    let is_settled = |(_, series): &(u32, Function)| {
        let lowest = series.orders().first().copied();
        function.count > 0
            || !series.terms.keys().any(|shape| shape.is_delayed() && Some(&shape.order) == lowest)
    };
    let mut all = (1..=MAX_SERIES_TERMS).map(|length| (length, tidy(function.series(length))));
    all.find(is_settled).ok_or_else(|| unbounded(function, End::Head))
}

fn member(block: &[Span], shares: &[f64], depth: usize) -> Vec<Rational> {
    let places = (4 + depth as i32 / 2).min(40);
    let value = |(span, share): (&Span, &f64)| {
        let share = Rational::from((share * 2f64.powi(places)).round() as i64) >> (places + 1);
        middle(span) + (&span[1] - &span[0]) * share
    };
    block.iter().zip(shares).map(value).collect()
}

impl Search<'_> {
    /// `accept` tests a cell, which has the span of t first, at a level of precision.
    fn grow<W>(
        &self,
        span: Span,
        most: usize,
        mut accept: impl FnMut(&[Span], usize) -> Result<Leaf, Miss>,
        judge: Judge<W>,
    ) -> Result<Tree, Halt<W>> {
        let is_end = span[0] == span[1];
        let mut queue = VecDeque::from([([&[span], self.block].concat(), 0, 0)]);
        let (mut nodes, mut spent, mut misses, mut looks) = (Vec::new(), 0, 0, 0usize);
        while let Some((cell, mut level, depth)) = queue.pop_front() {
            self.budget.poll()?;
            let mut outcome = accept(&cell, level);
            while outcome.as_ref().is_err_and(|miss| miss.is_noise)
                && level + 1 < self.effort.levels
            {
                level += 1;
                outcome = accept(&cell, level);
            }
            spent += if level == 0 { 1 } else { LONG_COST };
            let miss = match outcome {
                Ok(leaf) => {
                    nodes.push(Node::Leaf(leaf));
                    continue;
                }
                Err(miss) => miss,
            };
            misses += 1;
            let axis = miss.axis.filter(|_| !miss.is_noise && spent < most && depth < DEEPEST);
            // A look costs some hundred cells, so they become rarer.
            let is_due = misses
                >= if miss.is_certain || is_end {
                    looks * looks / 8
                } else {
                    24 + 8 * looks * looks
                };
            if !self.block.is_empty() && (is_due || axis.is_none()) {
                looks += 1;
                let simplest = cell[1..]
                    .iter()
                    .map(|[low, high]| Rational::simplest_rational_in_closed_interval(low, high));
                let suspects = miss.suspects.iter().map(|shares| member(&cell[1..], shares, depth));
                for suspect in suspects
                    .chain((is_end || depth > 24 || axis.is_none()).then(|| simplest.collect()))
                {
                    judge(&middle(&cell[0]), &suspect, miss.is_certain)?;
                }
            }
            let axis = axis.ok_or_else(|| match spent < most {
                true => too_near(),
                false if self.block.is_empty() => Stop::Undecided(format!("{most} cells did not part the values from zero; they may circle it too often")),
false => Stop::Undecided(format!("{most} cells did not part the values from zero; a member may just touch the boundary")),
            })?;
            nodes.push(Node::Split(axis, nodes.len() + queue.len() + 1));
            let (mut lower, mut upper) = (cell.clone(), cell);
            lower[axis][1] = middle(&lower[axis]);
            upper[axis][0] = lower[axis][1].clone();
            queue.extend([(lower, level, depth + 1), (upper, level, depth + 1)]);
        }

        let (mut tree, mut open) = (Tree::default(), vec![(0, true)]);
        while let Some((index, is_lowest)) = open.pop() {
            match &nodes[index] {
                &Node::Split(axis, lower) => {
                    tree.patches.push(Patch::Split(axis));
                    open.extend([(lower + 1, is_lowest && axis == 0), (lower, is_lowest)]);
                }
                Node::Leaf(leaf) => {
                    tree.patches.push(Patch::Apart(leaf.order, Number(leaf.half_turns.clone())));
                    tree.bits = tree.bits.max(leaf.bits);
                    tree.path.extend(is_lowest.then(|| leaf.clone()));
                }
            }
        }
        Ok(tree)
    }

    /// The tree of an end, and the nearest t from which it holds, which is not nearer than `start`.
    pub fn end<W>(
        &self,
        engine: &Engine,
        end: End,
        mut start: i64,
        judge: Judge<W>,
    ) -> Result<(Tree, i64), Halt<W>> {
        let orders = engine.function.orders();
        let accept = |cell: &[Span], level: usize| {
            let leaf = engine.end(end, &cell[1..], level)?;
            let test = |t: i64| {
                engine.holds_beyond(
                    &cell[1..],
                    (orders[leaf.order], end, t),
                    &leaf.half_turns,
                    level,
                )
            };
            start = nearest_start(end, start, |t| test(t).is_some());
            Ok(Leaf { bits: leaf.bits.max(test(start).unwrap_or(0)), ..leaf })
        };
        let far = Rational::from(if end == End::Head { -FARTHEST } else { FARTHEST });
        match self.grow(point(&far), MOST_END_CELLS, accept, judge) {
            Ok(tree) => Ok((tree, start)),
            Err(Halt::Stop(Stop::Undecided(_))) => Err(unbounded(&engine.function, end).into()),
            Err(other) => Err(other),
        }
    }

    pub fn ray<W>(&self, engine: &Engine, span: &Span, judge: Judge<W>) -> Result<Tree, Halt<W>> {
        self.grow(
            span.clone(),
            self.effort.cells,
            |cell, level| engine.ray(&cell[0], &cell[1..], level),
            judge,
        )
    }

    /// For the frequencies between two values of t, each of which may be infinite.
    fn parts<W>(
        &self,
        function: &Function,
        band: [Option<Rational>; 2],
        rays: usize,
        judge: Judge<W>,
    ) -> Result<Parts, Halt<W>> {
        let (engine, (length, series)) =
            (Engine::new(function.clone(), self.edge), head_series(function, |series| series)?);
        let series = Engine::new(series, self.edge);
        let mut end = |engine: &Engine, end: End, start: i64, given: &Option<Rational>| match given
        {
            Some(t) => Ok((Tree::default(), t.clone())),
            None => self.end(engine, end, start, judge).map(|(tree, t)| (tree, Rational::from(t))),
        };
        let ((head, low), (tail, high)) =
            (end(&series, End::Head, 0, &band[0])?, end(&engine, End::Tail, 1, &band[1])?);
        // An end also holds farther out.
        let span = match (low < high, &band[0]) {
            (true, _) => [low, high],
            (false, None) => [&high - Rational::from(1), high],
            (false, _) => [low.clone(), low + Rational::from(1)],
        };
        let mut trees = vec![self.ray(&engine, &span, judge)?];
        if rays > 1 {
            trees.push(self.ray(&Engine::new(function.conj(), self.edge), &span, judge)?);
        }
        let corner: Vec<Span> = self.block.iter().map(|[low, _]| point(low)).collect();
        let orders = [(&series, &head), (&engine, &tail)].map(|(engine, tree)| {
            tree.path.first().map_or(0.into(), |leaf| {
                extremes(engine.function.orders()[leaf.order], &corner)[0].clone()
            })
        });
        let cover = Cover {
            bits: trees
                .iter()
                .chain([&head, &tail])
                .map(|tree| tree.bits)
                .max()
                .unwrap_or(0)
                .max(64),
            series: length,
            span: span.map(Number),
            head: head.patches.clone(),
            rays: trees.iter_mut().map(|tree| std::mem::take(&mut tree.patches)).collect(),
            tail: tail.patches.clone(),
        };
        Ok((cover, [head, tail], trees, orders))
    }

    pub fn exclude<W>(
        &self,
        function: &Function,
        band: [Option<Rational>; 2],
        judge: Judge<W>,
    ) -> Result<Cover<Number>, Halt<W>> {
        self.parts(function, band, 1, judge).map(|(cover, ..)| cover)
    }

    /// The cover, the roots outside that every member has, and the order of its zero at the origin.
    pub fn count<W>(
        &self,
        function: &Function,
        judge: Judge<W>,
    ) -> Result<(Cover<Number>, usize, Rational), Halt<W>> {
        let (mut cover, [head, tail], rays, orders) =
            self.parts(function, [None, None], 2 - usize::from(function.is_real()), judge)?;
        let [near, far] = orders.each_ref().map(|order| order * self.edge / super::pi());
        let (head, tail) = (&head.path[0].half_turns, &tail.path[0].half_turns);
        // The directions on each side of every junction of the contour, in half turns.
        let inward = rays[0].path.iter().rev().map(|leaf| point(&leaf.half_turns));
        let outward = rays[rays.len() - 1].path.iter().map(|leaf| point(&-&leaf.half_turns));
        let (mut reached, mut turns) = (tail + &far, Integer::from(0));
        for [start, finish] in inward
            .chain([[head + &near, head - &near]])
            .chain(outward)
            .chain([[tail - &far, tail + &far]])
        {
            let gap = reached - start;
            let whole = ((&gap + Rational::from(1)) >> 1u32).floor();
            let room = Rational::from(1) - (gap - (Rational::from(&whole) << 1u32)).abs();
            if room < Rational::from(1) >> 900u32 {
                return Err(too_near().into());
            }
            cover.bits = cover.bits.max((48 - crate::frequency::near::exponent(&room)) as u32);
            (reached, turns) = (finish, turns + whole);
        }
        let [origin, _] = orders;
        Ok((cover, usize::try_from(&turns).map_err(|_| too_near())?, origin))
    }
}

/// For a search with no use for suspects.
pub fn unjudged<T>(search: impl FnOnce(Judge<()>) -> Result<T, Halt<()>>) -> Work<T> {
    search(&mut |_, _, is_certain| if is_certain { Err(Halt::Found(())) } else { Ok(()) }).map_err(
        |halt| match halt {
            Halt::Stop(stop) => stop,
            Halt::Found(()) => too_near(),
        },
    )
}
