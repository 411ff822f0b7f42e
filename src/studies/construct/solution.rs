//! A solution of the empty board, written down at once.

/// The column of each row's queen, for n other than 2 and 3: the even columns and then the odd ones,
/// with a few moved where n mod 6 is 2 or 3.
pub(crate) fn solution(n: u32) -> Vec<u32> {
    let mut evens: Vec<_> = (2..=n).step_by(2).collect();
    let mut odds: Vec<_> = (1..=n).step_by(2).collect();
    match n % 6 {
        2 if n > 2 => {
            odds.swap(0, 1);
            odds[2..].rotate_left(1);
        }
        3 if n > 3 => {
            evens.rotate_left(1);
            odds.rotate_left(2);
        }
        _ => {}
    }
    evens.extend(odds);
    evens
}

#[cfg(test)]
mod tests {
    use crate::{Evidence, Instance, verify};

    #[test]
    fn it_is_a_solution() {
        for n in [1].into_iter().chain(4..200) {
            let evidence = Evidence::Completion(super::solution(n));
            assert!(verify(&Instance::new(n).unwrap(), &evidence).is_ok(), "n = {n}");
        }
    }
}
