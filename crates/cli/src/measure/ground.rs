//! How the ground moves in model space, going by the feet that are on it.

use glam::{Vec2, Vec3, Vec3Swizzles};

/// Velocities agree, and one is level, to within this share.
const CLOSE: f32 = 0.04;
/// If a foot lies flat for one sample in this many, those are believed over the rest.
const FLAT_ONE_IN: usize = 5;

/// Backwards for a walk on the spot, and nothing for one that travels. `feet` has each foot's
/// velocities near the floor, and those slower than `still` stand.
pub fn velocity(mut feet: Vec<Vec<Vec3>>, still: f32, is_on_the_spot: bool) -> Option<Vec2> {
    let all = feet.concat();
    if median(all.iter().map(|foot| foot.xz().length()))? <= still {
        return Some(Vec2::ZERO);
    }
    if is_on_the_spot {
        // A foot may also skim the floor on its way forward.
        let flow = flow(&all);
        feet.iter_mut().for_each(|foot| foot.retain(|it| it.xz().dot(flow) >= 0.0));
    }
    // In a clip that is keyed by eye, each foot has a speed of its own.
    let grips: Vec<_> = feet.iter().filter_map(|foot| grip(foot)).collect();
    (!grips.is_empty()).then(|| grips.iter().sum::<Vec2>() / grips.len() as f32)
}

fn grip(foot: &[Vec3]) -> Option<Vec2> {
    let flat = flat(foot);
    let gripping = if flat.len() * FLAT_ONE_IN >= foot.len() { &flat } else { foot };
    let along = |axis: usize| median(gripping.iter().map(|it| it[axis]));
    Some(Vec2::new(along(0)?, along(2)?))
}

/// The way that most go. Where as many go each way, as under a stiff leg, the character is taken
/// to face +Z.
fn flow(feet: &[Vec3]) -> Vec2 {
    // Doubling an angle makes opposite directions agree.
    let doubled: Vec2 = feet.iter().map(|foot| foot.xz().rotate(foot.xz())).sum();
    let axis = Vec2::from_angle(doubled.to_angle() / 2.0);
    let backwards = if axis.y > 0.0 { -axis } else { axis };
    let votes = feet.iter().filter(|foot| foot.xz().dot(backwards) > 0.0).count();
    if votes * 5 >= feet.len() * 2 { backwards } else { -backwards }
}

/// The most that are level and of one speed. An ankle lags the ground as its foot rolls on the
/// heel or the toe, and keeps pace only in between.
fn flat(feet: &[Vec3]) -> Vec<Vec3> {
    let mut level: Vec<_> =
        feet.iter().copied().filter(|it| it.y.abs() <= CLOSE * it.length()).collect();
    level.sort_by(|a, b| a.length().total_cmp(&b.length()));
    let alike = |first: usize| {
        first..level.partition_point(|it| it.length() <= level[first].length() * (1.0 + CLOSE))
    };
    let most = (0..level.len()).map(alike).max_by_key(ExactSizeIterator::len);
    level[most.unwrap_or_default()].to_vec()
}

fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied()
}
