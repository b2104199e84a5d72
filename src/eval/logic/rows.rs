//! The rows that leave a layer's current state, and which of them wins.

use super::condition::{Guards, holds};
use crate::View;
use crate::eval::words::values::Values;
use crate::table::machine::{Row, RowFlags, State, Tables};
use crate::table::record::Run;

/// Whether a state's gates rule out all of its rows.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn is_quiet(tables: &Tables, state: &State, values: Values<&[u32]>) -> bool {
    values.is_shut(state.gate)
        && (state.further_gates.len == 0 || are_shut(tables, state.further_gates, values))
}

#[inline(never)]
fn are_shut(tables: &Tables, gates: Run, values: Values<&[u32]>) -> bool {
    gates.range().all(|at| tables.gates.get(at).is_some_and(|gate| values.is_shut(gate)))
}

/// Whether a row from `"*"` or from a group leaves that state.
#[inline]
pub(super) fn leaves(tables: &Tables, row: &Row, state: u16) -> bool {
    let skipped = row.flags.contains(RowFlags::SKIPS_DESTINATION) && row.to == state;
    !skipped && tables.spans.slice(row.from).iter().any(|span| span.contains(state))
}

/// The index of the best enabled row of at least that priority, on that edge or on none.
pub(super) fn enabled_row(
    view: &View,
    layer: usize,
    edge: u16,
    least_priority: u16,
    guards: &mut Guards,
) -> Option<usize> {
    let (tables, current) = (&view.machine.tables, view.layer_state(layer).state());
    let state = tables.states.get(current)?;
    if is_quiet(tables, &state, view.values) {
        return None;
    }
    let (mut own, mut wide) = (state.rows.range(), tables.layers.get(layer)?.wide_rows.range());
    loop {
        let rank = |row: usize| tables.rows.at(row).rank;
        let own_first = wide.is_empty() || !own.is_empty() && rank(own.start) < rank(wide.start);
        let index = if own_first { own.next()? } else { wide.next()? };
        let row = tables.rows.get(index)?;
        if u16::from(row.priority) < least_priority {
            return None;
        }
        let applies = own_first || leaves(tables, &row, current);
        if applies && row.edge == edge && holds(view, layer, row.condition, guards) {
            return Some(index);
        }
    }
}
