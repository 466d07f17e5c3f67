//! The order of modules in docs/development.md is the order of imports.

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
