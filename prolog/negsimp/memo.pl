:- module(negsimp_memo,
          [ negation_answer/3       % +Negation, +Mode, -Answer
          ]).
:- use_module(clauses).
:- use_module(core).
:- use_module(declarations).
:- use_module(store).
:- autoload(library(lists), [member/2]).

/** <module> Reuses the answer of a small negation

A model posts the same negation over and over, on other variables. Its one
answer is kept if that holds no residual, for as long as the predicates that
the core read, and the declarations, stay as they were. Each thread has its own.
*/

most_compounds(32).
most_answers(4096).

%!  negation_answer(+Negation, +Mode:atom, -Answer) is nondet.

negation_answer(Negation, Mode, Answer) :-
    (   key(Negation, Mode, Vars, Key)
    ->  (   nb_current(negsimp_memo, Memo),
            trie_lookup(Memo, Key, kept(Version, Readings, Copies, Kept)),
            declarations_version(Version),
            are_current(Readings)
        ->  Copies = Vars,
            Answer = Kept
        ;   answer_and_keep(Key, Negation, Mode, Answer)
        )
    ;   known(Negation, Known),
        solve(negation(Negation), Mode, Known, Answer)
    ).

key(Negation, Mode, Vars, key(Mode, Plain, Ranges)) :-
    copy_small(Negation, Plain),
    term_variables(Negation, Vars),
    ranges(Vars, Ranges).

copy_small(Term, Copy) :-
    most_compounds(Most),
    acyclic_term(Term),
    copy_term_nat(Term, Copy),
    size_abstract_term(Most, Copy, Abstract),
    Abstract == Copy.

answer_and_keep(Key, Negation, Mode, Answer) :-
    known(Negation, Vars-Types),
    declarations_version(Version),
    start_log(Log),
    call_cleanup(solve(negation(Negation), Mode, Vars-Types, Answer), Ended = true),
    end_log(Log, Readings),
    (   Ended == true,
        Readings \== unrepeatable,
        Answer = answer(Constraints, [], []),
        are_plain(Constraints)
    ->  copy_term_nat(kept(Version, Readings, Vars, Answer), Kept),
        keep(Key, Kept)
    ;   true
    ).

%   A residual goes on to read predicates, so it belongs to one posting.
are_plain(Constraints) :-
    \+ ( member(Constraint, Constraints),
         \+ ( Constraint = goal(_) ; Constraint = type(_, _, _, _) ; Constraint = (_ = _) )
       ).

keep(Key, Kept) :-
    memo(Memo),
    (   trie_property(Memo, value_count(Count)),
        most_answers(Count)
    ->  nb_delete(negsimp_memo),
        trie_destroy(Memo)
    ;   ignore(trie_delete(Memo, Key, _)),
        trie_insert(Memo, Key, Kept)
    ).

memo(Memo) :-
    (   nb_current(negsimp_memo, Memo)
    ->  true
    ;   trie_new(Memo),
        nb_setval(negsimp_memo, Memo)
    ).
