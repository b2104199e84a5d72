//! Root motion, where clips travel.

use bitanim::pose::ClipSet;

use super::draft::Draft;
use super::pool::Take;
use super::vocabulary::DEATH;

/// A clip that does not close must go this share of the skeleton's size, since sitting down and
/// falling over move the hips too.
const JOURNEY: f32 = 0.4;
/// A turn of fewer degrees is only the sway of the hips.
const TURN: f32 = 30.0;

/// Whether the game should move the character as this clip plays.
pub fn travels(take: &Take, size: f32) -> bool {
    let [x, _, z] = take.measures.travel;
    let goes = x.hypot(z) > if take.closes() { 0.1 } else { JOURNEY } * size;
    take.measures.carrier.is_some() && !take.gist.has(DEATH) && (goes || turns(take))
}

/// A spin that ends as it began is no turn.
fn turns(take: &Take) -> bool {
    (TURN..360.0 - TURN).contains(&take.measures.turn.abs())
        && (take.closes() || take.gist.has("turn"))
}

/// The lines of the `root_motion` field, if it is called for.
pub fn add(clips: &ClipSet, size: f32, draft: &mut Draft) -> Option<[String; 2]> {
    let (going, staying): (Vec<_>, Vec<_>) = draft.played.iter().partition(|it| travels(it, size));
    let joint = going.iter().filter_map(|take| take.measures.carrier).min()?;
    let name = clips.joint_name(joint).filter(|name| !name.is_empty())?;
    if (0..clips.joint_count()).filter(|&other| clips.joint_name(other) == Some(name)).count() > 1 {
        return None;
    }

    let sways = |take: &&Take| {
        let end = clips.duration(take.index).unwrap_or_default();
        let at = |phase: f32| clips.sample_joint(take.index, phase * end, joint);
        [0.3, 0.6, 1.0].into_iter().any(|phase| at(phase) != at(0.0))
    };
    if !staying.iter().any(sways) || going.iter().any(|take| take.name().is_none()) {
        let remark = "// Some clips travel. That leaves the pose, and is reported to the game.";
        return Some([remark.to_owned(), format!("root_motion: (joint: {name:?}),")]);
    }
    for take in going {
        let axes = if turns(take) { "root_axes: [X, Z, Yaw]," } else { "root_axes: [X, Z]," };
        draft.notes.entry(take.name()?.to_owned()).or_default().push(axes.to_owned());
    }
    let remark =
        "// Clips with `root_axes` report their travel to the game. The rest only sway this joint.";
    Some([remark.to_owned(), format!("root_motion: (joint: {name:?}, axes: []),")])
}
