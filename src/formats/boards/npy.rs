//! numpy's `.npy` files, as trees of values. The crate `npyz` reads the header and the cells.

use super::record::Judge;
use super::tree::GAP;
use super::{Draft, Format, Hints, Node, Parsed, Place, Value, shapes};
use crate::formats::ReadError;
use npyz::{DType, Deserialize, NpyHeader, Order, TypeChar, TypeRead, half::f16};
use std::io::{self, Cursor};
use std::sync::Arc;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// numpy writes 128 for any array that we read.
pub const MAX_HEADER_BYTES: u64 = 1024;
/// Those of the fields, and of the shape.
const BRACKETS_OF_HEADER: usize = 2;

/// `None` for a number that is not whole.
type Decode = Arc<dyn Fn(&[u8]) -> Option<Value<'static>> + Send + Sync>;

/// The type and shape of an array, without its cells.
#[derive(Clone)]
pub struct Array {
    decode: Decode,
    cell_bytes: usize,
    holds_truths: bool,
    /// The first index runs fastest.
    pub is_fortran: bool,
    pub shape: Vec<usize>,
}

fn decoder<T>(dtype: &DType, value: fn(T) -> Option<Value<'static>>) -> Option<Decode>
where
    T: Deserialize<TypeReader: Send + Sync> + 'static,
{
    let reader = T::reader(dtype).ok()?;
    Some(Arc::new(move |bytes| value(reader.read_one(bytes).ok()?)))
}

fn integer<T: TryInto<i64>>(cell: T) -> Option<Value<'static>> {
    cell.try_into().ok().map(Value::Number)
}

fn float<T: Into<f64>>(cell: T) -> Option<Value<'static>> {
    let number = cell.into();
    if number.is_nan() {
        Some(GAP)
    } else {
        (number.fract() == 0.0).then_some(Value::Number(number as i64))
    }
}

impl Array {
    /// Reads the header from the start of a file, and leaves the cursor at the first cell.
    pub fn of(start: &mut Cursor<Vec<u8>>) -> io::Result<Self> {
        // The parser's time grows steeply with the depth of the brackets.
        let fields = start.get_ref().iter().skip(10).take_while(|&&byte| byte != b'}');
        if fields.filter(|byte| b"{[(".contains(byte)).count() > BRACKETS_OF_HEADER {
            return Err(io::Error::other("arrays of records are not supported"));
        }
        let header = NpyHeader::from_reader(start)
            .map_err(|_| io::Error::other("the header of the array is damaged or cut short"))?;
        let dtype = &header.dtype();
        let DType::Plain(kind) = dtype else {
            return Err(io::Error::other("arrays of records are not supported"));
        };
        let decode = [
            decoder(dtype, integer::<bool>),
            decoder(dtype, integer::<u8>).or(decoder(dtype, integer::<i8>)),
            decoder(dtype, integer::<u16>).or(decoder(dtype, integer::<i16>)),
            decoder(dtype, integer::<u32>).or(decoder(dtype, integer::<i32>)),
            decoder(dtype, integer::<u64>).or(decoder(dtype, integer::<i64>)),
            decoder(dtype, float::<f16>)
                .or(decoder(dtype, float::<f32>))
                .or(decoder(dtype, float::<f64>)),
            decoder(dtype, |text: String| Some(Value::Text(text.into()))),
        ];
        let (Some(decode), Some(cell_bytes @ 1..)) =
            (decode.into_iter().flatten().next(), kind.num_bytes())
        else {
            return Err(io::Error::other(format!(
                "the dtype `{kind}` is not supported; save whole numbers"
            )));
        };
        let shape = Vec::from_iter(
            header.shape().iter().map(|&length| length.try_into().unwrap_or(usize::MAX)),
        );
        if let axes @ 4.. = shape.len() {
            return Err(io::Error::other(format!(
                "the array has {axes} dimensions, and a stack of grids has 3"
            )));
        }
        let (holds_truths, is_fortran) =
            (kind.type_char() == TypeChar::Bool, header.order() == Order::Fortran);
        Ok(Self { decode, cell_bytes, holds_truths, is_fortran, shape })
    }

    pub fn bytes(&self) -> usize {
        self.shape.iter().fold(self.cell_bytes, |bytes, &length| bytes.saturating_mul(length))
    }

    /// One entry along the first axis.
    pub fn entry(&self) -> Self {
        Self { shape: self.shape[1..].to_vec(), ..self.clone() }
    }

    /// The cells of a Fortran array, with the last index running fastest.
    pub fn in_usual_order(&self, bytes: &[u8]) -> Vec<u8> {
        let mut usual = Vec::with_capacity(bytes.len());
        for mut place in 0..bytes.len() / self.cell_bytes {
            let mut stored = 0;
            for &length in self.shape.iter().rev() {
                (stored, place) = (stored * length + place % length, place / length);
            }
            usual.extend(&bytes[stored * self.cell_bytes..][..self.cell_bytes]);
        }
        usual
    }

    /// `bytes` holds all cells, in the usual order.
    pub fn read<T>(&self, bytes: &[u8], hints: &Hints, judge: Judge<T>) -> Result<T, ReadError> {
        let mut draft = Draft { language: Some(Format::Npy), ..Draft::new(hints) };
        let filled =
            self.tree(&self.shape, bytes, hints).and_then(|tree| shapes::read(&tree, &mut draft));
        filled.and_then(|()| judge(&draft, draft.board()?)).map_err(|fault| fault.located("", 0))
    }

    fn tree(&self, shape: &[usize], bytes: &[u8], hints: &Hints) -> Parsed<Node<'static>> {
        let at = Place::NOWHERE;
        let value = match shape {
            [] => (self.decode)(bytes)
                .ok_or_else(|| at.fault("a cell of the array is not a whole number"))?,
            _ if bytes.is_empty() => Value::list(Vec::new()),
            [_] if let Some(row) = self.drawn(bytes, hints) => Value::Text(row.into()),
            [length, inner @ ..] => {
                let parts =
                    bytes.chunks(bytes.len() / length).map(|part| self.tree(inner, part, hints));
                Value::list(parts.collect::<Parsed<_>>()?)
            }
        };
        Ok(Node { at, value })
    }

    /// The row of a square of bits as text, which takes far less time and memory than a list of numbers.
    fn drawn(&self, row: &[u8], hints: &Hints) -> Option<String> {
        let [.., height, width] = self.shape[..] else { return None };
        // Two numbers to a row are pairs.
        (height == width
            && (width > 2 || self.holds_truths)
            && hints.format.is_none_or(|own| own == Format::Grid || !own.is_shape()))
        .then_some(())?;
        let symbols =
            if self.holds_truths && !hints.symbols.are_given() { ['.', 'Q'] } else { ['0', '1'] };
        let symbol = |cell| match (self.decode)(cell)? {
            Value::Number(bit @ (0 | 1)) => Some(symbols[bit as usize]),
            _ => None,
        };
        row.chunks(self.cell_bytes).map(symbol).collect()
    }
}
