//! Where work that can blow up is cut off. `docs/guarantees.md` says what happens past each limit.

/// Nesting of constructors in one type.
pub const TYPE_DEPTH: u32 = 400;
/// Steps to read one type.
pub const TYPE_STEPS: usize = 200_000;
/// Steps to decide one emptiness or subtyping question that the host asks.
pub const TYPE_QUESTION_STEPS: usize = 800_000;
/// Steps for one posting or wake-up, all its answers included, before the allowance for its size.
pub const GOAL_STEPS: usize = 24_000;
/// The residuals of one negation divide those steps among them, but each gets at least this.
pub const LEAST_SHARE: usize = 2_000;
/// Further steps for each node of the input.
pub const STEPS_PER_NODE: usize = 24;
/// Steps for a final decision.
pub const DECISION_STEPS: usize = 1_000_000;
/// Further steps for one round of labeling.
pub const LABEL_STEPS: usize = 200_000;
/// Steps for the nodes of one plan.
pub const PLAN_STEPS: usize = 12_000;
/// Steps between two returns to the host.
pub const STEPS_BETWEEN_PAUSES: usize = 10_000;
/// Answers that leave constraints, past which one delayed answer is given instead.
pub const CONSTRAINED_ANSWERS: usize = 32;
/// Depth of negations within negations, and of choices within a simplified formula.
pub const NESTING: u32 = 100;
/// Steps to try the cases of one conjunction. Cases that come to nothing get twice this in all.
pub const CASE_STEPS: usize = 6_000;
/// The same with no globals and only finite locals, before the host's solver gets its turn.
pub const FINITE_CASE_STEPS: usize = 100;
/// Bits in a number that the core computes as a power or as a bound.
pub const NUMBER_BITS: usize = 1 << 16;
/// Choices that one simplified formula spells out.
pub const FORMULA_CHOICES: usize = 10_000;
/// Extractions in one goal that copy the rest of their negation.
pub const COPYING_EXTRACTIONS: usize = 256;
/// Wake-ups in a row that may leave a residual larger, before it waits until it is ground.
pub const GROWING_WAKE_UPS: u32 = 128;
/// Terms past which a residual that one wake-up has doubled waits until it is ground.
pub const DOUBLING_TERMS: usize = 500;
/// Copies of a recursion, each under its own condition, that a negation may be split into.
pub const CONDITIONAL_RECURSIONS: usize = 3;
/// One more than the greatest variable number that a host may use.
pub const VARIABLES: usize = 1 << 24;
/// The most answers that become a type, for an atom with one unknown.
pub const ANSWERS: usize = 4_000_000;
/// The most rows of a table that do.
pub const ROWS: usize = 10_000;
/// The most answers that become a disequality each, and the most values that are looked up one by one.
pub const ANSWER_TUPLES: usize = 1_000;
/// What asking the host for answers counts as.
pub const STEPS_PER_REQUEST: usize = 16;
