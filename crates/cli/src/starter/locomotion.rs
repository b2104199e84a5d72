//! Standing, walking and running as one blend, and the same for crouching, swimming and flying.

use super::draft::{Draft, EASY, test, wrapped};
use super::pool::{Pool, Take};
use super::vocabulary::{DEATH, GAITS, IDLE, LAND, MAIN_ACTIONS, STANCES, VARIANT};
use crate::console::length;
use crate::measure::Steps;

/// A gait must be this many times as fast as the one before it.
const FASTER: f32 = 1.15;
/// A gait with less weight than this in its blend makes no sound.
const QUIET: f32 = 0.3;

/// The clips of one blend.
struct Stance {
    idle: Option<Take>,
    /// From the slowest up.
    gaits: Vec<Gait>,
    is_on_foot: bool,
}

struct Gait {
    take: Take,
    speed: f32,
    is_guess: bool,
}

/// Adds the home state, and the other stances. The pool must have a clip.
pub fn add(pool: &mut Pool, draft: &mut Draft) {
    let mut others: Vec<_> = (STANCES.iter())
        .map(|&(stem, words, is_on_foot)| (stem, Stance::other(pool, words, is_on_foot)))
        .filter(|(_, stance)| !stance.is_empty())
        .collect();
    let mut main = Stance::main(pool);
    if main.is_empty() && !others.is_empty() {
        main = others.remove(0).1;
    }
    if main.is_empty() {
        let rank = |take: &Take| Some(2 * u8::from(take.is_pose()) + u8::from(!take.loops()));
        let take = pool.take_best(rank).expect("there is a clip");
        let (stem, loops) = (take.stem(), take.closes());
        draft.home = draft.state(&stem, take, loops);
    } else {
        draft.home = main.write(if main.gaits.is_empty() { "idle" } else { "move" }, draft);
    }

    let home = draft.home.clone();
    if !others.is_empty() {
        draft.remark("Each way of getting about lasts while its flag is set.");
    }
    for (stem, stance) in others {
        let (flag, state) = (draft.parameter("Bool", stem, ""), stance.write(stem, draft));
        draft.transition([&home, &state], EASY, 0, &[&test("BoolTrue", &flag)]);
        draft.transition([&state, &home], EASY, 0, &[&test("BoolFalse", &flag)]);
    }
}

impl Stance {
    fn main(pool: &mut Pool) -> Self {
        let size = pool.size;
        let mut gaits: Vec<_> = (GAITS.iter())
            .filter_map(|&(words, guess)| Some(Gait::new(best(pool, words)?, guess * size, true)))
            .collect();
        // Names may be in any language, or be numbers, but a stride can be measured.
        if gaits.is_empty() {
            let strides =
                pool.take_all(GAITS.len(), |it| is_plain(it) && it.loops() && it.strides(size));
            gaits.extend(strides.into_iter().map(|take| Gait::new(take, 0.0, true)));
        }
        let stands = |it: &Take| is_plain(it) && it.loops() && it.measures.speed == Some(0.0);
        let idle = best(pool, "idle").or_else(|| best(pool, IDLE));
        let idle = idle.or_else(|| pool.take(|take| !gaits.is_empty() && stands(take)));
        Self::new(pool, idle, gaits, true)
    }

    fn other(pool: &mut Pool, words: &str, is_on_foot: bool) -> Self {
        let fits = |take: &Take| take.gist.has(words) && take.loops() && !take.gist.has(VARIANT);
        let stands = |take: &Take| is_on_foot && take.measures.speed == Some(0.0);
        let idle = pool.take(|take| fits(take) && (take.gist.has(IDLE) || stands(take)));
        let gait = pool.take(|take| fits(take) && !take.gist.has(IDLE) && !stands(take));
        let gaits = gait.map(|take| Gait::new(take, GAITS[0].1 * pool.size, is_on_foot));
        Self::new(pool, idle, Vec::from_iter(gaits), is_on_foot)
    }

    fn new(pool: &mut Pool, idle: Option<Take>, mut found: Vec<Gait>, is_on_foot: bool) -> Self {
        found.sort_by(|a, b| a.speed.total_cmp(&b.speed));
        let mut gaits = Vec::<Gait>::new();
        for gait in found {
            let is_apart = |it: &Gait| {
                gait.speed >= FASTER * it.speed && length(gait.speed) != length(it.speed)
            };
            if gaits.last().is_none_or(is_apart) {
                gaits.push(gait)
            } else {
                pool.put_back(gait.take)
            }
        }
        Self { idle, gaits, is_on_foot }
    }

    fn is_empty(&self) -> bool {
        self.idle.is_none() && self.gaits.is_empty()
    }

    /// Adds its state, and gives that state's name.
    fn write(&self, stem: &str, draft: &mut Draft) -> String {
        if let (Some(idle), []) = (&self.idle, &self.gaits[..]) {
            return draft.state(stem, idle.clone(), true);
        }
        if draft.speed.is_none() {
            let remark =
                "Over the ground, in the file's units a second. Blends follow it smoothly.";
            draft.speed = Some(draft.explained("Float", "speed", ", smoothing: 0.08", remark));
            draft.states.push(
                "// Each point is at the speed that its clip's feet were measured to move at."
                    .to_owned(),
            );
        }
        let (name, speed) = (draft.name(stem), draft.speed.clone().unwrap_or_default());
        let allow = if self.is_on_foot { "" } else { r#", allow: ["foot-slide"]"# };
        draft
            .states
            .push(format!("(name: {name:?}{allow}, blend_1d: (param: {speed:?}, points: ["));
        if let Some(idle) = &self.idle {
            draft.states.push(format!(
                "    ({}, at: 0, sync: false),{}",
                idle.reference,
                remarks(idle, false)
            ));
        }
        for Gait { take, speed, is_guess } in &self.gaits {
            draft.states.push(format!(
                "    ({}, at: {}),{}",
                take.reference,
                length(*speed),
                remarks(take, *is_guess)
            ));
            if self.is_on_foot {
                note_steps(take, draft);
            }
        }
        draft.states.push("])),".to_owned());
        draft
            .played
            .extend(self.idle.iter().chain(self.gaits.iter().map(|gait| &gait.take)).cloned());
        name
    }
}

impl Gait {
    fn new(take: Take, guess: f32, is_on_foot: bool) -> Self {
        let counts = |&speed: &f32| speed > 0.0 && (is_on_foot || take.measures.carrier.is_some());
        let measured = take.measures.speed.filter(counts);
        Self { take, speed: measured.unwrap_or(guess), is_guess: measured.is_none() }
    }
}

/// The clip that is most plainly one of those words. One that loops cleanly is better.
fn best(pool: &mut Pool, words: &str) -> Option<Take> {
    pool.take_best(|take| {
        let is_exact = take.gist.0.len() == 1;
        // A robot's "Standing" gets up from a chair.
        let may_loop = take.closes() || (is_exact && !take.gist.has("stand standing"));
        let fits = take.gist.has(words) && is_plain(take) && may_loop;
        fits.then_some(2 * u8::from(!is_exact) + u8::from(!take.closes()))
    })
}

fn is_plain(take: &Take) -> bool {
    let stances = STANCES.iter().map(|(_, words, _)| words);
    let mut others = stances.chain(&MAIN_ACTIONS).chain(&[VARIANT, DEATH, LAND]);
    let is_pose = take.is_pose() && !take.gist.has(IDLE);
    take.name().is_some() && !is_pose && !others.any(|words| take.gist.has(words))
}

fn remarks(take: &Take, is_guess: bool) -> String {
    let guess = is_guess.then_some("a guess, as no foot grips the ground");
    let seam = (!take.closes()).then_some("it does not loop cleanly");
    let remarks: Vec<_> = guess.into_iter().chain(seam).collect();
    if remarks.is_empty() { String::new() } else { format!(" // {}", remarks.join("; ")) }
}

fn note_steps(take: &Take, draft: &mut Draft) {
    let feet = &take.measures.feet;
    let Some(name) = take.name().filter(|_| feet.iter().any(|it| !it.landings.is_empty())) else {
        return;
    };
    let cues = |feet: &[Steps], prefix: &str, options: &str| {
        let landings =
            feet.iter().flat_map(|foot| foot.landings.iter().map(|&at| (at, &foot.name)));
        let mut landings: Vec<_> = landings.collect();
        landings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cue = |(at, foot): (f32, _)| {
            format!("(name: \"{prefix}{foot}\", at: {:.2}{options})", at.min(0.99))
        };
        landings.into_iter().map(cue).collect()
    };
    // Four feet land in another rhythm in each gait, so only one of them can be kept in step.
    let marked = if feet.len() == 2 { feet } else { &feet[..1] };
    let markers = wrapped("markers: [", cues(marked, "", ""), "],");
    let events =
        wrapped("events: [", cues(feet, "footstep_", &format!(", min_strength: {QUIET}")), "],");
    let has_markers = marked.iter().all(|foot| !foot.landings.is_empty());
    let lines = markers.into_iter().filter(|_| has_markers).chain(events);
    draft.notes.entry(name.to_owned()).or_default().extend(lines);
}
