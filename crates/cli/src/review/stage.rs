//! What every part of a review shares.

use std::collections::HashMap;

use bitanim::compile::{self, Place};
use bitanim::definition::{Code, Definition};
use bitanim::pose::ClipSet;
use bitanim_assets::{DefinitionFile, Diagnostic, Project};

use super::graph::Graph;
use super::motion::Motions;
use super::probe::{Workshop, essence};
use super::route::Choosers;
use crate::console::length;
use crate::measure::{Excess, Ruler};

pub struct Stage<'a> {
    file: &'a DefinitionFile,
    pub definition: &'a Definition,
    pub clips: ClipSet<'a>,
    pub graphs: Vec<Graph<'a>>,
    /// For each layer.
    pub choosers: Vec<Choosers>,
    /// For each layer and state, the first state of that layer that shows the same.
    pub twins: Vec<Vec<usize>>,
    pub motions: Motions<'a>,
    pub workshop: Workshop<'a>,
    pub ruler: Ruler<'a>,
}

impl<'a> Stage<'a> {
    pub fn new(project: &'a Project, clips: ClipSet<'a>) -> Self {
        let (file, definition) = (project.file(), project.definition());
        let graphs = Graph::all(definition);
        let passes_through = definition.edition.is_some_and(|edition| edition >= 2);
        let choosers =
            |graph| if passes_through { Choosers::new(graph) } else { Choosers::default() };
        Self {
            file,
            definition,
            clips,
            choosers: graphs.iter().map(choosers).collect(),
            twins: graphs.iter().map(twins).collect(),
            graphs,
            motions: Motions::new(definition, &clips),
            workshop: Workshop::new(definition, &clips),
            ruler: Ruler::new(&clips),
        }
    }

    /// The states that show, and on which that code is not allowed.
    pub fn states(&self, code: Code) -> impl Iterator<Item = (&Graph<'a>, usize)> {
        let graphs = self.graphs.iter().filter(move |_| !self.definition.allow.contains(&code));
        let states =
            graphs.flat_map(|graph| (0..graph.states.len()).map(move |state| (graph, state)));
        states.filter(move |&(graph, state)| self.heeds(graph, state, code))
    }

    /// Whether a state is one of those.
    pub fn heeds(&self, graph: &Graph, state: usize, code: Code) -> bool {
        !self.choosers[graph.index].has(state) && !graph.states[state].allow.contains(&code)
    }

    pub fn say(&self, code: Code, place: Place, message: String) -> Diagnostic {
        self.file.locate(&compile::Diagnostic::new(code, place, message))
    }

    /// `clip "walk"`, or `clip 3` for one with no name.
    pub fn clip_name(&self, clip: usize) -> String {
        named("clip", self.clips.clip_name(clip), clip)
    }

    pub fn joint_name(&self, joint: usize) -> String {
        named("joint", self.clips.joint_name(joint), joint)
    }

    /// `turns joint "Hips" by 64° in one tick, against at most 12°`.
    pub fn describe(&self, excess: &Excess) -> String {
        let joint = self.joint_name(excess.joint);
        let amount = |it: f32| if excess.is_move { length(it) } else { format!("{it:.0}°") };
        let verb = if excess.is_move { "moves" } else { "turns" };
        let (amount, usual) = (amount(excess.amount), amount(excess.usual));
        format!("{verb} {joint} by {amount} in one tick, against at most {usual}")
    }
}

fn named(kind: &str, name: Option<&str>, index: usize) -> String {
    match name {
        Some("") | None => format!("{kind} {index}"),
        Some(name) => format!("{kind} {name:?}"),
    }
}

fn twins(graph: &Graph) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let key = |state| format!("{:?}", essence(state, String::new()));
    graph
        .states
        .iter()
        .enumerate()
        .map(|(index, it)| *firsts.entry(key(it)).or_insert(index))
        .collect()
}
