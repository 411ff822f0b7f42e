//! The mean of independent unbiased runs, and how far it can be trusted.

/// With fewer runs that matter, their variance says nothing of the mean's.
const LEAST_EFFECTIVE_RUNS: f64 = 10.0;
/// For the tail's index plus two standard errors. An index that passes is most likely below 1/2.
const MAX_TAIL_INDEX: f64 = 0.65;
/// The 97.5% quantile of the normal distribution.
pub const Z: f64 = 1.96;

/// The counts are far beyond the floats, so they are kept as multiples of the largest.
#[derive(Clone, Debug)]
pub struct Runs {
    pub count: u64,
    /// The logarithm of each run that has found a completion.
    logs: Vec<f64>,
    log_largest: f64,
    sum: f64,
    sum_of_squares: f64,
}

impl Default for Runs {
    fn default() -> Self {
        Self {
            count: 0,
            logs: Vec::new(),
            log_largest: f64::NEG_INFINITY,
            sum: 0.0,
            sum_of_squares: 0.0,
        }
    }
}

impl Runs {
    /// Takes the natural logarithm of a run's estimate, and returns its share of the total so far.
    pub fn add(&mut self, log_count: f64) -> f64 {
        self.count += 1;
        if log_count == f64::NEG_INFINITY {
            return 0.0;
        }
        self.logs.push(log_count);
        if log_count > self.log_largest {
            let shrinkage = (self.log_largest - log_count).exp();
            self.sum *= shrinkage;
            self.sum_of_squares *= shrinkage * shrinkage;
            self.log_largest = log_count;
        }
        let value = (log_count - self.log_largest).exp();
        self.sum += value;
        self.sum_of_squares += value * value;
        value / self.sum
    }

    /// `None` if no run has found a completion.
    pub fn log10_mean(&self) -> Option<f64> {
        let log_mean = self.log_largest + (self.sum / self.count as f64).ln();
        (self.sum > 0.0).then_some(log_mean / std::f64::consts::LN_10)
    }

    /// The variance of one run over the square of the mean, or infinity if that is not known.
    pub fn relative_variance(&self) -> f64 {
        if self.sum == 0.0 || self.count < 2 {
            return f64::INFINITY;
        }
        let count = self.count as f64;
        (count / self.effective_runs() - 1.0).max(0.0) * count / (count - 1.0)
    }

    /// So many runs of equal weight would be worth as much (Kish's effective sample size).
    fn effective_runs(&self) -> f64 {
        self.sum * self.sum / self.sum_of_squares
    }

    /// Hill's estimate (1975) of how heavy the upper tail is, and the number of runs that it rests on. The
    /// chance that a run exceeds x falls like x^(-1 / index), so from 1/2 on the variance is infinite.
    fn tail_index(&self) -> Option<(f64, f64)> {
        let mut logs = self.logs.clone();
        // This much of the tail is usual in Pareto smoothed importance sampling (Vehtari and others, 2024).
        let length = (logs.len() / 5).min(3 * logs.len().isqrt());
        if length == 0 {
            return None;
        }
        let (tail, &mut threshold, _) = logs.select_nth_unstable_by(length, |a, b| b.total_cmp(a));
        Some((tail.iter().sum::<f64>() / length as f64 - threshold, length as f64))
    }

    /// Student's 95% interval, taken on the logarithm because the runs are skewed to the right. `None` if
    /// a few runs hold all the weight, or if the tail is so heavy that runs not yet seen may hold most of it.
    pub fn log10_interval(&self) -> Option<[f64; 2]> {
        let mean = self.log10_mean().filter(|_| self.effective_runs() >= LEAST_EFFECTIVE_RUNS)?;
        let (index, length) = self.tail_index()?;
        if index * (1.0 + 2.0 / length.sqrt()) > MAX_TAIL_INDEX {
            return None;
        }
        let degrees = self.effective_runs() - 1.0;
        // The first terms of the quantile's series in one over the degrees of freedom.
        let quantile = Z + 2.372 / degrees + 2.823 / (degrees * degrees);
        let error = (self.relative_variance() / self.count as f64).sqrt();
        // A sample that lacks its rare heavy runs has too low a mean and too low a variance at once. With the
        // upper end stretched so, simulated lognormal and Pareto runs that pass the test are covered.
        let sides = [-1.0, 1.0 + 2.0 * index];
        Some(sides.map(|side| mean + side * quantile * error / std::f64::consts::LN_10))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs_of(values: &[f64], log_unit: f64) -> Runs {
        let mut runs = Runs::default();
        values.iter().for_each(|value| _ = runs.add(value.ln() + log_unit));
        runs
    }

    #[test]
    fn the_interval_is_students_at_any_scale() {
        // The mean is 100 and the standard error 2.2942; t with 18.8 degrees of freedom is 2.094.
        let values = [90.0, 110.0].repeat(10);
        for log10_unit in [0.0, 3000.0] {
            let runs = runs_of(&values, log10_unit * std::f64::consts::LN_10);
            let [low, high] = runs.log10_interval().unwrap().map(|end| end - log10_unit);
            let half_width = 2.094 * 0.022942 / std::f64::consts::LN_10;
            assert!((low - 2.0 + half_width).abs() < 2e-5, "{low}");
            assert!((high - 2.0 - half_width).abs() < 2e-5, "{high}");
        }
    }

    #[test]
    fn a_heavy_tail_gets_no_interval_and_a_lighter_one_is_covered() {
        use rand::Rng;
        let mut rng = nqc_engine::runtime::random(0, 0);
        for spread in [0.3, 0.7, 1.0, 1.3, 2.0, 3.0f64] {
            let (mut given, mut held) = (0, 0);
            for count in [100, 300, 1000].repeat(100) {
                let mut runs = Runs::default();
                for _ in 0..count {
                    // The sum of twelve is nearly normal, and these runs then have the mean 1.
                    let normal = (0..12).map(|_| rng.random::<f64>()).sum::<f64>() - 6.0;
                    runs.add(spread * normal - spread * spread / 2.0);
                }
                given += u32::from(runs.log10_interval().is_some());
                held +=
                    u32::from(runs.log10_interval().is_some_and(|[low, high]| low * high < 0.0));
            }
            assert!(10 * held >= 9 * given, "{held} of {given} at {spread}");
            assert!(
                (spread > 0.7 || given > 270) && (spread < 2.0 || given == 0),
                "{given} at {spread}"
            );
        }
    }

    #[test]
    fn runs_that_found_nothing_count_and_a_few_heavy_ones_give_no_interval() {
        assert_eq!(runs_of(&[0.0; 50], 0.0).log10_mean(), None);
        let collapsed = runs_of(&[&[0.0; 96][..], &[1.0, 2.0, 997.0, 0.0]].concat(), 0.0);
        assert!((collapsed.log10_mean().unwrap() - 1.0).abs() < 1e-12);
        assert_eq!(collapsed.log10_interval(), None);
    }
}
