//! The definitions in the manual are real ones.

use bitanim::Machine;
use bitanim::compile::Compiler;

use crate::support::{compile, parse};

#[test]
fn every_definition_loads_and_has_no_warning() {
    let page = include_str!("../../docs/definition.md");
    let blocks = Vec::from_iter(page.split("```").filter_map(|block| block.strip_prefix("ron")));
    assert!(!blocks.is_empty());
    for definition in blocks.into_iter().map(parse) {
        assert_eq!(Compiler::new(&definition).check(), []);
        Machine::load(&compile(&definition)).unwrap();
    }
}
