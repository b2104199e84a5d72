//! What the public types promise beyond their methods.

use std::fmt::Debug;

use bitanim::compile::{BakeError, BakedClips, CompileError, Compiled, Compiler};
use bitanim::definition::{Builder, Condition, Definition};
use bitanim::pose::{ClipSet, Input, Mask};
use bitanim::{
    Buffer, Control, Error, Event, GuardId, Host, Instance, LayerView, LoadError, Machine,
    ParameterId, Rig, SharedMachine, StateId, View,
};
use bitanim_assets::{Character, Clips, DefinitionFile, Diagnostic, Loader, Project, ProjectError};

use crate::support::{Player, WALKER};

// A private field that takes one of these traits away is a breaking change, and fails to build.
const _: () = {
    const fn is_shareable<T: Clone + Debug + Send + Sync>() {}
    const fn is_error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}

    is_shareable::<(Machine, SharedMachine, Rig, Instance, Buffer, View, LayerView, Event)>();
    is_shareable::<(ClipSet, Input, Mask, Definition, Builder, Compiler, Compiled, BakedClips)>();
    is_shareable::<(Character, Clips, DefinitionFile, Loader, Project)>();
    is_error::<Error>();
    is_error::<LoadError>();
    is_error::<BakeError>();
    is_error::<CompileError>();
    is_error::<Diagnostic>();
    is_error::<ProjectError>();
};

/// Writes down each call.
struct Calls(Vec<&'static str>);

impl Host for Calls {
    fn update(&mut self, _: &mut Control, _: StateId, _: f32) {
        self.0.push("update");
    }

    fn exit(&mut self, _: &mut Control, _: StateId) {
        self.0.push("exit");
    }

    fn transition(&mut self, _: &mut Control, _: StateId, _: StateId) {
        self.0.push("transition");
    }

    fn enter(&mut self, _: &mut Control, _: StateId) {
        self.0.push("enter");
    }

    fn guard(&mut self, _: View, _: GuardId) -> bool {
        self.0.push("guard");
        true
    }

    fn event(&mut self, _: Event) {
        self.0.push("event");
    }
}

#[test]
fn a_trait_object_gets_every_call() {
    let definition = Definition::builder().state("A").on(Condition::guard("go"), "B").state("B");
    let Player { shared, mut instance } = Player::new(&definition.build());
    let mut calls = Calls(Vec::new());
    let mut host: &mut dyn Host = &mut calls;
    instance.tick(shared.machine(), 0.1, &mut host).unwrap();
    assert_eq!(calls.0.join(" "), "event enter update guard event exit transition event enter");
}

#[test]
fn a_parameter_of_any_type_is_a_key_and_an_index() {
    let player = Player::from_ron(WALKER);
    let machine = player.shared.machine();
    assert_eq!(machine.parameters().len(), 4);
    for (index, parameter) in machine.parameters().enumerate() {
        assert_eq!(machine.id::<ParameterId>(parameter), Ok(parameter));
        assert_eq!(usize::from(parameter), index);
    }
}
