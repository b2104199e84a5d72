//! How triggers end.

use crate::Control;
use crate::eval::words::layer::is_over;
use crate::eval::words::values::Pending;

/// How far the tick has come.
#[derive(Clone, Copy)]
pub(crate) enum After {
    Round,
    /// That many seconds have passed, and the tick goes on.
    Seconds(f32),
    /// That many have passed, and the tick is over.
    Tick(f32),
}

/// Clears the triggers that were used or have run out, and arms those fired for the next tick.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn sweep(control: &mut Control, after: After) {
    if control.values.pending().contains(Pending::TRIGGERS) {
        sweep_each(control.reborrow(), after);
    }
}

/// Ends the triggers that last for one instant, and says whether there were any. A transition that
/// waits for one to go is then taken at once, and not whenever the next tick comes.
#[inline]
pub(crate) fn end_brief(control: &mut Control) -> bool {
    let mut triggers = control.machine.tables.triggers.iter();
    let any = control.values.pending().contains(Pending::TRIGGERS)
        && triggers.any(|it| it.lifetime == 0.0 && control.values.bit(it.pending));
    if any {
        sweep_each(control.reborrow(), After::Seconds(0.0));
    }
    any
}

#[inline(never)]
fn sweep_each(mut control: Control, after: After) {
    let mut any_work = false;
    for trigger in control.machine.tables.triggers.iter() {
        if control.values.bit(trigger.pending) {
            let mut is_done = control.values.bit(trigger.used);
            if let After::Seconds(dt) | After::Tick(dt) = after {
                let age = control.values.float(trigger.age) + dt;
                control.values.set_float(trigger.age, age);
                is_done |= trigger.lifetime.is_finite() && is_over(age, trigger.lifetime);
            }
            if is_done {
                control.disarm(trigger);
            }
        }
        if matches!(after, After::Tick(_)) && control.values.bit(trigger.deferred) {
            control.arm(trigger, 0.0);
            control.values.set_bit(trigger.deferred, false);
        }
        control.values.set_bit(trigger.used, false);
        any_work |= control.values.bit(trigger.deferred)
            || control.values.bit(trigger.pending) && trigger.lifetime.is_finite();
    }
    control.values.set_pending(Pending::TRIGGERS, any_work);
}
