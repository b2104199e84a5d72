//! Step 3 of a tick: requests first, then shared edges, then each layer's own rows.

use super::condition::Guards;
use super::switch::Switch;
use crate::View;
use crate::eval::words::values::Pending;
use crate::limits::LAYERS;
use crate::table::machine::{NONE, Row, RowFlags};

/// Some layers, one to a bit.
pub(crate) type Layers = u64;

pub(crate) fn each_of(mut layers: Layers) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let layer = (layers != 0).then(|| layers.trailing_zeros() as usize);
        layers &= layers.wrapping_sub(1);
        layer
    })
}

impl Switch<'_> {
    /// Moves each layer at most once, and says which ones moved.
    pub fn take_transitions(mut self) -> Layers {
        self.control.switching = true;
        let tables = &self.control.machine.tables;
        let all: Layers = !0 >> (LAYERS - tables.layers.len().clamp(1, LAYERS));
        let mut unmoved = all;

        if self.control.values.pending().contains(Pending::PLAY) {
            unmoved &= !self.take_requests(all);
        }
        for (edge, layers) in (0..NONE).zip(tables.edges.iter()) {
            if layers & !unmoved == 0 && self.take_edge(edge, layers) {
                unmoved &= !layers;
            }
        }
        for layer in each_of(unmoved) {
            let row = self.control.view().enabled_row(layer, NONE, &mut Guards::Ask(self.host));
            if let Some(row) = row {
                self.take(layer, &tables.rows.at(row));
                unmoved &= !(1 << layer);
            }
        }
        all & !unmoved
    }

    /// Takes each pending `play`, and says which layers had one.
    #[inline(never)]
    fn take_requests(&mut self, layers: Layers) -> Layers {
        // Set aside first, because the hooks of one may call `play` for the next tick.
        let mut requests = heapless::Vec::<(u8, u16, f32), LAYERS>::new();
        for layer in each_of(layers) {
            if let Some((state, seconds)) = self.control.view().layer_state(layer).request() {
                requests.push((layer as u8, state, seconds)).ok();
                self.control.edit_layer(layer, |mut layer| layer.set_request(None));
            }
        }
        self.control.values.set_pending(Pending::PLAY, false);

        let mut moved = 0;
        for &(layer, to, seconds) in &requests {
            self.take(layer.into(), &Row { to, seconds, entry_flag: NONE, ..Row::default() });
            moved |= 1 << layer;
        }
        moved
    }

    /// Takes a shared edge in all of its layers, or in none.
    #[inline(never)]
    fn take_edge(&mut self, edge: u16, layers: Layers) -> bool {
        let view = self.control.view();
        // No guard is asked while another layer is sure to refuse.
        let is_possible = |layer| view.enabled_row(layer, edge, &mut Guards::Agree).is_some();
        if !each_of(layers).all(is_possible) {
            return false;
        }

        // All choose before any moves, so that one side's actions cannot undo the other's choice.
        let mut rows = heapless::Vec::<u32, LAYERS>::new();
        for layer in each_of(layers) {
            match view.enabled_row(layer, edge, &mut Guards::Ask(self.host)) {
                Some(row) => _ = rows.push(row as u32),
                None => return false,
            }
        }
        for (layer, &row) in each_of(layers).zip(&rows) {
            self.take(layer, &self.control.machine.tables.rows.at(row as usize));
        }
        true
    }
}

impl View<'_> {
    /// Whether the current state's gates rule out all of its rows.
    #[inline(always)]
    pub(crate) fn is_quiet(&self, layer: usize) -> bool {
        let tables = &self.machine.tables;
        let state = tables.states.at(self.layer_state(layer).state());
        let is_shut = |gate| self.values.is_shut(gate);
        is_shut(state.gate)
            && state.further_gates.range().all(|at| tables.gates.get(at).is_some_and(is_shut))
    }

    /// The index of the best enabled row on that edge, or on none.
    fn enabled_row(&self, layer: usize, edge: u16, guards: &mut Guards) -> Option<usize> {
        if self.is_quiet(layer) {
            return None;
        }
        let (tables, layer_state) = (&self.machine.tables, self.layer_state(layer));
        let (state, least_priority) = (layer_state.state(), layer_state.fade().least_priority);
        let mut own = tables.states.at(state).rows.range();
        let mut wide = tables.layers.at(layer).wide_rows.range();
        loop {
            let rank = |row: usize| tables.rows.at(row).rank;
            let own_first =
                wide.is_empty() || !own.is_empty() && rank(own.start) < rank(wide.start);
            let index = if own_first { own.next()? } else { wide.next()? };
            let row = tables.rows.get(index)?;
            if u16::from(row.priority) < least_priority {
                return None;
            }
            let applies = own_first || {
                let skipped = row.flags.contains(RowFlags::SKIPS_DESTINATION) && row.to == state;
                !skipped && tables.spans.slice(row.from).iter().any(|span| span.contains(state))
            };
            if applies && row.edge == edge && self.holds(layer, row.condition, guards) {
                return Some(index);
            }
        }
    }
}
