:- module(orders,
          [ holds/3,                % +Globals, :Negation, +Rows
            answers/2,              % :Goal, -Count
            leaves_no_choice/1,     % :Goal
            residual_goals/2,       % +Term, -Goals
            negations_left/2,       % +Term, -Negations
            raises/2                % :Goal, +Formal
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Holds a negation to the contract, in every order of binding
*/

:- meta_predicate
    holds(+, :, +),
    answers(0, -),
    leaves_no_choice(0),
    raises(0, +).

%!  holds(+Globals:list, :Negation, +Rows:list(pair)) is det.
%
%   Each row is Values-Truth. With Globals given those values in any order,
%   Negation succeeds exactly once if Truth is `true`, and fails if it is `false`.
%
%   @throws wrong_answers(Order, Negation, Values, Count) on the first that does not.

holds(Globals, Negation, Rows) :-
    forall(( member(Values-Truth, Rows),
             spelling(Negation, Spelt),
             order(Order, Spelt, Globals, Values, Goal)
           ),
           expect(Truth, Goal, wrong_answers(Order, Spelt, Values))).

expect(Truth, Goal, wrong_answers(Order, Negation, Values)) :-
    answers(Goal, Count),
    (   memberchk(Truth-Count, [true-1, false-0])
    ->  true
    ;   throw(wrong_answers(Order, Negation, Values, Count))
    ).

spelling(Negation, Negation).
spelling(Module:neg(Goal), Module:neg_post(Goal)).
spelling(Module:neg(Goal, Locals), Module:neg_post(Goal, Locals)) :-
    \+ is_list(Goal).

order(before,    Negation, Globals, Values, (Globals = Values, Negation)).
order(after,     Negation, Globals, Values, (Negation, maplist(=, Globals, Values))).
order(backwards, Negation, Globals, Values, (Negation, maplist(=, Slabolg, Seulav))) :-
    Globals = [_, _|_],
    reverse(Globals, Slabolg),
    reverse(Values, Seulav).
order(around,    Negation, [Global|Globals], [Value|Values], (Global = Value, Negation, maplist(=, Globals, Values))) :-
    Globals = [_|_].
order(by_symbol, Negation, Globals, Values, (Negation, maplist(by_symbol, Globals, Values))).
order(replayed,  Negation, Globals, Values, (Negation, replayed(Globals, Copy), maplist(=, Copy, Values))).

by_symbol(Term, Value) :-
    (   compound(Value)
    ->  compound_name_arguments(Value, Name, Values),
        same_length(Values, Arguments),
        compound_name_arguments(Skeleton, Name, Arguments),
        Term = Skeleton,
        maplist(by_symbol, Arguments, Values)
    ;   Term = Value
    ).

replayed(Term, Copy) :-
    copy_term(Term, Copy, Goals),
    maplist(call_as_shown, Goals).

% CLP(Q) and CLP(R) show their constraints without a module.
call_as_shown(Goal) :-
    (   Goal = {_}
    ->  solver_of_braces(Goal, Solver),
        call(Solver:Goal)
    ;   call(user:Goal)
    ).

solver_of_braces(Goal, Solver) :-
    (   sub_term(Number, Goal),
        float(Number)
    ->  Solver = clpr
    ;   Solver = clpq
    ).

%!  answers(:Goal, -Count:integer) is det.

answers(Goal, Count) :-
    aggregate_all(count, Goal, Count).

%!  leaves_no_choice(:Goal) is semidet.
%
%   The first answer of Goal leaves no choice point.

leaves_no_choice(Goal) :-
    call_cleanup(Goal, Finished = true),
    (   Finished == true
    ->  true
    ;   !,
        fail
    ).

%!  residual_goals(+Term, -Goals:list) is det.
%
%   Goals are what copy_term/3 shows, on Term's own variables and with no modules.

residual_goals(Term, Goals) :-
    copy_term(Term, Copy, Qualified),
    mapsubterms(unqualified, Qualified, Plain),
    term_variables(Term, Vars),
    term_variables(Copy, Vars),
    Goals = Plain.

unqualified(Qualified, Plain) :-
    subsumes_term(_:_, Qualified),
    Qualified = Module:Goal,
    atom(Module),
    mapsubterms(unqualified, Goal, Plain).

%!  negations_left(+Term, -Negations:list) is det.
%
%   The delayed negations on Term. A disequality is not one.

negations_left(Term, Negations) :-
    residual_goals(Term, Goals),
    include(is_negation, Goals, Negations).

is_negation(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [neg, neg_post]).

%!  raises(:Goal, +Formal) is det.
%
%   Goal raises error(F, _), where F is an instance of Formal.

raises(Goal, Formal) :-
    catch(( Goal -> Outcome = succeeded ; Outcome = failed ), error(Raised, _), Outcome = raised(Raised)),
    (   subsumes_term(raised(Formal), Outcome)
    ->  true
    ;   % plunit cannot record a cyclic ball.
        format(string(Report), "~p: expected ~p, but it ~p", [Goal, Formal, Outcome]),
        throw(wrong_error(Report))
    ).
