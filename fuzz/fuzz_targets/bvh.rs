//! A BVH file. What reads is fit to bake, and a refusal is rendered with its place.

#![no_main]

use bitanim::compile::Baker;
use bitanim_assets::Character;
use bitanim_fuzz::show;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let source = match Character::parse("fuzzed.bvh", text) {
        Ok(character) => character.source,
        Err(diagnostic) => return show(&diagnostic),
    };
    let checked = Baker::new(&source, None)
        .and_then(|baker| source.clips.iter().try_for_each(|clip| baker.check(0, clip)));
    if let Err(error) = checked {
        assert!(error.is_limit(), "the reader let this through: {error}");
    }
});
