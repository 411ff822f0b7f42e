//! numpy's `.npy` files: a header that is a Python dict, and then the cells.

use super::data::{Data, Value};
use super::draft::Draft;
use super::fault::{Fault, Kinship, Parsed, Place};
use super::syntax::join;
use super::{Format, Hints, Reading, content, python};
use crate::formats::text::quoted;
use nqc_engine::board::Instance;
use std::io::Read;

pub const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: usize = 1 << 16;
const MAX_N_TO_WRITE: u32 = 10_000;

#[derive(Clone, Debug)]
pub struct Header {
    /// numpy's letter for it: truth, signed, unsigned, float, Unicode or bytes.
    kind: char,
    cell_bytes: usize,
    is_big_endian: bool,
    /// The first index runs fastest.
    pub is_fortran: bool,
    pub shape: Vec<usize>,
}

fn refused(cause: impl Into<String>) -> Fault {
    Fault { format: Some(Format::Npy), ..Fault::certain(Place::NOWHERE, cause) }
}

impl Header {
    /// Reads on from just after [`MAGIC`].
    pub fn read(source: &mut dyn Read) -> Parsed<Self> {
        let mut take = |count: usize| {
            let mut bytes = vec![0; count];
            source.read_exact(&mut bytes).map_err(|_| refused("the header is cut short"))?;
            Ok(bytes)
        };
        let length_bytes = if take(2)?[0] == 1 { 2 } else { 4 };
        let length =
            take(length_bytes)?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(refused("the header is too long"));
        }
        let text = String::from_utf8_lossy(&take(length)?).into_owned();
        Self::of_text(&text).map_err(|fault| match fault.format {
            Some(_) => fault,
            None => refused("the header is damaged"),
        })
    }

    fn of_text(mut text: &str) -> Parsed<Self> {
        let Value::Fields(fields) = python::value(&mut text, 0)?.value else {
            return Err(Fault::foreign());
        };
        let field = |key| fields.get(key).ok_or_else(Fault::foreign);
        let Value::Text(dtype) = &field("descr")?.value else {
            return Err(refused("arrays of records are not supported"));
        };
        let mut code = dtype.trim_start_matches(['<', '>', '|', '=']).chars();
        let (kind, count) = (code.next().unwrap_or_default(), code.as_str().parse::<u16>());
        let cell_bytes = match (kind, count.map_or(0, usize::from)) {
            ('b', bytes @ 1) | ('i' | 'u', bytes @ (1 | 2 | 4 | 8)) => bytes,
            ('f', bytes @ (2 | 4 | 8)) | ('S', bytes @ 1..) => bytes,
            ('U', letters @ 1..) => 4 * letters,
            _ => {
                let found = quoted(dtype);
                return Err(refused(format!(
                    "the dtype {found} is not supported; save whole numbers"
                )));
            }
        };
        let length = |item: &Data| usize::try_from(item.number()?).map_err(|_| Fault::foreign());
        let shape = field("shape")?.items()?.iter().map(length).collect::<Parsed<Vec<_>>>()?;
        if shape.len() > 3 {
            let axes = shape.len();
            return Err(refused(format!(
                "the array has {axes} dimensions, and a stack of grids has 3"
            )));
        }
        let is_fortran = field("fortran_order")?.number()? != 0;
        Ok(Self { kind, cell_bytes, is_big_endian: dtype.starts_with('>'), is_fortran, shape })
    }

    pub fn bytes(&self) -> usize {
        self.shape.iter().fold(self.cell_bytes, |bytes, &length| bytes.saturating_mul(length))
    }

    /// The header of one entry along the first axis.
    pub fn of_entry(&self) -> Self {
        Self { shape: self.shape[1..].to_vec(), ..self.clone() }
    }

    /// The cells of a Fortran array, with the last index running fastest.
    pub fn in_usual_order(&self, bytes: &[u8]) -> Vec<u8> {
        let mut usual = Vec::with_capacity(bytes.len());
        for mut place in 0..bytes.len() / self.cell_bytes {
            let mut stored = 0;
            for &length in self.shape.iter().rev() {
                stored = stored * length + place % length;
                place /= length;
            }
            usual.extend(&bytes[stored * self.cell_bytes..][..self.cell_bytes]);
        }
        usual
    }

    /// `bytes` holds all cells, in the usual order.
    pub fn board(&self, bytes: &[u8], hints: &Hints) -> Parsed<Reading> {
        let drawn = (!hints.symbols.are_given()).then(|| self.drawn(bytes)).flatten();
        let data = drawn.map_or_else(|| self.data(&self.shape, bytes), Ok)?;
        content::read_in(Format::Npy, Draft::default(), &data, hints).map_err(|fault| {
            if fault.kinship == Kinship::None { self.fits_no_shape(hints) } else { fault }
        })
    }

    /// A grammar that does not know the content for its own gives no cause.
    fn fits_no_shape(&self, hints: &Hints) -> Fault {
        let wanted = match hints.format.filter(|format| format.is_shape()) {
            Some(format) => format!("the {format} format"),
            None => "a grid, a vector or a list of squares".into(),
        };
        let shape = join(&self.shape, " x ", usize::to_string);
        Fault::certain(
            Place::NOWHERE,
            format!("expected {wanted}, found an array of {shape} cells"),
        )
    }

    /// A square of bits as rows of text, which takes far less time and memory than a list of numbers.
    fn drawn(&self, bytes: &[u8]) -> Option<Data<'static>> {
        let ([rows, width] | [1, rows, width]) = self.shape[..] else { return None };
        let bit = |cell| match self.cell(cell) {
            Ok(Value::Number(bit @ (0 | 1))) => Some(['.', 'Q'][bit as usize]),
            _ => None,
        };
        let unplaced = |value| Data { at: Place::NOWHERE, value };
        let line = |row| <[u8]>::chunks(row, self.cell_bytes).map(bit).collect::<Option<_>>();
        // Two numbers to a row are pairs.
        (rows == width && (width > 2 || width > 0 && self.kind == 'b')).then_some(())?;
        let lines = bytes.chunks(bytes.len() / rows).map(|row| line(row).map(Value::Text));
        Some(unplaced(Value::List(lines.map(|line| line.map(unplaced)).collect::<Option<_>>()?)))
    }

    fn data(&self, shape: &[usize], bytes: &[u8]) -> Parsed<Data<'static>> {
        let value = match shape.split_first() {
            None => self.cell(bytes)?,
            Some(_) if bytes.is_empty() => Value::List(Vec::new()),
            Some((&length, inner)) => {
                let parts = bytes.chunks(bytes.len() / length).map(|part| self.data(inner, part));
                Value::List(parts.collect::<Parsed<_>>()?)
            }
        };
        Ok(Data { at: Place::NOWHERE, value })
    }

    fn word(&self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    fn cell(&self, bytes: &[u8]) -> Parsed<Value<'static>> {
        let letter = |code| char::from_u32(code as u32).unwrap_or('\u{fffd}');
        let text = |codes: &mut dyn Iterator<Item = u64>| {
            Value::Text(codes.take_while(|&code| code != 0).map(letter).collect())
        };
        let unused_bits = 64 - 8 * bytes.len().min(8);
        Ok(match self.kind {
            'U' => text(&mut bytes.chunks(4).map(|letter| self.word(letter))),
            'S' => text(&mut bytes.iter().map(|&byte| byte.into())),
            'i' => Value::Number((self.word(bytes) << unused_bits) as i64 >> unused_bits),
            'f' => match float(self.word(bytes), bytes.len()) {
                number if number.is_nan() => Value::Gap,
                number if number.fract() == 0.0 => Value::Number(number as i64),
                number => return Err(refused(format!("{number} is not a whole number"))),
            },
            _ => Value::Number(self.word(bytes).try_into().unwrap_or(i64::MAX)),
        })
    }
}

fn float(bits: u64, bytes: usize) -> f64 {
    match bytes {
        8 => f64::from_bits(bits),
        4 => f32::from_bits(bits as u32).into(),
        _ if bits & 0x7FFF == 0x7C00 => f64::INFINITY,
        _ if bits & 0x7C00 == 0x7C00 => f64::NAN,
        // A half's bits, moved to their places in a single, lack only the difference of the biases.
        _ => float((bits & 0x8000) << 16 | (bits & 0x7FFF) << 13, 4) * 2f64.powi(112),
    }
}

/// An n x n array of truth values.
pub fn write(instance: &Instance) -> Result<Vec<u8>, String> {
    let n = instance.n() as usize;
    if instance.n() > MAX_N_TO_WRITE {
        return Err(format!("an array is limited to n = {MAX_N_TO_WRITE}"));
    }
    // With this padding the cells start at byte 128.
    let fields = format!("{{'descr': '|b1', 'fortran_order': False, 'shape': ({n}, {n}), }}");
    let header = format!("{fields:<117}\n");
    let mut bytes =
        [MAGIC, &[1, 0], &(header.len() as u16).to_le_bytes(), header.as_bytes()].concat();
    let start = bytes.len();
    bytes.resize(start + n * n, 0);
    for queen in instance.queens() {
        bytes[start + (queen.row as usize - 1) * n + queen.column as usize - 1] = 1;
    }
    Ok(bytes)
}
