//! A definition's text, whose first bytes double as the plan: the seeds start with a comment.
//! It is checked and compiled with and without clips, and whatever compiles must load and behave.

#![no_main]

use bitanim::compile::{Compiler, Severity};
use bitanim::{LoadError, Machine, Rig};
use bitanim_assets::{DefinitionFile, to_ron};
use bitanim_fuzz::fixtures::{CLIPS, SOURCE, parse};
use bitanim_fuzz::{Actor, Origin, Plan, change_ron, mutate, show};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let file = match DefinitionFile::parse("fuzzed.ron", text) {
        Ok(file) => file,
        Err(diagnostic) => return show(&diagnostic),
    };
    let (plan, compiler) = (Plan::split(text).0, Compiler::new(file.definition()));

    if let Some(blob) = compile(&file, compiler) {
        match Machine::load(&blob) {
            Ok(machine) => Actor::new(&machine, Origin::Honest).expect("it starts").follow(plan),
            Err(error) => assert!(matches!(error, LoadError::MissingDuration { .. }), "{error}"),
        }
    }
    if let Some(blob) = compile(&file, compiler.clips(&CLIPS)) {
        let rig = Rig::load(&blob).expect("what compiles must load");
        Actor::posed(&rig, Origin::Honest).expect("it starts").follow(plan);
        assert_eq!(compiler.check_unbaked(&SOURCE), compiler.clips(&CLIPS).check());
        let reread = parse(&to_ron(file.definition()));
        assert!(&reread == file.definition(), "writing it out changed it");
    }
});

fn compile(file: &DefinitionFile, compiler: Compiler) -> Option<Vec<u8>> {
    let (diagnostics, compiled) = (compiler.check(), compiler.compile());
    let has_error = diagnostics.iter().any(|it| it.severity() == Severity::Error);
    assert_eq!(has_error, compiled.is_err(), "`check` and `compile` must agree");
    diagnostics.first().into_iter().for_each(|diagnostic| show(&file.locate(diagnostic)));
    diagnostics.iter().skip(1).for_each(|diagnostic| drop(file.locate(diagnostic)));
    Some(compiled.ok()?.into_blob())
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate(change_ron, data, size, max_size, seed)
});
