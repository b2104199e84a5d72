//! `unused-parameter` and `similar-name`.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;
use core::mem::discriminant;

use super::findings::Findings;
use super::written::Mixer;
use crate::compile::model::{Model, Parameter, Test};
use crate::compile::resolve::WrittenLayer;
use crate::compile::suggest::{Likeness, Words};
use crate::definition::{Code, Definition};

/// Pairs of names that `similar-name` compares.
const PAIRS: usize = 250_000;

pub(super) fn unused(definition: &Definition, model: &Model<'_>, findings: &mut Findings<'_>) {
    let read = names_read(definition, model);
    let declared = &model.parameters[..definition.parameters.len()];
    for Parameter { name, place, .. } in declared.iter().filter(|it| !read.contains(it.name)) {
        let message = format!("{name:?} is declared, but nothing reads it");
        findings.warn(Code::UnusedParameter, place.clone(), message);
    }
}

pub(super) fn similar(definition: &Definition, model: &Model<'_>, findings: &mut Findings<'_>) {
    let read = names_read(definition, model);
    let (declared, undeclared) = model.parameters.split_at(definition.parameters.len());
    let declared: Vec<_> = declared.iter().map(|it| (it, Words::of(it.name))).collect();
    for (done, used) in undeclared.iter().enumerate() {
        if done * declared.len() > PAIRS {
            let message = "the search for `similar-name` ran out of budget, and may miss some";
            return findings.incomplete(Code::SimilarName, used.place.clone(), message.into());
        }
        let words = Words::of(used.name);
        let suspects = declared.iter().filter_map(|(meant, its_words)| {
            let likeness = words.likeness(its_words)?;
            let same_type = discriminant(&meant.kind) == discriminant(&used.kind);
            let is_slip = match likeness {
                Likeness::SameLetters => true,
                Likeness::Slip => same_type,
                // `walk` and `talk` are two words, unless nothing reads the one that is declared.
                Likeness::OtherInitial => same_type && !read.contains(meant.name),
            };
            is_slip.then_some((likeness, meant.name))
        });
        if let Some((_, meant)) = suspects.min_by_key(|&(likeness, _)| likeness) {
            let message = format!(
                "{:?} is not declared; did you mean {meant:?}? If they are two parameters, declare \
                 both",
                used.name
            );
            findings.advise(Code::SimilarName, used.place.clone(), message);
        }
    }
}

fn names_read<'d>(definition: &'d Definition, model: &Model<'d>) -> BTreeSet<&'d str> {
    let mut read: BTreeSet<_> = Mixer::all(definition).iter().flat_map(Mixer::parameters).collect();
    let states = WrittenLayer::all(definition).into_iter().flat_map(|layer| layer.states);
    let of_states = states.flat_map(|it| [&it.speed_param, &it.phase_param, &it.offset_param]);
    let of_layers = definition.layers.iter().map(|layer| &layer.weight_param);
    let fields = of_states.chain(of_layers).chain([&definition.ground_speed]);
    read.extend(fields.filter_map(Option::as_deref));
    for transition in model.layers.iter().flat_map(|layer| &layer.transitions) {
        transition.condition.for_each_test(&mut |test| {
            read.extend(tested_parameter(test).map(|index| model.parameters[index].name));
        });
    }
    read
}

fn tested_parameter(test: Test) -> Option<usize> {
    match test {
        Test::Flag(parameter)
        | Test::FloatAbove(parameter, _)
        | Test::FloatBelow(parameter, _)
        | Test::IntEquals(parameter, _)
        | Test::IntAbove(parameter, _)
        | Test::IntBelow(parameter, _) => Some(parameter),
        _ => None,
    }
}
