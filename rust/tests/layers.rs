//! Each folder of the core uses only those beneath it.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: [&str; 10] = ["term", "types", "formula", "arith", "program", "rules", "solve", "plan", "text", "engine"];

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { source_files(&path) } else { vec![path] }).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path that starts at the crate's root, as in `crate::a::b` or `crate::{a, b}`.
fn names_from_root(code: &str) -> Vec<&str> {
    let paths = code.split("crate::").skip(1);
    paths
        .flat_map(|path| match path.strip_prefix('{') {
            Some(group) => group[..group.find(';').unwrap()].split(',').filter_map(|item| words(item).next()).collect(),
            None => Vec::from_iter(words(path).next()),
        })
        .collect()
}

/// The code without its comments and its tests, which may run a whole goal.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn no_folder_uses_one_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rank = |folder: &str| LAYERS.iter().position(|layer| *layer == folder);
    let lib = code_of(&root.join("lib.rs"));
    let mut exported_by = HashMap::new();
    for export in lib.split("pub use ").skip(1) {
        let mut names = words(&export[..export.find(';').unwrap()]);
        let folder = names.next().unwrap();
        exported_by.extend(names.map(|name| (name, folder)));
    }
    let (mut faults, mut uses) = (Vec::new(), 0);
    for folder in fs::read_dir(&root).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let own = rank(folder.file_name().unwrap().to_str().unwrap()).expect("every folder has a layer");
        for file in source_files(&folder).into_iter().filter(|file| !file.ends_with("tests.rs")) {
            for name in names_from_root(&code_of(&file)) {
                uses += 1;
                if rank(exported_by.get(name).unwrap_or(&name)).is_none_or(|used| used > own) {
                    faults.push(format!("{} uses {name}", file.display()));
                }
            }
        }
    }
    assert!(uses > 100, "the sources were not found");
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn only_the_search_talks_with_the_host() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for folder in LAYERS.iter().take_while(|layer| **layer != "solve") {
        for file in source_files(&root.join(folder)) {
            assert!(!words(&code_of(&file)).any(|word| word == "async"), "{} can wait for the host", file.display());
        }
    }
}
