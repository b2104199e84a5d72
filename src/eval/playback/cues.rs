//! Clip events: which ones a stride passes, and how strongly.
//!
//! In a blend, the k-th events of one name in each clip are *twins*. They fire once a cycle between
//! them, when the heaviest is passed.

use super::laps::{Course, Lap};
use super::marks::{Marks, TreeCue, each_cue};
use super::part::Part;
use super::playing::Playing;
use crate::eval::words::layer::Entry;
use crate::table::record::Run;

/// An event that was passed.
pub(super) struct Passed {
    pub clip: u16,
    /// Its place in the machine's cues.
    pub cue: usize,
    pub count: u32,
    /// The weight, within the entry, of the clips that have it.
    pub share: f32,
    pub when: When,
}

pub(super) enum When {
    /// That far into the clock's stride.
    After(i64),
    /// That part of the way through the time that was played.
    Fraction(f32),
}

/// Fires one entry's events.
pub(crate) struct Cues<'c> {
    pub playing: &'c Playing<'c>,
    pub(super) course: Course,
    pub(super) fire: &'c mut dyn FnMut(Passed),
}

/// What an event's twins that have weight come to.
struct Twins {
    heaviest: Option<TreeCue>,
    share: f32,
}

impl Cues<'_> {
    pub fn of_clip(&mut self, clip: u16) {
        each_passed(
            self.playing,
            self.course,
            self.playing.machine.tables.clips.at(clip).cues,
            &mut |cue, count, distance| {
                (self.fire)(Passed { clip, cue, count, share: 1.0, when: When::After(distance) });
            },
        );
    }

    /// `own_time` is where the entry's own time ends up.
    pub fn of_blend(&mut self, root: u16, entry: Entry, marks: &mut Marks, own_time: i64) {
        let (playing, course) = (self.playing, self.course);
        let mut is_lost = entry.fresh || entry.backwards != course.stride.backwards;
        course.run(&mut |lap| {
            if core::mem::take(&mut is_lost) || lap.is_new {
                marks.start_at(
                    &playing.machine.tables,
                    root,
                    course.clock,
                    lap.from,
                    course.stride.backwards,
                );
            }
            self.blend_lap(root, lap, marks);
        });
        for part in playing.parts.iter().filter(|part| part.has_own_time) {
            self.on_own_time(root, part, own_time);
        }
    }

    fn blend_lap(&mut self, root: u16, lap: Lap, marks: &mut Marks) {
        self.deal_with(root, lap, marks, true);
        // A lap that stands for many ends partway through its last.
        if let Some(length) = lap.repeats.filter(|&length| lap.to > length) {
            let to = self.course.clock.wrap(lap.to - 1).1.min(length) + 1;
            marks.start_at(
                &self.playing.machine.tables,
                root,
                self.course.clock,
                0,
                self.course.stride.backwards,
            );
            self.deal_with(root, Lap { to, ..lap }, marks, false);
        }
    }

    /// Takes the unmarked events up to the lap's end, in the order played.
    fn deal_with(&mut self, root: u16, lap: Lap, marks: &mut Marks, fires: bool) {
        let (tables, Course { clock, stride, .. }) = (&self.playing.machine.tables, self.course);
        let order = |it: &TreeCue| {
            let at = clock.along(clock.time_at(it.cue.phase), stride.backwards);
            (at, if stride.backwards { !it.mark } else { it.mark })
        };
        let is_marked =
            |marks: &Marks, it: &TreeCue| marks.get(it.mark).unwrap_or(order(it).0 < lap.from);
        let mut last = (i64::MIN, 0);
        loop {
            let (mut next, mut soonest) = (None, (lap.to, 0));
            each_cue(tables, root, |it| {
                if !it.has_own_time
                    && !is_marked(marks, &it)
                    && last < order(&it)
                    && order(&it) < soonest
                {
                    (next, soonest) = (Some(it), order(&it));
                }
            });
            let Some(passed) = next else { return };
            last = soonest;

            let Twins { heaviest, share } = self.twins(root, &passed);
            match heaviest {
                Some(heaviest) if heaviest.mark == passed.mark => {
                    self.each_twin(root, &passed, &mut |twin| marks.set(twin.mark));
                    if fires {
                        let (clip, count) =
                            (tables.points.at(passed.point).clip, lap.count(last.0));
                        let when = When::After(lap.origin.wrapping_add(last.0));
                        (self.fire)(Passed { clip, cue: passed.index, count, share, when });
                    }
                }
                // It waits for the heaviest, and fires at once if it outweighs that first.
                Some(heaviest) if !heaviest.has_own_time && !is_marked(marks, &heaviest) => {}
                _ => marks.set(passed.mark),
            }
        }
    }

    /// A clip that does not share the phase fires what it passes, unless a twin is heavier.
    fn on_own_time(&mut self, root: u16, part: &Part, until: i64) {
        let point = part.point as usize;
        let (playing, tables) = (self.playing, &self.playing.machine.tables);
        let since = playing.position.own_time;
        let step = part.scaled(until).wrapping_sub(part.scaled(since));
        let stride = part.clock().stride(playing.place(part, playing.position).1, step);
        let slack = if self.course.slack == 0 { 0 } else { part.clock().slack() };
        let course =
            Course { clock: part.clock(), stride, fresh: since == 0, slack, ..self.course };
        each_passed(
            playing,
            course,
            tables.points.at(point).cues,
            &mut |index, count, distance| {
                let passed = TreeCue {
                    mark: 0,
                    point,
                    index,
                    cue: tables.cues.at(index),
                    has_own_time: true,
                };
                let Twins { heaviest, share } = self.twins(root, &passed);
                if heaviest.is_some_and(|heaviest| heaviest.point == point) {
                    let when =
                        When::Fraction(distance as f32 / step.saturating_abs().max(1) as f32);
                    (self.fire)(Passed { clip: part.clip, cue: index, count, share, when });
                }
            },
        );
    }

    fn twins(&self, root: u16, of: &TreeCue) -> Twins {
        let (mut twins, mut most) = (Twins { heaviest: None, share: 0.0 }, (0.0, 0));
        self.each_twin(root, of, &mut |twin| {
            let mut parts = self.playing.parts.iter().enumerate();
            if let Some((place, it)) = parts.find(|(_, it)| it.point as usize == twin.point) {
                twins.share += it.weight;
                if (it.weight, !place) > most {
                    (twins.heaviest, most) = (Some(twin), (it.weight, !place));
                }
            }
        });
        Twins { share: twins.share.min(1.0), ..twins }
    }

    /// Itself included.
    fn each_twin(&self, root: u16, of: &TreeCue, visit: &mut dyn FnMut(TreeCue)) {
        let tables = &self.playing.machine.tables;
        let earlier = tables.points.at(of.point).cues.range().start..of.index;
        let rank = earlier.filter(|&index| tables.cues.at(index).event == of.cue.event).count();
        let (mut point, mut seen) = (usize::MAX, 0);
        each_cue(tables, root, |it| {
            if it.cue.event == of.cue.event {
                seen = if it.point == point { seen + 1 } else { 0 };
                point = it.point;
                if seen == rank {
                    visit(it);
                }
            }
        });
    }
}

/// Visits the events of one clip that a stride passes: each one's index, count and first distance.
fn each_passed(
    playing: &Playing,
    course: Course,
    cues: Run,
    visit: &mut dyn FnMut(usize, u32, i64),
) {
    let (table, backwards) = (playing.machine.tables.cues, course.stride.backwards);
    course.run(&mut |lap| {
        let range = cues.range();
        for index in range.clone() {
            let index = if backwards { range.end - 1 - (index - range.start) } else { index };
            let at = course.clock.along(course.clock.time_at(table.at(index).phase), backwards);
            if (lap.from..lap.to).contains(&at) {
                visit(index, lap.count(at), lap.origin.wrapping_add(at));
            }
        }
    });
}
