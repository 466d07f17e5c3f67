//! The order of modules in docs/development.md is the order of imports.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn each_module_imports_only_from_those_below_it() {
    let table = include_str!("../../docs/development.md").split("| In `src/`").nth(1).unwrap();
    let rows = table.lines().skip(2).map_while(|row| row.split('|').nth(1));
    let listed = rows.flat_map(|names| names.split('`').skip(1).step_by(2));
    let mut above: Vec<&str> = Vec::new();
    for name in listed {
        let module = name.split(['/', '.']).next().unwrap();
        for file in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name)) {
            let text = std::fs::read_to_string(&file).unwrap();
            for higher in above.iter().filter(|higher| **higher != module) {
                assert!(!text.contains(&format!("crate::{higher}")), "{} uses {higher}", file.display());
            }
        }
        above.push(module);
    }
    assert!(above.contains(&"cli") && above.contains(&"domain"));
}

/// The paths that the `use` statements at the top level of a file name, with their braces opened.
fn paths_used(file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap_or_default().replace("\npub use ", "\nuse ");
    let mut paths = Vec::new();
    for statement in text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap()) {
        let (start, names) = statement.split_once('{').unwrap_or(("", statement));
        paths.extend(names.split([',', '}']).map(|name| format!("{start}{}", name.trim())));
    }
    paths
}

/// The file that defines the item at `path` below `folder`, even if a `mod.rs` re-exports it.
fn file_of(folder: &Path, path: &str) -> Option<PathBuf> {
    let (first, rest) = path.split_once("::").unwrap_or((path, ""));
    let below = folder.join(first);
    if first.is_empty() {
        None
    } else if below.with_extension("rs").is_file() {
        Some(below.with_extension("rs"))
    } else if below.is_dir() {
        file_of(&below, rest)
    } else {
        let is_it = |path: &String| path.ends_with(&format!("::{first}"));
        file_of(
            folder,
            paths_used(&folder.join("mod.rs")).into_iter().find(is_it)?.trim_start_matches("self::"),
        )
    }
}

/// A folder's `mod.rs` holds what its files share, so an import of what it defines is not counted.
#[test]
fn no_files_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let imports_of = |file: &Path| -> Vec<PathBuf> {
        let module = file.with_extension("");
        let module = if module.ends_with("mod") { module.parent().unwrap() } else { &module };
        let target_of = |path: String| {
            let (start, rest) = path.split_once("::")?;
            let bases = [("crate", &*root), ("super", module.parent()?), ("self", module)];
            file_of(bases.iter().find(|(name, _)| *name == start)?.1, rest).filter(|target| target != file)
        };
        paths_used(file).into_iter().filter_map(target_of).collect()
    };
    let mut left: BTreeMap<_, _> =
        sources(&root).into_iter().map(|file| (file.clone(), imports_of(&file))).collect();
    assert!(left[&root.join("accounts/sign_in.rs")].contains(&root.join("accounts/pending_sign_in.rs")));
    // Take away each file that imports none of the rest. What cannot be taken away is in a circle.
    while let Some(leaf) =
        left.keys().find(|file| left[*file].iter().all(|import| !left.contains_key(import)))
    {
        left.remove(&leaf.clone());
    }
    assert!(left.is_empty(), "{:#?}", left.keys());
}
