:- module(negsimp_memo,
          [ negation_answer/3       % +Negation, +Mode, -Answer
          ]).
:- use_module('../core').
:- use_module('../program/clauses').
:- use_module('../program/declarations').
:- use_module(known).
:- use_module(store).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(optimise, true).

/** <module> Reuses the answer of a small negation

A model posts the same negation over and over, on other variables. Its one
answer is kept if that holds no residual, for as long as the predicates that
the core read, and the declarations, stay as they were. Each thread has its own.
*/

most_arguments(80).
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
    most_arguments(Most),
    is_within(Negation, Most, _),
    copy_term_nat(Negation, Plain),
    term_variables(Negation, Vars),
    ranges(Vars, Ranges).

%   It takes bounded time, on a cyclic term too.
is_within(Term, Room0, Room) :-
    compound_name_arity(Term, _, Arity),
    Room1 is Room0 - Arity,
    Room1 >= 0,
    arguments_within(Arity, Term, Room1, Room).

arguments_within(0, _, Room, Room) :- !.
arguments_within(Place, Term, Room0, Room) :-
    arg(Place, Term, Argument),
    (   compound(Argument)
    ->  is_within(Argument, Room0, Room1)
    ;   Room1 = Room0
    ),
    Previous is Place - 1,
    arguments_within(Previous, Term, Room1, Room).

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

%   A ground term that fixes what known/2 would say, and costs less. It fails for the real solvers' variables.
ranges([], []).
ranges([Var|Vars], [Type-Domain|Ranges]) :-
    \+ is_real_variable(Var),
    own_type(Var, Type),
    ( is_fd_variable(Var) -> fd_call(fd_dom(Var, Domain)) ; Domain = [] ),
    ranges(Vars, Ranges).
