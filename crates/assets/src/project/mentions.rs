//! Every place where a definition names a clip that it plays.

use bitanim::compile::Place;
use bitanim::definition::{Blend1d, Blend2d, Code, Definition, Layer, Select, State};

pub(super) struct Mention<'a> {
    pub name: &'a mut String,
    pub place: Place,
    /// The warnings that its state silences.
    pub allow: &'a [Code],
}

/// The states of every layer.
pub(super) fn states(definition: &mut Definition) -> Vec<(&mut State, Place)> {
    of_layers(&mut definition.states, &mut definition.layers)
}

fn of_layers<'a>(first: &'a mut [State], layers: &'a mut [Layer]) -> Vec<(&'a mut State, Place)> {
    let top = Place::default();
    let further = layers.iter_mut().enumerate();
    let further = further.map(|(at, layer)| (&mut layer.states[..], top.field("layers").index(at)));
    let lists = [(first, top.clone())].into_iter().chain(further);
    lists.flat_map(|(states, layer)| placed(states, layer.field("states"))).collect()
}

/// In the order of `clips`, then the states, then `blends`. A name may be a blend's.
pub(super) fn mentions(definition: &mut Definition) -> Vec<Mention<'_>> {
    let (top, mut found) = (Place::default(), Vec::new());
    let Definition { clips, states, layers, blends, .. } = definition;
    for (clip, place) in placed(clips, top.field("clips")) {
        found.push(Mention { name: &mut clip.name, place: place.field("name"), allow: &[] });
    }
    for (state, place) in of_layers(states, layers) {
        let State { clip, reference, blend_1d, blend_2d, select, allow, .. } = state;
        let single = [(clip, "clip"), (reference, "reference")].into_iter();
        let single = single.filter_map(|(name, field)| Some((name.as_mut()?, place.field(field))));
        let names = single.chain(in_blend(blend_1d, blend_2d, select, &place));
        let allow = &allow[..];
        found.extend(names.map(|(name, place)| Mention { name, place, allow }));
    }
    for (blend, place) in placed(blends, top.field("blends")) {
        let names = in_blend(&mut blend.blend_1d, &mut blend.blend_2d, &mut blend.select, &place);
        found.extend(names.into_iter().map(|(name, place)| Mention { name, place, allow: &[] }));
    }
    found
}

fn in_blend<'a>(
    line: &'a mut Option<Blend1d>,
    plane: &'a mut Option<Blend2d>,
    select: &'a mut Option<Select>,
    place: &Place,
) -> Vec<(&'a mut String, Place)> {
    let points = |blend| place.field(blend).field("points");
    let line = line.iter_mut().flat_map(|it| placed(&mut it.points, points("blend_1d")));
    let plane = plane.iter_mut().flat_map(|it| placed(&mut it.points, points("blend_2d")));
    let options = place.field("select").field("options");
    (line.map(|(point, place)| (&mut point.clip, place.field("clip"))))
        .chain(plane.map(|(point, place)| (&mut point.clip, place.field("clip"))))
        .chain(select.iter_mut().flat_map(|it| placed(&mut it.options, options.clone())))
        .collect()
}

fn placed<T>(items: &mut [T], list: Place) -> impl Iterator<Item = (&mut T, Place)> {
    items.iter_mut().enumerate().map(move |(index, item)| (item, list.index(index)))
}
