//! Imports point down the layers, and the files and folders inside a folder form no circle.
//!
//! A re-export is followed to the file that defines the item. What a folder's own `mod.rs` defines is
//! shared by all that is in the folder.

use crate::common::repository;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The folders of `src`, from the top down.
const LAYERS: [&str; 5] = ["app", "studies", "questions", "pictures", "formats"];

/// The names on the way from the root of the crate.
type ItemPath = Vec<String>;

struct Import {
    /// The name that it has in the importing file.
    name: String,
    path: ItemPath,
}

/// The imports of each module.
struct Crate(BTreeMap<ItemPath, Vec<Import>>);

impl Crate {
    fn read(folder: &str) -> Self {
        let mut modules = Self(BTreeMap::new());
        modules.add_folder(&repository().join(folder), &[]);
        modules
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[stem.to_owned()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &child);
            } else if path.extension().unwrap() == "rs" && !["main", "tests"].contains(&stem) {
                let owner = if ["lib", "mod"].contains(&stem) { module } else { &child };
                self.add_code(owner, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    /// Unit tests may use anything.
    fn add_code(&mut self, module: &[String], text: &str) {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let tokens: Vec<_> = code.lines().flat_map(tokens_of).collect();
        let imports = self.0.entry(module.to_vec()).or_default();
        let mut rest = &tokens[..];
        while let [token, after @ ..] = rest {
            rest = match (*token, after) {
                ("use", _) => read_tree(after, module.to_vec(), imports),
                ("crate" | "super", [":", ":", ..]) => read_tree(rest, module.to_vec(), imports),
                _ => after,
            };
        }
    }

    fn with_code(mut self, module: &str, code: &str) -> Self {
        let module: ItemPath = module.split("::").map(String::from).collect();
        assert!(self.0.contains_key(&module), "there is no {module:?}");
        self.add_code(&module, code);
        self
    }

    fn defining_module(&self, path: &[String]) -> ItemPath {
        let depth = (0..=path.len()).rfind(|&depth| self.0.contains_key(&path[..depth])).unwrap();
        let (module, inside) = path.split_at(depth);
        // `long_run` is a module inside `lib.rs`.
        let name = inside.iter().find(|&name| name != "long_run");
        let is_of_this_crate = |import: &&Import| !import.path.starts_with(&path[..=depth]);
        let mut imports = self.0[module].iter().filter(|import| Some(&import.name) == name);
        match imports.find(is_of_this_crate) {
            Some(import) => self.defining_module(&import.path),
            None => module.to_vec(),
        }
    }

    /// For each import, the two entries of one folder that hold the importer and the definition.
    fn dependencies(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut pairs = BTreeSet::new();
        for (module, imports) in &self.0 {
            for import in imports {
                let target = self.defining_module(&import.path);
                if let Some(fork) = module.iter().zip(&target).position(|(a, b)| a != b) {
                    pairs.insert((module[..=fork].to_vec(), target[..=fork].to_vec()));
                }
            }
        }
        pairs
    }

    fn faults(&self) -> Vec<String> {
        let (pairs, mut faults) = (self.dependencies(), Vec::new());
        let depth = |module: &ItemPath| LAYERS.iter().position(|&name| *module == [name]);
        for (from, to) in &pairs {
            let fault = match (depth(from), depth(to)) {
                (Some(from), Some(to)) if to < from => "is a higher layer",
                _ if leads_to(&pairs, to, from) => "imports it in turn",
                _ => continue,
            };
            faults.push(format!("{} imports {}, which {fault}", from.join("::"), to.join("::")));
        }
        faults
    }
}

/// Names and single marks, up to a comment.
fn tokens_of(line: &str) -> Vec<&str> {
    let (mut rest, mut tokens) = (line.split("//").next().unwrap().trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let name = rest.find(|symbol: char| !symbol.is_alphanumeric() && symbol != '_');
        let (token, after) = rest.split_at(name.unwrap_or(rest.len()).max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

/// Reads a path with its braces, such as `super::{a, b::c as d}`, and returns what follows it.
fn read_tree<'t>(
    tokens: &'t [&'t str],
    mut path: ItemPath,
    imports: &mut Vec<Import>,
) -> &'t [&'t str] {
    let [first, after @ ..] = tokens else { return tokens };
    let mut rest = after;
    match *first {
        "{" => loop {
            rest = match rest {
                ["}", after @ ..] => return after,
                [",", after @ ..] => after,
                _ => read_tree(rest, path.clone(), imports),
            };
        },
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.into()),
    }
    let (name, rest) = match rest {
        [":", ":", after @ ..] => return read_tree(after, path, imports),
        ["as", alias, after @ ..] => (alias.to_string(), after),
        _ => (path.last().cloned().unwrap_or_default(), rest),
    };
    imports.push(Import { name, path });
    rest
}

#[test]
fn the_folders_of_the_source_are_the_layers() {
    let modules = Crate::read("src").0.into_keys().filter(|module| module.len() == 1).flatten();
    assert_eq!(BTreeSet::from_iter(modules), LAYERS.map(String::from).into());
}

#[test]
fn no_import_points_up_a_layer_or_closes_a_circle() {
    for folder in ["src", "crates/engine/src", "crates/check/src"] {
        let faults = Crate::read(folder).faults();
        assert!(faults.is_empty(), "{folder}:\n{}", faults.join("\n"));
    }
}

#[test]
fn each_kind_of_wrong_import_is_found() {
    let engine = "crates/engine/src";
    for (folder, module, code, fault) in [
        ("src", "formats::table", "use crate::{Error, hunt};", "formats imports studies"),
        ("src", "pictures::board", "use crate::long_run::run;", "pictures imports questions"),
        ("src", "formats::table", "fn f() { super::super::first(); }", "formats imports questions"),
        (engine, "cover", "use super::driver::solve;", "cover imports driver"),
        (engine, "board::listing", "use super::Residual as Rest;", "board::listing imports"),
    ] {
        let faults = Crate::read(folder).with_code(module, code).faults();
        assert!(faults.iter().any(|found| found.starts_with(fault)), "{code}: {faults:?}");
    }
}

fn leads_to(pairs: &BTreeSet<(ItemPath, ItemPath)>, start: &ItemPath, goal: &ItemPath) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(module) = waiting.pop() {
        if seen.insert(module) {
            waiting.extend(pairs.iter().filter(|(from, _)| from == module).map(|(_, to)| to));
        }
    }
    seen.contains(goal)
}
