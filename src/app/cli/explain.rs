//! What `nqc solve --explain` adds to the answer for people.

use super::drawing::MAX_N_TO_DRAW;
use super::output::{base, is_quiet, spaced};
use super::report::{Detail, draw};
use crate::{Instance, Why};

const MAX_TO_LIST: usize = 50;

pub fn describe(instance: &Instance, why: &Why, detail: Detail) -> String {
    match why {
        Why::Core { core, is_minimal } => describe_core(core, *is_minimal, detail),
        Why::Unique => "unique: there is no other completion".into(),
        Why::Another(columns) if instance.n() as usize <= MAX_TO_LIST => {
            format!("not unique: another completion is {}", spaced(&base().numbers(columns)))
        }
        Why::Another(_) => "not unique: --json prints another completion".into(),
        _ => "no explanation was found within the limit".into(),
    }
}

fn describe_core(core: &Instance, is_minimal: bool, detail: Detail) -> String {
    let standing =
        if is_minimal { "proven minimal: each is needed" } else { "minimality not proven" };
    let mut text = format!("core: {}; {standing}", core.summary());
    if core.givens().len() > MAX_TO_LIST {
        text += "\n  --json prints them";
    } else {
        let lists = [
            ("queens", base().show_all(core.queens())),
            ("blocked", base().show_all(core.blocked())),
            ("diagonals", spaced(&base().numbers(core.excluded_diagonals()))),
            ("anti-diagonals", spaced(&base().numbers(core.excluded_anti_diagonals()))),
        ];
        for (name, list) in lists {
            if !list.is_empty() {
                text += &format!("\n  {name}: {list}");
            }
        }
    }
    if detail == Detail::Drawn && !is_quiet() && core.n() <= MAX_N_TO_DRAW {
        text += &draw(core, None);
    }
    text
}
