//! Belief propagation on a list of live squares: how likely each is, and about how many completions they have.
//!
//! Each line is a factor that allows one queen. The count is Bethe's approximation (Yedidia, Freeman and Weiss,
//! "Constructing free-energy approximations and generalized belief propagation algorithms", 2005).

use crate::board::{Crossing, Incidence};

/// The weight of leaving a row or column empty. With none, the messages on a board with few completions grow
/// sure of wrong squares, and the estimate gets a long tail.
const SLACK_OF_REQUIRED_LINE: f64 = 0.02;
/// It keeps all products within the floats.
const LEAST_MESSAGE: f64 = 1e-6;
/// No square of the chosen line is trusted to be less likely than this part of the likeliest.
const LEAST_RELATIVE_ODDS: f32 = 0.03;

#[derive(Clone, Copy)]
pub struct Live {
    pub lines: Crossing,
    /// To each of those lines: the odds of a queen here, as the other three see them.
    messages: [f32; 4],
}

impl From<Crossing> for Live {
    fn from(lines: Crossing) -> Self {
        Self { lines, messages: [1.0; 4] }
    }
}

/// It is about the squares of the last [`Self::propagate`].
pub struct Beliefs {
    /// For each line, the messages that it gets, plus the weight of leaving it empty.
    sums: Vec<f64>,
    /// For each row and column, the probability of its likeliest square.
    peaks: Vec<f32>,
}

impl Beliefs {
    pub fn new(board: &Incidence) -> Self {
        Self { sums: vec![0.0; board.lines.len()], peaks: vec![0.0; 2 * board.row_count()] }
    }

    pub fn propagate(&mut self, squares: &mut [Live], iterations: usize) {
        let (required, optional) = self.sums.split_at_mut(self.peaks.len());
        required.fill(SLACK_OF_REQUIRED_LINE);
        optional.fill(1.0);
        for square in squares.iter() {
            for (&line, message) in square.lines.iter().zip(square.messages) {
                self.sums[line as usize] += f64::from(message);
            }
        }
        for _ in 0..iterations {
            for square in squares.iter_mut() {
                let others = self.sums_without(square);
                let odds = 1.0 / others.iter().product::<f64>();
                for (at, &line) in square.lines.iter().enumerate() {
                    let message = (odds * others[at]).clamp(LEAST_MESSAGE, 1.0 / LEAST_MESSAGE);
                    square.messages[at] = message as f32;
                    self.sums[line as usize] = others[at] + f64::from(square.messages[at]);
                }
            }
        }
    }

    /// For each of a square's lines. The odds of a queen there are one over their product.
    #[inline]
    fn sums_without(&self, square: &Live) -> [f64; 4] {
        std::array::from_fn(|at| {
            let sum = self.sums[square.lines[at] as usize];
            (sum - f64::from(square.messages[at])).max(LEAST_MESSAGE)
        })
    }

    /// The logarithm of the number of completions. It also sets the peaks.
    pub fn bethe_log_count(&mut self, squares: &[Live]) -> f64 {
        let mut count = LogProduct::default();
        self.sums
            .iter()
            .filter(|&&sum| sum > SLACK_OF_REQUIRED_LINE)
            .for_each(|&sum| count.multiply(sum));
        self.peaks.fill(0.0);
        for square in squares {
            let inverse_share = 1.0 + self.sums_without(square).iter().product::<f64>();
            let sums: f64 = square.lines.iter().map(|&line| self.sums[line as usize]).product();
            count.multiply(inverse_share / sums);
            for &line in &square.lines[..2] {
                let peak = &mut self.peaks[line as usize];
                *peak = peak.max((1.0 / inverse_share) as f32).max(f32::MIN_POSITIVE);
            }
        }
        count.log()
    }

    /// The squares of the row or column with the highest peak, as their places, each with its probability.
    pub fn branches(&self, squares: &[Live]) -> Vec<(u32, f32)> {
        let open = (0..self.peaks.len()).filter(|&line| self.peaks[line] > 0.0);
        let Some(line) = open.max_by(|&a, &b| self.peaks[a].total_cmp(&self.peaks[b])) else {
            return Vec::new();
        };
        let family = usize::from(2 * line >= self.peaks.len());
        let on_line =
            (0..).zip(squares).filter(|(_, square)| square.lines[family] as usize == line);
        let share = |square: &Live| {
            let share = square.messages[family] / self.sums[line] as f32;
            share.max(LEAST_RELATIVE_ODDS * self.peaks[line])
        };
        on_line.map(|(at, square)| (at, share(square))).collect()
    }
}

/// A long product, which takes a logarithm only when it nears the ends of the floats.
struct LogProduct {
    log: f64,
    factor: f64,
}

impl Default for LogProduct {
    fn default() -> Self {
        Self { log: 0.0, factor: 1.0 }
    }
}

impl LogProduct {
    #[inline]
    fn multiply(&mut self, factor: f64) {
        self.factor *= factor;
        if !(1e-100..1e100).contains(&self.factor) {
            *self = Self { log: self.log(), factor: 1.0 };
        }
    }

    fn log(&self) -> f64 {
        self.log + self.factor.ln()
    }
}
