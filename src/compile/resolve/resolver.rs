//! The order of the work, and the tables that its steps share.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::groups::Scope;
use super::joints::Joints;
use super::names::Names;
use super::report::Report;
use super::written::placed;
use super::{WrittenLayer, sizes};
use crate::compile::model::{Layer, Model};
use crate::compile::outline::Outline;
use crate::compile::{Diagnostic, Place};
use crate::definition::{Code, Definition, LayerBlend};
use crate::limits;

/// After an error, work goes on with stand-in values, which never reach a caller.
pub(super) struct Resolver<'a> {
    pub model: Model<'a>,
    pub report: Report,
    pub layers: Names<'a>,
    /// One for each layer.
    pub scopes: Vec<Scope<'a>>,
    pub parameters: Names<'a>,
    pub guards: Names<'a>,
    /// Where each guard is first used.
    pub guarded_at: Vec<Place>,
    pub clips: Names<'a>,
    /// There is no clip table, so `clip_index` makes one.
    pub clips_by_index: bool,
    pub events: Names<'a>,
    pub edges: Names<'a>,
    pub markers: Names<'a>,
    /// The parameter, operator and constant of each distinct comparison.
    pub comparisons: BTreeSet<(usize, char, u32)>,
    /// What has been counted against [`limits::GROUP_MEMBERS`].
    pub group_members: usize,
}

/// The model of a definition, or all of its errors.
pub(crate) fn resolve<'a>(
    definition: &'a Definition,
    outline: Option<&Outline<'a>>,
) -> Result<Model<'a>, Vec<Diagnostic>> {
    let layers = WrittenLayer::all(definition);
    let mut resolver = Resolver::new();
    sizes::check(definition, &layers, &mut resolver.report);
    if !resolver.report.refused {
        resolver.machine(definition, &layers, outline);
    }
    let Resolver { model, report, guards, events, edges, .. } = resolver;
    if !report.errors.is_empty() {
        return Err(report.errors);
    }
    Ok(Model { guards: guards.list, events: events.list, edges: edges.list, ..model })
}

impl<'a> Resolver<'a> {
    fn new() -> Self {
        Self {
            model: Model::default(),
            report: Report::default(),
            layers: Names::new("layer"),
            scopes: Vec::new(),
            parameters: Names::new("parameter"),
            guards: Names::new("guard"),
            guarded_at: Vec::new(),
            clips: Names::new("clip"),
            clips_by_index: false,
            events: Names::new("event"),
            edges: Names::new("edge"),
            markers: Names::new("marker"),
            comparisons: BTreeSet::new(),
            group_members: 0,
        }
    }

    fn machine(
        &mut self,
        definition: &'a Definition,
        layers: &[WrittenLayer<'a>],
        outline: Option<&Outline<'a>>,
    ) {
        let joints = Joints::new(outline);
        if let Some(root) = &definition.root_motion {
            let place = Place::default().field("root_motion").field("joint");
            self.model.root_joint = joints.find(&root.joint, &place, &mut self.report);
        }
        self.declare_parameters(&definition.parameters);
        self.clip_table(&definition.clips, outline);
        // A condition may name a state of a later layer, so all names come first.
        for layer in layers {
            self.declare_layer(layer);
        }
        for (index, layer) in layers.iter().enumerate() {
            self.resolve_groups(index, layer);
        }
        self.share_edges(layers);
        for (index, layer) in layers.iter().enumerate() {
            let layer = self.layer(index, layer, &joints);
            self.model.layers.push(layer);
        }
        self.check_guard_names();
    }

    fn declare_layer(&mut self, layer: &WrittenLayer<'a>) {
        let place = layer.place.field("name");
        if layer.overlay.is_some() && layer.name == Definition::BASE_LAYER {
            let message = "\"Base\" is the name of the first layer: give this one another";
            self.report.error(Code::DuplicateName, &place, message);
            self.layers.push(layer.name);
        } else {
            self.layers.declare(layer.name, &place, &mut self.report);
        }
        if layer.states.is_empty() {
            let message = format_args!("layer {:?} needs at least one state", layer.name);
            self.report.bad_value(&layer.place.field("states"), message);
        }
        let first = self.scopes.last().map_or(0, |scope| scope.states.end);
        self.scopes.push(Scope::new(layer, first, &mut self.report));
    }

    fn layer(
        &mut self,
        index: usize,
        written: &WrittenLayer<'a>,
        joints: &Joints<'_>,
    ) -> Layer<'a> {
        let place = &written.place;
        let mut layer = Layer {
            name: written.name,
            states: self.scopes[index].states.clone(),
            initial: self.entry(index, written.initial_state, &place.field("initial_state")),
            transitions: Vec::new(),
            weight: 1.0,
            weight_parameter: None,
            blend: LayerBlend::Override,
            mask: None,
        };
        if let Some(overlay) = written.overlay {
            layer.weight = self.report.fraction(overlay.weight, place, "weight");
            let name = overlay.weight_param.as_ref();
            layer.weight_parameter = name.map(|name| self.float(name, place, "weight_param"));
            layer.blend = overlay.blend;
            if let Some(mask) = &overlay.mask {
                layer.mask = joints.mask(mask, place.field("mask"), &mut self.report);
            }
        }
        for (state, place) in placed(written.states, place.field("states")) {
            let state = self.state(state, &place);
            self.model.states.push(state);
        }
        for (transition, place) in placed(written.transitions, place.field("transitions")) {
            if self.report.refused {
                break;
            }
            layer.transitions.push(self.transition(index, transition, &place));
        }
        layer
    }

    pub fn event(&mut self, name: &'a str, place: &Place) -> usize {
        let index = self.events.intern(name, place, &mut self.report);
        self.report.within(index + 1, limits::NAMES, "event names", place);
        index
    }
}
