//! Matches the needed rows, or the needed columns, to different lines of another family.
//!
//! A completion is such a matching. If there is none, Hall's theorem gives k needed lines whose free squares
//! lie on only k - 1 lines of the other family: a *Hall violator*. Weight 1 on those k - 1, and on every open
//! line of the first family but the k, is a cover.
//!
//! The search is depth first with lookahead, in phases that share their visited lines (Pothen and Fan).

use crate::board::{Family, LineId, Residual, Subboard};
use crate::runtime::{Limits, Stopped};
use nqc_check::evidence::Cover;

pub struct Matching<'a> {
    pub board: &'a Subboard,
    /// The family whose needed lines are matched.
    pub side: Family,
    pub other: Family,
    /// For each line of either family.
    mates: Vec<Option<LineId>>,
    unmatched: Vec<LineId>,
}

pub(crate) struct Violator {
    pub side: Family,
    pub other: Family,
    pub lines: Vec<LineId>,
    /// The lines of the other family that their squares lie on.
    pub crossed: Vec<LineId>,
}

/// The smallest violator that the matchings show, for rows and columns against each other family.
pub(crate) fn violator(board: &Subboard, limits: &Limits) -> Result<Option<Violator>, Stopped> {
    let mut found = Vec::new();
    for side in [Family::Row, Family::Column] {
        for other in Family::ALL.into_iter().filter(|&other| other != side) {
            // If the rows are matched to all the needed columns, then the columns are matched too, and need no
            // search.
            let is_known = other == Family::Row
                && found.is_empty()
                && board.needed().count() == board.counted_line_count();
            if !is_known {
                found.extend(Matching::largest(board, side, other, limits)?.violator());
            }
        }
    }
    Ok(found.into_iter().min_by_key(|violator| violator.lines.len()))
}

impl<'a> Matching<'a> {
    pub fn largest(
        board: &'a Subboard,
        side: Family,
        other: Family,
        limits: &Limits,
    ) -> Result<Self, Stopped> {
        let (mates, unmatched) = (vec![None; board.line_count()], board.needed_in(side).collect());
        let mut matching = Self { board, side, other, mates, unmatched };
        let mut visited_in = vec![0; board.line_count()];
        for phase in 0.. {
            limits.check()?;
            let mut unmatched = std::mem::take(&mut matching.unmatched);
            let before = unmatched.len();
            // In phase 0 every line counts as visited, so no path is followed, and the matching is greedy.
            unmatched.retain(|&line| !matching.augment(line, &mut visited_in, phase));
            matching.unmatched = unmatched;
            if matching.unmatched.is_empty() || matching.unmatched.len() == before {
                break;
            }
        }
        Ok(matching)
    }

    /// A largest matching of the other family to this one. The two must be the rows and the columns.
    pub fn reversed(self, limits: &Limits) -> Result<Self, Stopped> {
        let Self { board, side, other, .. } = self;
        if self.is_complete()
            && board.needed().count() == board.counted_line_count()
            && board.lines_in(other).all(|line| self.mate(line).is_some())
        {
            return Ok(Self { side: other, other: side, ..self });
        }
        Self::largest(board, other, side, limits)
    }

    pub fn is_complete(&self) -> bool {
        self.unmatched.is_empty()
    }

    pub fn mate(&self, line: LineId) -> Option<LineId> {
        self.mates[line as usize]
    }

    /// The line of the other family through each square of this one.
    pub fn crossed_by(&self, line: LineId) -> impl Iterator<Item = LineId> + use<'a> {
        let (board, other) = (self.board, self.other as usize);
        board.squares_on(line).iter().map(move |&square| board.lines_of(square)[other])
    }

    /// Looks for a path from an unmatched line to an unmatched one of the other family, and flips it.
    fn augment(&mut self, start: LineId, visited_in: &mut [u32], phase: u32) -> bool {
        // Each line of the path, with the number of its squares that have been tried.
        let mut path = Vec::new();
        let (mut line, mut tried) = (start, 0);
        loop {
            if tried == 0
                && let Some(mut free) =
                    self.crossed_by(line).find(|&crossed| self.mate(crossed).is_none())
            {
                for line in [line].into_iter().chain(path.into_iter().rev().map(|(line, _)| line)) {
                    self.mates[free as usize] = Some(line);
                    free = self.mates[line as usize].replace(free).unwrap_or(free);
                }
                return true;
            }
            let squares = self.board.squares_on(line);
            let Some(left) = squares.len().checked_sub(tried + 1) else {
                let Some(earlier) = path.pop() else { return false };
                (line, tried) = earlier;
                continue;
            };
            // Phases go through the squares in alternate directions, so that none keeps repeating a long detour.
            let square = squares[if phase.is_multiple_of(2) { tried } else { left }];
            tried += 1;
            let crossed = self.board.lines_of(square)[self.other as usize];
            if std::mem::replace(&mut visited_in[crossed as usize], phase) != phase {
                path.push((line, tried));
                (line, tried) = (self.mate(crossed).expect("the lookahead found it matched"), 0);
            }
        }
    }

    /// The lines that one unmatched line can reach by alternating paths. They are a Hall violator, and no part
    /// of them is.
    fn violator(&self) -> Option<Violator> {
        let (mut lines, mut crossed) = (vec![*self.unmatched.first()?], Vec::new());
        let (mut is_reached, mut next) = (vec![false; self.board.line_count()], 0);
        while let Some(&line) = lines.get(next) {
            next += 1;
            for other in self.crossed_by(line) {
                if !std::mem::replace(&mut is_reached[other as usize], true) {
                    crossed.push(other);
                    lines.push(self.mate(other).expect("the matching is a largest one"));
                }
            }
        }
        Some(Violator { side: self.side, other: self.other, lines, crossed })
    }
}

impl Violator {
    pub fn cover(&self, subboard: &Subboard, board: &Residual) -> Cover {
        let duals = self.lines.iter().map(|&line| (subboard.line(line), -1));
        let duals = duals.chain(self.crossed.iter().map(|&line| (subboard.line(line), 1)));
        super::scaling::cover_from(&duals.collect::<Vec<_>>(), board)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Instance;
    use crate::properties::for_all;
    use nqc_check::evidence::Evidence;
    use nqc_check::verify::verify;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    /// Tries every set of rows, and every set of columns.
    fn has_violator(board: &Residual) -> bool {
        let n = board.n();
        let lines_of: Vec<_> = board.free_squares().map(|square| square.lines(n)).collect();
        (0..2).any(|side| {
            (1..1u32 << n).any(|set| {
                let own = || lines_of.iter().filter(|lines| set >> (lines[side].0 % n) & 1 == 1);
                (0..4).any(|other| {
                    own().map(|lines| lines[other]).collect::<BTreeSet<_>>().len()
                        < set.count_ones() as usize
                })
            })
        })
    }

    #[test]
    fn a_violator_is_found_exactly_if_there_is_one_and_is_a_cover() {
        let mut seen = [0; 2];
        let drawn = |n: u32| (Just(n), vec((1..=n, 1..=n), 2 * n as usize..5 * n as usize));
        for_all(600, (2..9u32).prop_flat_map(drawn), |(n, allowed)| {
            let instance = Instance::new(n).unwrap().with_allowed(allowed).unwrap();
            let (board, limits) = (Residual::new(&instance).unwrap(), Limits::default());
            let subboard = board.scarce_subboard(8, &limits).unwrap();
            let found = violator(&subboard, &limits).unwrap();
            assert_eq!(found.is_some(), has_violator(&board));
            seen[usize::from(found.is_some())] += 1;
            if let Some(found) = found {
                assert!(
                    verify(&instance, &Evidence::Cover(found.cover(&subboard, &board))).is_ok()
                );
            }
        });
        assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
    }
}
