//! Plain data: boards, and the evidence about them.

pub(crate) mod board;
pub(crate) mod evidence;
