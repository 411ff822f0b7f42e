//! What a program sees of the commands' functions: progress, interrupts and errors.

use crate::common::options;
use queens_completion::construct::{best_in_time, central};
use queens_completion::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Runs `work` with options that the first heartbeat interrupts.
fn interrupted<R>(work: impl FnOnce(&Options) -> R) -> R {
    let stop = Arc::new(AtomicBool::new(false));
    let settings =
        options(|options| (options.threads, options.interrupt) = (2, Some(stop.clone())));
    with_heartbeat(move || stop.store(true, Ordering::Relaxed), || work(&settings))
}

#[test]
fn a_heartbeat_reaches_into_every_endless_call() {
    let (empty, endless) = (Instance::new(40).unwrap(), central(61, 19).unwrap());
    let without_covers = |options: &Options, search| {
        let mut options = options.clone();
        (options.use_cover, options.search) = (false, search);
        options
    };
    for search in [Search::Auto, Search::Sat, Search::Cp] {
        let outcome = interrupted(|options| solve(&endless, &without_covers(options, search)));
        assert!(outcome.reason.starts_with("interrupted"), "{}", outcome.reason);
    }
    let batch = [endless.clone(), endless];
    let outcomes = interrupted(|options| solve_many(&batch, &without_covers(options, Search::Cp)));
    assert!(outcomes.iter().all(|outcome| outcome.verdict == Verdict::Unknown));
    assert_eq!(interrupted(|options| count(&empty, options)), None);
    assert_eq!(
        interrupted(|options| first(&Instance::new(150).unwrap(), options)).verdict,
        Verdict::Unknown
    );
    let bounds =
        interrupted(|options| threshold(28, &ThresholdOptions::default(), options, |_, _| {}));
    assert_eq!(bounds.unwrap().exact(), None);
    let mut rounds = HuntOptions::default();
    rounds.rounds = Some(u64::MAX);
    assert!(!interrupted(|options| hunt(60, &rounds, options, |_| {})).unwrap().is_smallest);
}

#[test]
fn progress_is_a_share_that_gets_far() {
    let shares = Arc::new(Mutex::new(Vec::new()));
    let seen = shares.clone();
    let settings = options(|_| {}).with_progress(move |share| seen.lock().unwrap().push(share));
    assert_eq!(count(&Instance::new(14).unwrap(), &settings), Some(365_596));
    let shares = shares.lock().unwrap();
    assert!(shares.is_sorted() && shares[0] < 0.2 && (0.8..=1.0).contains(shares.last().unwrap()));
}

#[test]
fn a_threshold_saves_evidence_that_verifies_and_a_stopped_check_is_no_rejection() {
    let folder = tempfile::tempdir().unwrap();
    let (path, settings) = (folder.path().join("qc.json"), options(|_| {}));
    threshold(11, &ThresholdOptions::default(), &settings, |_, _| {})
        .unwrap()
        .save_evidence(&path)
        .unwrap();
    assert_eq!(
        verify_file(&path, &settings).unwrap().proves,
        Some(Proven::Threshold { n: 11, lower: 2, upper: 2 })
    );
    let hurried = options(|options| options.time_limit = Some(Duration::ZERO));
    assert!(matches!(verify_file(&path, &hurried), Err(Error::Unknown(_))));
    assert!(matches!(verify_file(folder.path().join("none"), &settings), Err(Error::File { .. })));
}

#[test]
fn wrong_arguments_are_errors() {
    let (settings, board) = (options(|_| {}), Instance::new(8).unwrap());
    for n in [0, 2, MAX_N + 1] {
        assert!(matches!(
            threshold(n, &ThresholdOptions::default(), &settings, |_, _| {}),
            Err(Error::Input(_))
        ));
    }
    let mut hunting = HuntOptions::default();
    hunting.starts.push(board.clone());
    assert!(hunt(9, &hunting, &settings, |_| {}).unwrap_err().to_string().contains("n = 8"));
    assert!(hunt_seed(3, &hunting, &settings, |_| {}).is_err());
    let wrong = Evidence::Completion(vec![1; 8]);
    assert!(matches!(
        render(&board, View::Completion, Some(&wrong), &settings),
        Err(Error::Rejected(_))
    ));
    assert!(map(&board, &settings).unwrap().picture(&Instance::new(4).unwrap()).is_err());
    let hurried = options(|options| options.time_limit = Some(Duration::ZERO));
    assert!(matches!(best_in_time(MAX_N, &hurried), Err(Error::Unknown(_))));
}

/// A load above 1 must mean that a cover refutes, and a clear refutation must show as such a load.
#[test]
fn tightness_agrees_with_the_certificate() {
    let (settings, mut seen) = (options(|_| {}), [0; 2]);
    crate::common::for_all(400, crate::common::any_instance(4..=24), |instance| {
        let Ok(Tightness { load: Some(load), .. }) = tightness(&instance, &settings) else {
            return;
        };
        let is_refuted = certify(&instance, &settings).verdict == Verdict::NotCompletable;
        assert!(if is_refuted { load > 1.0 } else { load < 1.001 }, "{load}");
        seen[usize::from(is_refuted)] += 1;
    });
    assert!(seen[0] > 50 && seen[1] > 10, "{seen:?}");
}

#[test]
fn a_hunt_keeps_no_other_search_waiting() {
    let (stop, has_begun) = (Arc::new(AtomicBool::new(false)), std::sync::Barrier::new(2));
    let hunting = options(|options| (options.threads, options.interrupt) = (3, Some(stop.clone())));
    let (mut endless, once) = (HuntOptions::default(), std::sync::Once::new());
    endless.rounds = Some(u64::MAX);
    std::thread::scope(|scope| {
        scope.spawn(|| hunt(70, &endless, &hunting, |_| once.call_once(|| _ = has_begun.wait())));
        has_begun.wait();
        for _ in 0..20 {
            assert_eq!(
                count(&Instance::new(13).unwrap(), &options(|options| options.threads = 3)),
                Some(73_712)
            );
        }
        stop.store(true, Ordering::Relaxed);
    });
}
