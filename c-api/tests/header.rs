//! The committed header is what the code generates.
//!
//! cbindgen orders declarations by kind. A manual wants them by topic, so each line `@ Title: file`
//! of `header.h.in` takes those of one source file, in that file's order.

use std::fs;
use std::path::Path;

/// cbindgen's declarations, each after its comment.
fn declarations(root: &Path) -> Vec<String> {
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut generated = Vec::new();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs")).generate();
    bindings.unwrap().write(&mut generated);
    String::from_utf8(generated).unwrap().trim().split("\n\n").map(|block| tagged(wrapped(block.trim()))).collect()
}

/// Gives a structure its name as a tag too, so that a host can declare it ahead.
fn tagged(block: String) -> String {
    let name = block.rsplit(' ').next().unwrap_or_default().trim_end_matches(';');
    block.replace("typedef struct {", &format!("typedef struct {name} {{"))
}

/// Fills the leading comment to 100 columns, on one line if it fits.
fn wrapped(block: &str) -> String {
    let (comment, code) = block.split_once("*/\n").expect("every declaration has a comment");
    let words: Vec<&str> = comment.lines().skip(1).flat_map(|line| line.split_whitespace().skip(1)).collect();
    if words.join(" ").len() <= 93 {
        return format!("/** {} */\n{code}", words.join(" "));
    }
    let mut lines = vec![String::from(" *")];
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < 100) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!(" * {word}")),
        }
    }
    format!("/**\n{}\n */\n{code}", lines.join("\n"))
}

/// The first C name in a line of Rust that declares one.
fn declared_name(line: &str) -> Option<&str> {
    let mut words = line.strip_prefix("pub ")?.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.find(|word| matches!(*word, "fn" | "type" | "const" | "struct"))?;
    words.next().filter(|name| name.to_lowercase().starts_with("negsimp_"))
}

fn declares(block: &str, name: &str) -> bool {
    block.contains(&format!("#define {name} "))
        || block.ends_with(&format!(" {name};"))
        || block.rsplit("*/\n").next().is_some_and(|code| code.contains(&format!("{name}(")))
}

fn header(root: &Path) -> String {
    let is_opaque = |block: &String| block.contains("typedef struct") && !block.contains('{');
    let (opaque, mut rest): (Vec<_>, Vec<_>) = declarations(root).into_iter().partition(is_opaque);
    let mut header = String::new();
    for line in fs::read_to_string(root.join("header.h.in")).unwrap().lines() {
        let Some(section) = line.strip_prefix("@ ") else {
            header.extend([line, "\n"]);
            continue;
        };
        let (title, blocks) = match section.split_once(": ") {
            None => (section, opaque.clone()),
            Some((title, file)) => {
                let source = fs::read_to_string(root.join("src").join(file)).unwrap();
                let take = |name| rest.iter().position(|block| declares(block, name)).map(|place| rest.remove(place));
                (title, source.lines().filter_map(declared_name).filter_map(take).collect())
            }
        };
        header += &format!("/* {:=<94} */\n\n{}\n", format!("==== {title} "), blocks.join("\n\n"));
    }
    assert!(rest.is_empty(), "header.h.in has no section for {rest:?}");
    header
}

#[test]
fn header_matches_the_code() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (path, generated) = (root.join("../include/negsimp.h"), header(root));
    if std::env::var_os("NEGSIMP_WRITE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == generated, "include/negsimp.h is out of date: run `make header`");
}
