//! A flicker in a designer's words, with values to try.

use alloc::format;
use alloc::string::{String, ToString};

use super::findings::listed;
use super::graph::{Graph, Row};
use super::logic::{Span, Variable, from_ordinal, ordinal};
use crate::compile::model::{Model, ParameterKind};

/// `with speed = 0.3 and grounded = true`.
pub(super) fn inputs(model: &Model<'_>, ranges: &[(Variable, Span)]) -> String {
    let flag = |span: Span| (span.low > 0).to_string();
    let settings = listed(ranges.iter().filter_map(|&(variable, span)| {
        let (name, relation, value) = match variable {
            Variable::Parameter(index) => {
                let value = match model.parameters[index].kind {
                    ParameterKind::Float(_) => format!("{:?}", round_float(span)),
                    ParameterKind::Int(_) => 0.clamp(span.low, span.high).to_string(),
                    ParameterKind::Bool(_) | ParameterKind::Trigger(_) => flag(span),
                };
                (model.parameters[index].name, "=", value)
            }
            Variable::Guard(index) => (model.guards[index], "=", flag(span)),
            Variable::State(layer) => {
                (model.layers[layer].name, "in", state_name(model, span.low as usize))
            }
            Variable::InGroup(_) | Variable::Clock(..) => return None,
        };
        Some(format!("{} {relation} {value}", name.escape_debug()))
    }));
    if settings.is_empty() { "whatever the inputs".into() } else { format!("with {settings}") }
}

/// `Idle and Walk swap every tick`.
pub(super) fn lap(graph: &Graph<'_>, lap: &[&Row<'_>]) -> String {
    let verb = match lap.len() {
        1 => "restarts",
        2 => "swap",
        _ => "follow one another",
    };
    format!("{} {verb} {}", states(graph, lap), pace(graph))
}

pub(super) fn pace(graph: &Graph<'_>) -> &'static str {
    if graph.has_instants { "over and over, within every tick" } else { "every tick" }
}

/// `Idle and Walk`, from the state that the lap leaves first.
pub(super) fn states(graph: &Graph<'_>, lap: &[&Row<'_>]) -> String {
    let (rest, last) = lap.split_at(lap.len() - 1);
    listed(last.iter().chain(rest).map(|row| state_name(graph.model, row.transition.to)))
}

fn state_name(model: &Model<'_>, state: usize) -> String {
    model.states[state].name.escape_debug().to_string()
}

/// A float with few digits, well inside the range.
fn round_float(span: Span) -> f32 {
    let (low, high) = (from_ordinal(span.low), from_ordinal(span.high));
    let target = match (low == f32::MIN, high == f32::MAX) {
        _ if span.contains(0) => 0.0,
        (true, _) => high - high.abs().max(1.0),
        (_, true) => low + low.abs().max(1.0),
        _ => low / 2.0 + high / 2.0,
    };
    let mut rounded = (0..9).filter_map(|digits| format!("{target:.digits$e}").parse().ok());
    rounded.find(|&value| span.contains(ordinal(value))).unwrap_or(low)
}
