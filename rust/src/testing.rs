//! Lets a test read as a program, a goal and the expected answers.

use crate::{Context, Goal, Mode, Names};

/// The answers of a negation as text, joined by ` ; `. `false` if there is none.
pub fn answers_in(mode: Mode, program: &str, negation: &str) -> String {
    let (context, mut names) = (Context::new(), Names::new());
    context.consult(program).expect("the program is well formed");
    let goal = Goal::parse(&context, negation, &mut names, mode).expect("the goal is well formed");
    let text = |answer: crate::Answer| {
        let (answer, mut fresh) = (answer.to_term(), Vec::new());
        // New variables are numbered in order of appearance, so that a test does not depend on the search.
        let renumbered = answer.substitute(&mut |var| {
            if !fresh.contains(&var) {
                fresh.extend((var as usize >= names.count()).then_some(var));
            }
            Some(crate::Term::Var(100 + fresh.iter().position(|other| *other == var)? as crate::Var))
        });
        renumbered.to_text(&names).expect("the answer has a text")
    };
    let answers: Vec<String> = goal.map(|answer| text(answer.expect("there is no error"))).collect();
    if answers.is_empty() { "false".to_string() } else { answers.join(" ; ") }
}

pub fn answers(program: &str, negation: &str) -> String {
    answers_in(Mode::Branch, program, negation)
}
