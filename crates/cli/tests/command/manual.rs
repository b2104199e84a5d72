//! The manual's definitions are sound, and its links lead somewhere.

use std::fs;
use std::path::PathBuf;

use crate::sandbox::{Sandbox, repository};

/// Each page's path and text, the README first.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let with_text = |path: PathBuf| (path.clone(), fs::read_to_string(path).unwrap());
    [repository().join("README.md")].into_iter().chain(pages).map(with_text).collect()
}

/// The pieces of `text` that lie between `open` and `close`.
fn between<'t>(text: &'t str, open: &'t str, close: &'t str) -> impl Iterator<Item = &'t str> {
    text.split(open).skip(1).map(move |rest| rest.split_once(close).unwrap().0)
}

#[test]
fn every_whole_definition_is_free_of_warnings() {
    let (sandbox, mut checked) = (Sandbox::new(), 0);
    for (path, text) in pages() {
        for definition in
            between(&text, "```ron\n", "```").filter(|it| it.contains("initial_state"))
        {
            let name = path.with_extension("ron").file_name().unwrap().to_str().unwrap().to_owned();
            sandbox.write(&name, definition);
            sandbox.ok(&format!("check --deny-warnings {name}"));
            checked += 1;
        }
    }
    assert!(checked >= 7, "only {checked} definitions were found");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, text) in pages() {
        for link in between(&text, "](", ")").filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{} links to {link}", path.display());
            if !anchor.is_empty() {
                let page = fs::read_to_string(target).unwrap().to_lowercase();
                let page = page.replace([',', '`'], "").replace(' ', "-");
                assert!(
                    page.contains(&format!("#-{anchor}\n")),
                    "{} links to {link}",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let pages = pages();
    for (path, _) in &pages[1..] {
        let link = format!("(docs/{})", path.file_name().unwrap().display());
        assert!(pages[0].1.contains(&link), "the README lacks {link}");
    }
}
