//! The order of the work.

use alloc::vec::Vec;

use super::joints::Joints;
use super::resolver::Resolver;
use super::scope::Scope;
use super::sizes;
use super::written::{WrittenLayer, placed};
use crate::compile::model::{Layer, Model};
use crate::compile::outline::Outline;
use crate::compile::{Diagnostic, Place};
use crate::definition::{Code, Definition, LayerBlend, LayerSpace};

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
    fn machine(
        &mut self,
        definition: &'a Definition,
        layers: &[WrittenLayer<'a>],
        outline: Option<&Outline<'a>>,
    ) {
        self.top_level(definition);
        let joints = Joints::new(outline);
        if let Some(root) = &definition.root_motion {
            let place = Place::default().field("root_motion").field("joint");
            self.model.root_joint = joints.find(&root.joint, &place, &mut self.report);
            self.model.root_axes = root.axes.as_deref();
        }
        self.declare_parameters(&definition.parameters);
        self.clip_table(definition, outline);
        self.named_blends(&definition.blends);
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
        if let Some(name) = &definition.ground_speed {
            self.check_ground_speed(name);
        }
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
            space: LayerSpace::Local,
            mask: None,
        };
        if let Some(overlay) = written.overlay {
            layer.weight = self.report.fraction(overlay.weight, place, "weight");
            let name = overlay.weight_param.as_ref();
            layer.weight_parameter = name.map(|name| self.float(name, place, "weight_param"));
            (layer.blend, layer.space) = (overlay.blend, overlay.space);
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

    fn top_level(&mut self, definition: &'a Definition) {
        let (top, latest) = (Place::default(), Definition::LATEST_EDITION);
        match definition.edition.unwrap_or(1) {
            0 => self.report.bad_value(
                &top.field("edition"),
                format_args!("there is no edition 0: write {latest}"),
            ),
            edition if edition > latest => {
                let message = format_args!(
                    "edition {edition} needs a newer bitanim: this one knows up to {latest}"
                );
                self.report.bad_value(&top.field("edition"), message);
            }
            edition => self.model.edition = edition as u8,
        }
        if let Some(tolerance) = definition.tolerance {
            self.report.positive(tolerance, &top, "tolerance");
        }
    }

    /// It names a float that the machine has, and makes none.
    fn check_ground_speed(&mut self, name: &'a str) {
        let top = Place::default();
        if self.parameters.find(name, &top.field("ground_speed"), &mut self.report).is_some() {
            self.float(name, &top, "ground_speed");
        }
    }
}
