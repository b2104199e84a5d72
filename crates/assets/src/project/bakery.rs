//! Bakes clips on every core, and keeps them for the next load.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use bitanim::compile::{BakedClip, BakedClips};
use bitanim::definition::source::{Animation, Source};
use rayon::prelude::*;

use super::fault::Fault;
use super::recipe::Recipe;
use super::stock::Stock;

/// Clips for each core between two reports of progress.
const BATCH: usize = 4;

/// The clips of the last load, by a digest of their keys.
#[derive(Clone, Debug, Default)]
pub(super) struct Bakery {
    /// The rig and the tolerance that they were baked for.
    setting: Option<(Source, Option<f32>)>,
    baked: HashMap<u64, Arc<BakedClip>>,
}

impl Bakery {
    /// No more clips are unpacked at a time than there are cores. `progress` counts only those that
    /// need baking, and is not called if none does.
    pub fn bake(
        &mut self,
        stock: &Stock,
        recipes: &[Recipe],
        mut progress: impl FnMut(usize, usize),
    ) -> Result<BakedClips, Vec<Fault>> {
        let baker = stock.baker()?;
        let setting = Some((stock.character.rig().clone(), stock.tolerance));
        if self.setting != setting {
            *self = Self { setting, baked: HashMap::new() };
        }
        let mut digests = match self.baked.is_empty() {
            true => vec![0; recipes.len()],
            false => each(recipes, |recipe| Ok(digest(&stock.make(recipe)?)))?,
        };
        let stale: Vec<_> =
            (0..recipes.len()).filter(|&at| !self.baked.contains_key(&digests[at])).collect();
        let mut done = 0;
        for batch in stale.chunks(BATCH * rayon::current_num_threads()) {
            progress(done, stale.len());
            let fresh = each(batch, |&at| {
                let (id, clip) = (recipes[at].from, stock.make(&recipes[at])?);
                let baked =
                    baker.clip(id.clip, &clip).map_err(|error| stock.fault(id.file, &error))?;
                Ok((digest(&clip), Arc::new(baked)))
            })?;
            batch.iter().zip(&fresh).for_each(|(&at, (digest, _))| digests[at] = *digest);
            self.baked.extend(fresh);
            done += batch.len();
        }
        self.baked = digests.iter().map(|digest| (*digest, self.baked[digest].clone())).collect();
        let named =
            recipes.iter().zip(&digests).map(|(recipe, it)| (&*recipe.name, &*self.baked[it]));
        let set = baker.assemble(named).map_err(|error| stock.fault(0, &error))?;
        if done > 0 {
            progress(done, done);
        }
        Ok(set)
    }
}

/// The character with those clips, checked but not baked. A clip that is not `played` keeps only
/// the tracks that start and end it.
pub(super) fn unbaked(
    stock: &Stock,
    recipes: &[Recipe],
    played: impl Fn(usize) -> bool + Sync,
) -> Result<Source, Vec<Fault>> {
    let (baker, mut source) = (stock.baker()?, stock.character.rig().clone());
    source.clips = each(&(0..recipes.len()).collect::<Vec<_>>(), |&at| {
        let (id, mut clip) = (recipes[at].from, stock.make(&recipes[at])?);
        baker.check(id.clip, &clip).map_err(|error| stock.fault(id.file, &error))?;
        if !played(at) {
            let (mut start, mut end) = (Some(clip.start()), Some(clip.duration()));
            clip.tracks.retain(|track| {
                start.take_if(|start| track.times.first() == Some(start)).is_some()
                    | end.take_if(|end| track.times.last() == Some(end)).is_some()
            });
        }
        Ok(clip)
    })?;
    Ok(source)
}

/// Does the work in parallel. Results and faults keep the order of the items.
fn each<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Fault> + Sync,
) -> Result<Vec<R>, Vec<Fault>> {
    let (mut results, mut faults) = (Vec::new(), Vec::new());
    for result in items.par_iter().with_max_len(1).map(&work).collect::<Vec<_>>() {
        match result {
            Ok(result) => results.push(result),
            // A missing buffer spoils every clip of its file, and is worth saying once.
            Err(Fault::File(..)) if faults.iter().any(|it| matches!(it, Fault::File(..))) => {}
            Err(fault) => faults.push(fault),
        }
    }
    if faults.is_empty() { Ok(results) } else { Err(faults) }
}

/// It never leaves the process, so the hasher need not be a stable one.
fn digest(clip: &Animation) -> u64 {
    let mut hasher = DefaultHasher::new();
    for track in &clip.tracks {
        (track.target, track.interpolation, track.times.len()).hash(&mut hasher);
        track.times.iter().chain(&track.values).for_each(|it| hasher.write_u32(it.to_bits()));
    }
    hasher.finish()
}
