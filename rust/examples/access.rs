//! Who is locked out of the vault? Run it with `cargo run --example access`.

use negsimp::{Context, Goal, Mode, Names};

const RULES: &str = "
    :- declare_type(staff, [ada, bo, cy]).

    clearance(ada, 3).
    clearance(bo, 1).
    needs(vault, 2).

    may_enter(Who, Room) :- clearance(Who, Has), needs(Room, Least), Has #>= Least.
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let context = Context::new();
    context.consult(RULES)?;

    let mut names = Names::new();
    for answer in Goal::parse(&context, "neg([Who:staff], may_enter(Who, vault))", &mut names, Mode::Branch)? {
        println!("{}", answer?.to_term().to_text(&names)?);
    }
    Ok(())
}
