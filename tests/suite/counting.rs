//! Counts, classes and lists, against brute force.

use crate::common::{Shell, all_completions, any_instance, for_all, images, options, symmetrised};
use queens_completion::construct::central;
use queens_completion::{
    Counting, Error, Evidence, Instance, completions, count, count_classes, first, verify,
};
use serde_json::json;
use std::collections::BTreeSet;
use std::time::Duration;

fn listed(instance: &Instance, counting: Counting) -> Vec<Vec<u32>> {
    completions(instance, counting, &options(|_| {})).map(Result::unwrap).collect()
}

/// The earliest completion of each class.
fn leaders(instance: &Instance, all: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let keeps: Vec<_> = images(instance).iter().map(|image| image == instance).collect();
    let is_leader = |columns: &&Vec<u32>| {
        let full =
            Instance::new(instance.n()).unwrap().with_queens((1..).zip(columns.to_vec())).unwrap();
        images(&full)
            .iter()
            .zip(&keeps)
            .all(|(image, &keeps)| !keeps || image.queens() >= full.queens())
    };
    all.iter().filter(is_leader).cloned().collect()
}

#[test]
fn counts_classes_and_lists_agree_with_brute_force_under_every_group() {
    let mut groups_with_cases = BTreeSet::new();
    for_all(260, symmetrised(1..=12), |instance| {
        let all = all_completions(&instance);
        let (leaders, settings) =
            (leaders(&instance, &all), options(|options| options.threads = 2));
        assert_eq!(count(&instance, &settings), Some(all.len() as u64));
        assert_eq!(count_classes(&instance, &settings).unwrap(), leaders.len() as u64);
        assert_eq!(listed(&instance, Counting::Completions), all);
        assert_eq!(listed(&instance, Counting::Classes), leaders);
        if instance.n() >= 11 && instance.queens().is_empty() && !all.is_empty() {
            groups_with_cases
                .insert(images(&instance).iter().filter(|&image| *image == instance).count());
        }
    });
    assert!(groups_with_cases.is_superset(&[2, 4, 8].into()), "{groups_with_cases:?}");
}

#[test]
fn lists_of_any_instance_are_in_order() {
    for_all(300, any_instance(1..=11), |instance| {
        assert_eq!(listed(&instance, Counting::Completions), all_completions(&instance));
    });
}

/// OEIS A000170 and A002562.
#[test]
fn the_empty_board_has_the_published_counts() {
    for (n, all, classes) in
        [(1, 1, 1), (5, 10, 2), (13, 73_712, 9233), (14, 365_596, 45_752), (15, 2_279_184, 285_053)]
    {
        let (board, settings) = (Instance::new(n).unwrap(), options(|options| options.threads = 0));
        assert_eq!(count(&board, &settings), Some(all));
        assert_eq!(count_classes(&board, &settings).unwrap(), classes);
    }
}

#[test]
fn symmetric_queens_count_as_their_cases_add_up() {
    let (board, settings) = (central(19, 7).unwrap(), options(|_| {}));
    let board = board.with_blocked([(1, 5), (19, 15)]).unwrap();
    let centre = Instance::new(13).unwrap().with_queens([(7, 7)]).unwrap();
    let pair = Instance::new(14).unwrap().with_queens([(2, 5), (13, 10)]).unwrap();
    for board in [board, centre, pair] {
        let with =
            |column| count(&board.clone().with_queens([(1, column)]).unwrap(), &settings).unwrap();
        assert_eq!(count(&board, &settings), Some((1..=board.n()).map(with).sum()));
    }
}

#[test]
fn an_endless_list_starts_at_once_and_ends_with_its_limit() {
    let board = Instance::new(30).unwrap();
    let start: Vec<_> = completions(&board, Counting::Completions, &options(|_| {}))
        .take(500)
        .map(Result::unwrap)
        .collect();
    assert_eq!(Some(&start[0][..]), first(&board, &options(|_| {})).completion());
    assert!(start.windows(2).all(|pair| pair[0] < pair[1]));
    assert!(verify(&board, &Evidence::Completion(start[499].clone())).is_ok());
    let hurried = options(|options| options.time_limit = Some(Duration::from_millis(50)));
    assert!(matches!(
        completions(&board, Counting::Completions, &hurried).last(),
        Some(Err(Error::Unknown(_)))
    ));
}

#[test]
fn the_command_lists_classes_and_streams_its_json() {
    let shell = Shell::new();
    let line =
        shell.expect(0, "nqc count -n 5 --up-to-symmetry --list --json --output-base 0").json();
    assert_eq!(line["completions"], json!([[0, 2, 4, 1, 3], [1, 4, 2, 0, 3]]));
    assert_eq!((&line["count"], &line["symmetries"]), (&json!(2), &json!(8)));
    let cut = shell.expect(3, "nqc count -n 20 --list --json --time-limit 0.05").json();
    assert!(cut["count"].is_null() && cut["completions"].is_array());
    assert_eq!(shell.run("nqc count -n 27 --list | head -1 | cut -c1-10").out, "1 3 5 2 4 \n");
    let script = "for i in 1 2 3; do nqc count -n 13 --shard $i/3 >&2; done; nqc count --merge *.ckpt --up-to-symmetry";
    assert!(shell.expect(0, script).out.starts_with("9233 completions up to symmetry"));
}

/// The row counter takes the cases and cubes of a dense board, however few free squares they have.
#[test]
fn the_shards_of_a_dense_board_count_as_many_as_it_lists() {
    for queens in ["1,2", "8,8", "5,7"] {
        let board = format!("-n 15 --queens '{queens}'");
        let script = format!(
            "for i in 1 2; do nqc count {board} --shard $i/2 >&2; done; nqc count --merge *.ckpt"
        );
        let shell = Shell::new();
        let listed =
            shell.expect(0, &format!("nqc count {board} --list | grep -c '^[0-9 ]*$'")).out;
        assert!(
            shell.expect(0, &script).out.starts_with(&format!("{} completions", listed.trim()))
        );
    }
}

/// These are dense enough for the row counter. Listing goes through the kernel, which shares nothing with it.
#[test]
fn dense_boards_count_as_many_as_they_list() {
    use proptest::{collection::vec, prelude::*};
    let drawn = |n: u32| (Just(n), 0..1000u64, vec((1..=n, 1..=n), 0..14), 1..4usize);
    crate::common::for_all(24, (12..=15u32).prop_flat_map(drawn), |(n, seed, blocked, threads)| {
        let placement = queens_completion::construct::RandomKind::Placement;
        let board =
            queens_completion::construct::random(placement, n, u64::from(n) - 12, seed).unwrap();
        let (board, options) =
            (board.with_blocked(blocked).unwrap(), options(|own| own.threads = threads));
        let listed = queens_completion::count_by_square(&board, &options).unwrap().count;
        assert_eq!(count(&board, &options), Some(listed));
    });
}
