//! The types of a node's values, and conversion between them.

use std::fmt;

use bytemuck::Pod;

use crate::base::error::{Result, error};

/// The type of a node's values. The numbers are those of the `MFY_` types in C.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataType {
    /// `MT`: no data.
    #[default]
    Empty = 0,
    /// `I4`.
    I32 = 1,
    /// `I8`.
    I64 = 2,
    /// `R4`.
    F32 = 3,
    /// `R8`.
    F64 = 4,
    /// `B1`: bytes.
    U8 = 5,
    /// `U4`.
    U32 = 6,
    /// `U8`.
    U64 = 7,
    /// `C1`: text.
    Char = 8,
    /// `X4`: pairs of 4-byte reals.
    ComplexF32 = 9,
    /// `X8`: pairs of 8-byte reals.
    ComplexF64 = 10,
}

const TYPES: [(DataType, &str, usize); 11] = [
    (DataType::Empty, "MT", 0),
    (DataType::I32, "I4", 4),
    (DataType::I64, "I8", 8),
    (DataType::F32, "R4", 4),
    (DataType::F64, "R8", 8),
    (DataType::U8, "B1", 1),
    (DataType::U32, "U4", 4),
    (DataType::U64, "U8", 8),
    (DataType::Char, "C1", 1),
    (DataType::ComplexF32, "X4", 8),
    (DataType::ComplexF64, "X8", 16),
];

impl DataType {
    /// The two letters that CGNS has for it, such as `R8`.
    pub fn name(self) -> &'static str {
        TYPES[self as usize].1
    }

    /// The size of one value in bytes.
    pub fn size(self) -> usize {
        TYPES[self as usize].2
    }

    pub(crate) fn from_name(name: &[u8]) -> Option<Self> {
        TYPES.iter().find(|known| known.1.as_bytes().eq_ignore_ascii_case(name)).map(|known| known.0)
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        Some(TYPES.get(usize::try_from(code).ok()?)?.0)
    }

    /// The plain numbers in one value.
    pub(crate) fn parts(self) -> usize {
        if matches!(self, Self::ComplexF32 | Self::ComplexF64) { 2 } else { 1 }
    }

    /// The type of those numbers.
    pub(crate) fn part(self) -> Self {
        match self {
            Self::Char => Self::U8,
            Self::ComplexF32 => Self::F32,
            Self::ComplexF64 => Self::F64,
            plain => plain,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::I32 | Self::I64 | Self::U32 | Self::U64)
    }

    pub(crate) fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Turns values of the other byte order into this machine's.
    pub(crate) fn swap_bytes(self, bytes: &mut [u8]) {
        match self.part().size() {
            4 => bytes.chunks_exact_mut(4).for_each(<[u8]>::reverse),
            8 => bytes.chunks_exact_mut(8).for_each(<[u8]>::reverse),
            _ => {}
        }
    }
}

/// Any number, without loss.
#[derive(Clone, Copy)]
pub enum Wide {
    Whole(i128),
    Real(f64),
}

pub trait Convert: Pod + fmt::Debug + Send + Sync {
    const TYPE: DataType;

    fn widen(self) -> Wide;

    /// `None` where more than rounding would be lost.
    fn narrow(wide: Wide) -> Option<Self>;
}

/// A number that a node's values can be read as or made from: `u8`, `i32`, `i64`, `u32`, `u64`, `f32` or `f64`.
pub trait Scalar: Convert {}

macro_rules! integers {
    ($($number:ty: $data_type:ident),+) => {$(
        impl Scalar for $number {}

        impl Convert for $number {
            const TYPE: DataType = DataType::$data_type;

            #[inline]
            fn widen(self) -> Wide {
                Wide::Whole(self.into())
            }

            #[inline]
            fn narrow(wide: Wide) -> Option<Self> {
                match wide {
                    Wide::Whole(whole) => whole.try_into().ok(),
                    Wide::Real(real) => (real as i128).try_into().ok().filter(|_| real.fract() == 0.0),
                }
            }
        }
    )+};
}

macro_rules! reals {
    ($($number:ty: $data_type:ident),+) => {$(
        impl Scalar for $number {}

        impl Convert for $number {
            const TYPE: DataType = DataType::$data_type;

            #[inline]
            fn widen(self) -> Wide {
                Wide::Real(self.into())
            }

            #[inline]
            fn narrow(wide: Wide) -> Option<Self> {
                match wide {
                    Wide::Whole(whole) => Some(whole as Self),
                    Wide::Real(real) => Some(real as Self).filter(|narrow| narrow.is_finite() == real.is_finite()),
                }
            }
        }
    )+};
}

integers!(u8: U8, i32: I32, i64: I64, u32: U32, u64: U64);
reals!(f32: F32, f64: F64);

/// Evaluates `$body` with `$name` as the Rust type of a [`DataType`]'s parts.
macro_rules! with_scalar {
    ($data_type:expr, $name:ident => $body:expr) => {{
        match $data_type.part() {
            DataType::I32 => {
                type $name = i32;
                $body
            }
            DataType::I64 => {
                type $name = i64;
                $body
            }
            DataType::U32 => {
                type $name = u32;
                $body
            }
            DataType::U64 => {
                type $name = u64;
                $body
            }
            DataType::F32 => {
                type $name = f32;
                $body
            }
            DataType::F64 => {
                type $name = f64;
                $body
            }
            _ => {
                type $name = u8;
                $body
            }
        }
    }};
}
pub(crate) use with_scalar;

/// Converts the numbers in `bytes`, which are as many as `into` has.
pub fn convert<T: Scalar>(from: DataType, bytes: &[u8], into: &mut [T]) -> Result<()> {
    with_scalar!(from, S => {
        for (target, source) in into.iter_mut().zip(bytes.chunks_exact(size_of::<S>())) {
            let value: S = bytemuck::pod_read_unaligned(source);
            *target = T::narrow(value.widen())
                .ok_or_else(|| error!(Limit, "the value {value:?} does not fit the type {}", T::TYPE.name()))?;
        }
    });
    Ok(())
}
