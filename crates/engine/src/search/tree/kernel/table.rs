//! For each free square, the lanes as a queen there leaves them. Placing a queen is then one AND.

use super::Task;
use super::lanes::{MAX_LANES, OPEN, State};
use crate::board::{Line, Square};

/// A free square, as its place in the table.
pub type SquareId = u16;

pub struct Table<const B: usize> {
    pub root: State<B>,
    pub squares: Vec<Square>,
    /// The square of each bit of each lane.
    ids: Box<[[SquareId; 16]; MAX_LANES]>,
    survivors: Vec<State<B>>,
}

impl<const B: usize> Table<B> {
    fn blank(squares: Vec<Square>) -> Self {
        Self {
            root: State::SOLVED,
            survivors: Vec::with_capacity(squares.len()),
            squares,
            ids: Box::new([[0; 16]; MAX_LANES]),
        }
    }

    pub fn new(task: Task) -> Self {
        let mut table = Self::blank(task.squares);
        let mut members: Vec<(Line, SquareId)> = Vec::with_capacity(4 * table.squares.len());
        for (id, square) in (0..).zip(&table.squares) {
            members.extend(square.lines(task.n).map(|line| (line, id)));
        }
        members.sort_unstable();
        let lines = || members.chunk_by(|a, b| a.0 == b.0);

        // For each square, the lanes with its own bits alone.
        let mut own_bits = vec![State::<B>::SOLVED; table.squares.len()];
        let needed = lines().filter(|line| task.needed.binary_search(&line[0].0).is_ok());
        for (lane, line) in needed.enumerate() {
            table.root.lanes_mut()[lane] = OPEN | ((1 << line.len()) - 1);
            for (bit, &(_, id)) in line.iter().enumerate() {
                table.ids[lane][bit] = id;
                own_bits[usize::from(id)].lanes_mut()[lane] = 1 << bit;
            }
        }
        for own in &own_bits {
            let mut survivors = table.root;
            for (lane, &bit) in survivors.lanes_mut().iter_mut().zip(own.lanes()) {
                *lane = if bit == 0 { *lane } else { 0 };
            }
            table.survivors.push(survivors);
        }
        for line in lines() {
            let mut on_line = State::<B>::SOLVED;
            for &(_, id) in line {
                for (lane, bit) in
                    on_line.lanes_mut().iter_mut().zip(own_bits[usize::from(id)].lanes())
                {
                    *lane |= bit;
                }
            }
            for &(_, id) in line {
                for (lane, struck) in
                    table.survivors[usize::from(id)].lanes_mut().iter_mut().zip(on_line.lanes())
                {
                    *lane &= !struck;
                }
            }
        }
        table
    }

    /// The table of a subtree, with its open lanes only and in the given order.
    #[inline(always)]
    pub fn narrowed<const C: usize>(&self, state: &State<B>, lanes: &[u8]) -> Table<C> {
        let narrow = |wide: &State<B>| {
            let mut narrow = State::<C>::SOLVED;
            narrow
                .lanes_mut()
                .iter_mut()
                .zip(lanes)
                .for_each(|(bits, &lane)| *bits = wide.lanes()[usize::from(lane)]);
            narrow
        };
        let mut table = Table::blank(Vec::with_capacity(self.squares.len()));
        table.survivors.reserve(self.squares.len());
        table.root = narrow(state);
        let mut new_ids = vec![SquareId::MAX; self.squares.len()];
        for (ids, &lane) in table.ids.iter_mut().zip(lanes) {
            for bit in state.bits_of(lane.into()) {
                let old = usize::from(self.ids[usize::from(lane)][bit]);
                if new_ids[old] == SquareId::MAX {
                    new_ids[old] = table.squares.len() as SquareId;
                    table.squares.push(self.squares[old]);
                    table.survivors.push(narrow(&self.survivors[old]));
                }
                ids[bit] = new_ids[old];
            }
        }
        table
    }

    /// The square whose lane times 16 plus its bit are the low bits of `place`.
    #[inline(always)]
    pub fn square_at(&self, place: usize) -> SquareId {
        self.ids.as_flattened()[place % (16 * MAX_LANES)]
    }

    #[inline(always)]
    pub fn first_square_in(&self, state: &State<B>, lane: usize) -> SquareId {
        self.square_at(16 * lane + state.lanes()[lane].trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn squares_in(
        &self,
        state: &State<B>,
        lane: usize,
    ) -> impl Iterator<Item = SquareId> + use<'_, B> {
        state.bits_of(lane).map(move |bit| self.square_at(16 * lane + bit))
    }

    #[inline(always)]
    pub fn survivors(&self, id: SquareId) -> &State<B> {
        &self.survivors[usize::from(id)]
    }
}
