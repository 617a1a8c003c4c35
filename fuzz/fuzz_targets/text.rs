//! Any bytes are a term or an error with a place, and a term's text reads back as that term.
//! As a program, they can be run for a few steps.

#![no_main]

use negsimp::{Context, Decision, Goal, Mode, Names, Term, TextError};

fn round_trip(term: &Term, names: &Names) {
    let written = term.to_text(names).expect("a term that was read can be written");
    let mut again = names.clone();
    let read = Term::parse(&format!("{written}."), &mut again).unwrap_or_else(|error| panic!("{written}: {error}"));
    // Each `_` comes back with a name, and so with a new number.
    let mut unnamed = term.variables().into_iter().filter(|var| names.name(*var).is_none());
    let earlier: Vec<_> = (names.count()..again.count()).map(|_| unnamed.next().map(Term::Var)).collect();
    let read = read.substitute(&mut |var| earlier[(var as usize).checked_sub(names.count())?].clone());
    assert!(read == *term, "{written} reads back as {read}");
    assert!(!written.contains(['\n', '\0']) && term.to_string().len() < 10_000);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut names = Names::new();
    match TextError::decode(bytes).and_then(|text| Term::parse(text, &mut names)) {
        Ok(term) => round_trip(&term, &names),
        Err(error) => assert!(names.count() == 0 && error.line().max(error.column()) <= bytes.len() + 1),
    }
    if let Ok(text) = TextError::decode(bytes) {
        let context = Context::new();
        let _ = context.consult(text);
        let _ = Goal::parse(&context, text, &mut Names::new(), Mode::Branch);
        if let Ok(mut decision) = Decision::parse(&context, "neg(main)") {
            (0..4).for_each(|_| drop(decision.step()));
        }
    }
});
