//! The readable dump of an instance.

use core::fmt::{self, Debug, Display, Formatter};

use super::{Control, Id, LayerView, Machine, ParameterId, PlayingClip, View};

/// Shows a name, or `#index` if there is none.
fn label(machine: &Machine, id: impl Id, index: u16) -> impl Display {
    fmt::from_fn(move |f| match machine.name(id) {
        Some(name) if !name.is_empty() => write!(f, "{}", name.escape_debug()),
        _ => write!(f, "#{index}"),
    })
}

/// One line for each layer, and one for the parameters.
///
/// ```text
/// Base: Walk (from Idle, 25% faded) | idle 0.550 s x 0.75 | walk 0.050 s x 0.25
/// speed = 2.0, grounded = true, jump = clear
/// ```
impl Debug for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, layer) in self.layers().enumerate() {
            write!(f, "{}{layer:?}", if index == 0 { "" } else { "\n" })?;
        }
        for parameter in self.machine.parameters() {
            let (tables, index) = (&self.machine.tables, parameter.index());
            let name = label(self.machine, parameter, index);
            write!(f, "{}{name} = ", if index == 0 { "\n" } else { ", " })?;
            let value = self.values.load(tables, tables.parameters.at(index));
            match parameter {
                ParameterId::Float(_) => write!(f, "{:?}", f32::from_bits(value)),
                ParameterId::Int(_) => write!(f, "{}", value.cast_signed()),
                ParameterId::Bool(_) => write!(f, "{}", value != 0),
                ParameterId::Trigger(_) => {
                    f.write_str(if value != 0 { "pending" } else { "clear" })
                }
            }?;
        }
        Ok(())
    }
}

impl Debug for LayerView<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (machine, layer, state) = (self.mix.machine, self.id(), self.state());
        write!(f, "{}: {}", label(machine, layer, layer.0), label(machine, state, state.0))?;
        if let (Some(from), Some(progress)) = (self.previous_state(), self.fade_progress()) {
            write!(f, " (from {}, {:.0}% faded)", label(machine, from, from.0), progress * 100.0)?;
        }
        if self.is_finished() {
            f.write_str(" (finished)")?;
        }
        self.clips().try_for_each(|playing| {
            let clip = label(machine, playing.clip(), playing.clip().0);
            write!(f, " | {clip} {:.3} s x {:.2}", playing.time(), playing.weight())
        })
    }
}

impl Debug for PlayingClip {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("PlayingClip")
            .field("state", &self.state())
            .field("clip", &self.clip())
            .field("time", &self.time())
            .field("weight", &self.weight())
            .finish_non_exhaustive()
    }
}

impl Debug for Control<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.view().fmt(f)
    }
}
