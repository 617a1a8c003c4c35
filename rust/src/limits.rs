//! Where work that can blow up is cut off. `docs/guarantees.md` says what happens past each limit.

/// Nesting of constructors in one type.
pub const TYPE_DEPTH: u32 = 400;
/// Steps to read one type, or to decide one emptiness or subtyping question.
pub const TYPE_STEPS: usize = 200_000;
/// Steps to unfold one negation, before the allowance for the size of its input.
pub const UNFOLD_STEPS: usize = 50_000;
/// Further unfolding steps for each node of the input.
pub const UNFOLD_STEPS_PER_NODE: usize = 24;
/// Depth of negations within negations, and of choices within a simplified formula.
pub const NESTING: u32 = 100;
/// Inequalities that eliminating one local may produce.
pub const PROJECTED_INEQUALITIES: usize = 500;
/// Steps to try the cases of one conjunction while it has unbound globals.
pub const OPEN_CASE_STEPS: usize = 8_000;
/// The same once it has none, before the host's solver gets its turn.
pub const CLOSED_CASE_STEPS: usize = 20_000;
/// The same in a final decision.
pub const DECISION_CASE_STEPS: usize = 1_000_000;
/// Steps that one goal may spend on cases that come to nothing.
pub const WASTED_CASE_STEPS: usize = 100_000;
/// Bits in a number that the core computes as a power or as a bound.
pub const NUMBER_BITS: usize = 1 << 16;
/// Choices that one simplified formula spells out.
pub const FORMULA_CHOICES: usize = 10_000;
/// Extractions in one goal that copy the rest of their negation.
pub const COPYING_EXTRACTIONS: usize = 256;
/// Wake-ups in a row that may leave a residual larger, before it waits until it is ground.
pub const GROWING_WAKE_UPS: u32 = 128;
/// One more than the greatest variable number that a host may use.
pub const VARIABLES: usize = 1 << 24;
