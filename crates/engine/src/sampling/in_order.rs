//! The sampler for roomy boards. It fills the rows from the top, with promises from `row_weights`.
//!
//! A particle is three bit masks, and a step costs a few table look-ups for each eight columns.

use super::genealogy::{Descent, Genealogy};
use super::row_weights::{self, RowWeights};
use super::thinning::{LANES, Offers, Survivor, Thinning};
use super::{MAX_BYTES, Run, Sampler};
use crate::board::{Residual, Square};
use crate::runtime::{Limits, Random, Stopped, Work, bits, vectorised};
use crate::search::row_counter::{self, Attacks, Lane, WeighingCounter};
use std::sync::{Mutex, PoisonError};

pub const MAX_N: u32 = 2048;
/// Up to n = 64, the row counter counts so many last rows exactly.
const EXACT_ROWS: usize = 9;
/// The late steps add the most variance and cost the least, so the population grows as the rows left
/// shrink. It stops growing at so many.
const ROWS_AT_FULL_POPULATION: usize = 11;
/// It grows as a power of the rows left beyond these. More would favour the late steps further.
const ROWS_OFFSET: usize = 4;
/// The total promise of a row is guessed from about so many particles, which spares a pass over all.
const PARTICLES_FOR_TOTAL: usize = 64;
const LEAST_POPULATION: usize = 16;
/// With fewer particles, thinning them in a vector's lanes adds more variance than it saves time.
const LEAST_POPULATION_FOR_LANES: usize = 512;

pub fn sampler(board: &Residual, limits: &Limits) -> Result<Option<Box<dyn Sampler>>, Stopped> {
    Ok(Some(match board.n() {
        ..=64 => Box::new(InOrder::<1>::new(board, limits)?),
        65..=256 => Box::new(InOrder::<4>::new(board, limits)?),
        257..=1024 => Box::new(InOrder::<16>::new(board, limits)?),
        1025..=MAX_N => Box::new(InOrder::<32>::new(board, limits)?),
        _ => return Ok(None),
    }))
}

/// A bit for each column.
type Mask<const WORDS: usize> = [u64; WORDS];

struct InOrder<const WORDS: usize> {
    n: u32,
    rows: Vec<(RowWeights, Mask<WORDS>)>,
    open_columns: Mask<WORDS>,
    /// From finished runs. Fresh memory for each would cost a sixth of the time.
    spare_buffers: Mutex<Vec<Buffers<WORDS>>>,
}

#[derive(Default)]
struct Buffers<const WORDS: usize> {
    particles: Vec<Particle<WORDS>>,
    children: Vec<Particle<WORDS>>,
    survivors: Vec<Survivor>,
    tables: Vec<RoomTable>,
}

#[derive(Clone, Copy)]
struct Particle<const WORDS: usize> {
    /// The squares of the current row whose column, diagonal and anti-diagonal hold an added queen.
    taken: [Mask<WORDS>; 3],
    weight: f64,
    promise: f32,
    descent: Descent,
}

impl<const WORDS: usize> Particle<WORDS> {
    /// One word of the free squares of the current row that it does not attack.
    #[inline(always)]
    fn squares(&self, free: &Mask<WORDS>, word: usize) -> u64 {
        self.taken.iter().fold(free[word], |free, taken| free & !taken[word])
    }
}

/// For eight columns and each family of lines: from the bits that are taken, the room that the others have left.
type RoomTable = [[f32; 256]; 3];

impl<const WORDS: usize> InOrder<WORDS> {
    fn new(board: &Residual, limits: &Limits) -> Result<Self, Stopped> {
        let with_mask = |row: RowWeights| {
            let free = mask_of(board.free_in_row(row.number).map(|square| square.column));
            (row, free)
        };
        Ok(Self {
            n: board.n(),
            rows: row_weights::of(board, limits)?.into_iter().map(with_mask).collect(),
            open_columns: mask_of(board.columns().iter().copied()),
            spare_buffers: Mutex::default(),
        })
    }

    /// For each particle of the full population.
    fn work_per_particle(&self) -> f64 {
        let step = |left| part_of_population(left) * (20 + self.n as usize / 3 + left) as f64;
        (0..self.rows.len()).map(step).sum()
    }

    fn population_for(&self, work: Work) -> usize {
        let queens: f64 = (0..self.rows.len()).map(part_of_population).sum();
        let bytes = size_of::<Particle<WORDS>>().max(Genealogy::BYTES_PER_QUEEN * queens as usize);
        ((work.nanos() as f64 / self.work_per_particle()) as usize).min(MAX_BYTES / bytes)
    }

    /// What the odds of a particle's squares in this row are multiplied by, to give their promises.
    #[inline(always)]
    fn promise(tables: &[RoomTable], particle: &Particle<WORDS>) -> f32 {
        let mut rooms = [particle.promise, 1.0, 1.0];
        for (byte, table) in tables.iter().enumerate().take(8 * WORDS) {
            for ((room, table), taken) in rooms.iter_mut().zip(table).zip(&particle.taken) {
                *room *= table[usize::from((taken[byte / 8] >> (byte % 8 * 8)) as u8)];
            }
        }
        rooms[0] * rooms[1] * rooms[2]
    }

    /// Calls `take` with the column, from 0, and the promise of each square that a particle has in this row.
    #[inline(always)]
    fn propose(
        (row, free): &(RowWeights, Mask<WORDS>),
        tables: &[RoomTable],
        particle: &Particle<WORDS>,
        mut take: impl FnMut(u32, f32),
    ) {
        let promise = Self::promise(tables, particle);
        for word in 0..WORDS {
            for column in bits(particle.squares(free, word)).map(|at| 64 * word + at) {
                take(column as u32, promise * row.odds[column]);
            }
        }
    }

    /// The candidates of this row that go on.
    #[inline(always)]
    fn choose<'a>(
        (row @ (weights, free), tables): (&(RowWeights, Mask<WORDS>), &[RoomTable]),
        particles: &[Particle<WORDS>],
        population: f64,
        rng: &mut Random,
        room: &'a mut Vec<Survivor>,
    ) -> &'a [Survivor] {
        let (stride, mut total) = (particles.len() / PARTICLES_FOR_TOTAL + 1, 0.0);
        for particle in particles.iter().step_by(stride) {
            Self::propose(row, tables, particle, |_, promise| total += f64::from(promise));
        }
        let mut thinning = Thinning::new(total * stride as f64, population, rng, room);
        if particles.len() < LEAST_POPULATION_FOR_LANES {
            for (parent, particle) in (0..).zip(particles) {
                Self::propose(row, tables, particle, |column, promise| {
                    thinning.offer(parent, column, promise);
                });
            }
            return thinning.survivors();
        }
        for (first_parent, group) in (0..).step_by(LANES).zip(particles.chunks(LANES)) {
            let promises = &in_lanes(group, |particle| Self::promise(tables, particle));
            for (first_choice, odds) in (0..).step_by(32).zip(weights.odds.as_chunks().0) {
                let (word, shift) = (first_choice as usize / 64 % WORDS, first_choice % 64);
                let squares = in_lanes(group, |own| (own.squares(free, word) >> shift) as u32);
                thinning.offer_all(Offers { first_parent, first_choice, squares, promises, odds });
            }
        }
        thinning.survivors()
    }

    /// Gives each particle its next queen. The weights are kept near 1, so it returns the logarithm of
    /// the factor that it has taken out of them.
    #[inline(always)]
    fn fill_row(
        &self,
        step: usize,
        population: f64,
        Buffers { particles, children, survivors, tables }: &mut Buffers<WORDS>,
        genealogy: &mut Genealogy,
        rng: &mut Random,
    ) -> f64 {
        let row @ (weights, _) = &self.rows[step];
        let gap = self.rows.get(step + 1).map_or(0, |(next, _)| next.number - weights.number);
        fill_tables(weights, tables);
        let survivors = Self::choose((row, tables), particles, population, rng, survivors);
        let weight = |survivor: &Survivor| {
            particles[survivor.parent as usize].weight * f64::from(survivor.gain())
        };
        let scale = 1.0 / survivors.first().map_or(1.0, weight);
        children.clear();
        for survivor in survivors {
            let parent = &particles[survivor.parent as usize];
            let queen = Square::new(weights.number, survivor.choice + 1);
            children.push(Particle {
                taken: with_queen(parent.taken, survivor.choice as usize, gap),
                weight: weight(survivor) * scale,
                promise: survivor.promise(),
                descent: genealogy.add_queen(parent.descent, queen),
            });
        }
        std::mem::swap(particles, children);
        -scale.ln()
    }

    /// The total weight of the completions of particles that have filled the rows before `first`.
    fn count_last_rows<L: Lane>(&self, first: usize, particles: &[Particle<WORDS>]) -> f64 {
        let mut previous = self.rows[first].0.number;
        let row = |(row, free): &(RowWeights, Mask<WORDS>)| row_counter::Row {
            gap: row.number - std::mem::replace(&mut previous, row.number),
            free: free[0],
        };
        let rows: Vec<_> = self.rows[first..].iter().map(row).collect();
        let mut counter = WeighingCounter::<L>::new(&rows);
        for Particle { taken: [columns, diagonals, anti_diagonals], weight, .. } in particles {
            let attacks = Attacks {
                open_columns: self.open_columns[0] & !columns[0],
                diagonals: diagonals[0],
                anti_diagonals: anti_diagonals[0],
            };
            counter.add(attacks, *weight as f32);
        }
        counter.finish();
        counter.tally.weight
    }
}

impl<const WORDS: usize> Sampler for InOrder<WORDS> {
    fn name(&self) -> &'static str {
        "rows-in-order"
    }

    fn least_work(&self) -> Work {
        let population = LEAST_POPULATION as f64 / part_of_population(self.rows.len());
        Work::of_nanos((population * self.work_per_particle()) as u64)
    }

    fn run(
        &self,
        work: Work,
        keeps_genealogy: bool,
        rng: &mut Random,
        limits: &Limits,
    ) -> Result<Run, Stopped> {
        let spare = || self.spare_buffers.lock().unwrap_or_else(PoisonError::into_inner);
        let mut buffers = spare().pop().unwrap_or_default();
        let root = Particle {
            taken: [[0; WORDS]; 3],
            weight: 1.0,
            promise: 1.0,
            descent: Genealogy::ROOT,
        };
        buffers.particles.clear();
        buffers.particles.push(root);
        let (full_population, mut genealogy) =
            (self.population_for(work), Genealogy::new(keeps_genealogy));
        let exact_rows = if WORDS == 1 && !keeps_genealogy { EXACT_ROWS } else { 0 };
        let sampled_rows = self.rows.len().saturating_sub(exact_rows);
        let mut log_unit = 0.0;
        for step in 0..sampled_rows {
            limits.check()?;
            let population =
                full_population as f64 * part_of_population(self.rows.len() - step - 1);
            log_unit += vectorised(
                #[inline(always)]
                || self.fill_row(step, population, &mut buffers, &mut genealogy, rng),
            );
        }
        let particles = &buffers.particles;
        let weight: f64 = if exact_rows == 0 {
            particles.iter().for_each(|last| genealogy.add_completion(last.descent, last.weight));
            particles.iter().map(|last| last.weight).sum()
        } else if self.n <= u32::BITS {
            self.count_last_rows::<u32>(sampled_rows, particles)
        } else {
            self.count_last_rows::<u64>(sampled_rows, particles)
        };
        spare().push(buffers);
        let work = Work::of_nanos((full_population as f64 * self.work_per_particle()) as u64);
        Ok(Run { log_count: log_unit + weight.ln(), work, genealogy })
    }
}

/// The part of the full population that goes on when so many rows are left.
fn part_of_population(rows_left: usize) -> f64 {
    let beyond_offset = |rows: usize| (rows.max(ROWS_AT_FULL_POPULATION) - ROWS_OFFSET) as f64;
    let ratio = beyond_offset(ROWS_AT_FULL_POPULATION) / beyond_offset(rows_left);
    ratio * ratio.sqrt()
}

/// The lanes beyond the group get 0.
#[inline(always)]
fn in_lanes<P, T: Copy + Default>(group: &[P], value_of: impl Fn(&P) -> T) -> [T; LANES] {
    let mut values = [T::default(); LANES];
    for (value, particle) in values.iter_mut().zip(group) {
        *value = value_of(particle);
    }
    values
}

fn mask_of<const WORDS: usize>(columns: impl Iterator<Item = u32>) -> Mask<WORDS> {
    let mut mask = [0; WORDS];
    columns.for_each(|column| mask[(column as usize - 1) / 64] |= 1 << ((column - 1) % 64));
    mask
}

#[inline(always)]
fn fill_tables(row: &RowWeights, tables: &mut Vec<RoomTable>) {
    tables.resize(row.odds.len() / 8, [[0.0; 256]; 3]);
    for (byte, tables) in tables.iter_mut().enumerate() {
        for (table, room_left) in tables.iter_mut().zip(&row.room_left) {
            table[0] = 1.0;
            for bit in 0..8 {
                let (untaken, taken) = table[..2 << bit].split_at_mut(1 << bit);
                taken.copy_from_slice(untaken);
                untaken.iter_mut().for_each(|room| *room *= room_left[8 * byte + bit]);
            }
        }
    }
}

/// The masks with a queen in this column, as the row sees them that is `gap` further down.
#[inline(always)]
fn with_queen<const WORDS: usize>(
    mut taken: [Mask<WORDS>; 3],
    column: usize,
    mut gap: u32,
) -> [Mask<WORDS>; 3] {
    for mask in &mut taken {
        mask[column / 64 % WORDS] |= 1 << (column % 64);
    }
    while gap > 0 {
        let (shift, [_, diagonals, anti_diagonals]) = (gap.min(63), taken);
        for word in 0..WORDS {
            let from_left = if word == 0 { 0 } else { diagonals[word - 1] >> (64 - shift) };
            let from_right = anti_diagonals.get(word + 1).map_or(0, |next| next << (64 - shift));
            taken[1][word] = diagonals[word] << shift | from_left;
            taken[2][word] = anti_diagonals[word] >> shift | from_right;
        }
        gap -= shift;
    }
    taken
}
