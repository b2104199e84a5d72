//! One round of transitions: requests first, then shared edges, then each layer's own rows.

use super::condition::Guards;
use super::rows::enabled_row;
use super::switch::{Switch, Way};
use crate::eval::words::layer::{Layers, each_of};
use crate::eval::words::values::Pending;
use crate::limits::LAYERS;
use crate::table::machine::NONE;

/// Moves each layer at most once, and says whether any moved.
pub(crate) fn take_round(switch: &mut Switch, takes_requests: bool) -> bool {
    switch.control.switching = true;
    let tables = &switch.control.machine.tables;
    let all: Layers = !0 >> (LAYERS - tables.layers.len().clamp(1, LAYERS));
    let mut unmoved = all;

    if takes_requests && switch.control.values.pending().contains(Pending::PLAY) {
        unmoved &= !take_requests(switch, all);
    }
    for (edge, layers) in (0..NONE).zip(tables.edges.iter()) {
        if layers & !unmoved == 0 && (switch.control.machine.linked.take_edge)(switch, edge, layers)
        {
            unmoved &= !layers;
        }
    }
    for layer in each_of(unmoved) {
        if let Some(row) = choose(switch, layer, NONE, true) {
            switch.take(layer, &Way::by_row(tables, row));
            unmoved &= !(1 << layer);
        }
    }
    unmoved != all
}

#[inline]
fn choose(switch: &mut Switch, layer: usize, edge: u16, asks_guards: bool) -> Option<usize> {
    let least_priority = switch.least_priority(layer);
    let mut guards = if asks_guards { Guards::Ask(switch.host) } else { Guards::Agree };
    enabled_row(&switch.control.view(), layer, edge, least_priority, &mut guards)
}

/// Takes each pending `play`, and says which layers had one.
#[inline(never)]
fn take_requests(switch: &mut Switch, layers: Layers) -> Layers {
    // Set aside first, because the hooks of one may call `play` for the next tick.
    let mut requests = heapless::Vec::<(u8, u16, f32), LAYERS>::new();
    for layer in each_of(layers) {
        if let Some((state, seconds)) = switch.control.view().layer_state(layer).request() {
            requests.push((layer as u8, state, seconds)).ok();
            switch.control.edit_layer(layer, |mut layer| layer.set_request(None));
        }
    }
    switch.control.values.set_pending(Pending::PLAY, false);

    let mut moved = 0;
    for &(layer, to, seconds) in &requests {
        switch.take(layer.into(), &Way::direct(to, seconds));
        moved |= 1 << layer;
    }
    moved
}

/// Takes a shared edge in all of its layers, or in none.
pub(crate) fn take_edge(switch: &mut Switch, edge: u16, layers: Layers) -> bool {
    // No guard is asked while another layer is sure to refuse.
    if !each_of(layers).all(|layer| choose(switch, layer, edge, false).is_some()) {
        return false;
    }

    // All choose before any moves, so that one side's actions cannot undo the other's choice.
    let mut rows = heapless::Vec::<u32, LAYERS>::new();
    for layer in each_of(layers) {
        match choose(switch, layer, edge, true) {
            Some(row) => _ = rows.push(row as u32),
            None => return false,
        }
    }
    for (layer, &row) in each_of(layers).zip(&rows) {
        switch.take(layer, &Way::by_row(&switch.control.machine.tables, row as usize));
    }
    true
}
