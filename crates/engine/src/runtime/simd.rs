//! The choice of vector unit, made once at run time. Every unit computes the same results.

use fearless_simd::{Level, dispatch};
use std::sync::OnceLock;

/// The widest unit of this CPU, unless `NQC_SIMD` asks for `avx2` or `portable`.
pub fn simd_level() -> Level {
    static LEVEL: OnceLock<Level> = OnceLock::new();
    *LEVEL.get_or_init(|| match std::env::var("NQC_SIMD").as_deref() {
        Ok("portable") => Level::baseline(),
        #[cfg(target_arch = "x86_64")]
        Ok("avx2") => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
        _ => Level::new(),
    })
}

/// Lets the compiler vectorise plain loops for that unit. Only inlined code gains, so mark the
/// closure `#[inline(always)]`.
#[inline]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(simd_level(), _ => work())
}
