//! The words that animators put in the names of clips. Spaces part each list.

/// These say nothing of what a clip is for.
pub const NOISE: &str = "loop looping looped cycle fwd forward forwards rm inplace place anim \
    animation armature action mixamo com take layer default a b c d f h";

pub const IDLE: &str = "idle idling stand standing survey breathe breathing rest";
/// From the slowest up, each with a guess at its speed in skeleton sizes a second.
pub const GAITS: [(&str, f32); 4] = [
    ("walk walking move moving", 0.8),
    ("jog jogging trot trotting", 1.6),
    ("run running gallop galloping", 2.4),
    ("sprint sprinting", 4.0),
];
/// With one of these, an idle or a gait is not the main one.
pub const VARIANT: &str = "back backward backwards bwd left right l r strafe side turn turning up \
    down upper lower arms legs additive add to stop start enter exit end jump fall falling air sit \
    sitting lay laying lie lying prone kneel kneeling crawl crawling climb climbing ladder hang \
    hanging carry carrying push drive driving ride injured hurt dead death wall";
/// Other ways of getting about: a flag's name, its words, and whether the feet bear the weight.
pub const STANCES: [(&str, &str, bool); 3] = [
    ("crouch", "crouch crouching crouched sneak sneaking", true),
    ("swim", "swim swimming", false),
    ("fly", "fly flying hover hovering", false),
];

pub const JUMP: &str = "jump jumping";
pub const AIR: &str = "fall falling air airborne midair";
pub const LAND: &str = "land landing";
pub const DEATH: &str = "death die dies dying dead defeat";

pub const START: &str = "start enter begin takeoff in";
pub const MIDDLE: &str = "loop idle hold";
pub const END: &str = "end exit stop out";

/// The kinds of action that get a state of their own first.
pub const MAIN_ACTIONS: [&str; 5] = [
    JUMP,
    "attack slash stab swing bite",
    "roll dodge dash",
    "hit hurt damage flinch",
    "punch kick headbutt shoot fire cast throw",
];
/// A clip that ends as it began still plays once if it has one of these, or of those above.
pub const ONCE: &str = "block bow cheer draw hop interact no open pick pickup reload spawn taunt \
    thumbs use wave yes";
/// It loops if it has one of these.
pub const LOOP: &str = "loop looping looped cycle idle dance breathe";
/// A single pose, held for reference.
pub const POSE: &str = "pose tpose apose static bind bindpose";
