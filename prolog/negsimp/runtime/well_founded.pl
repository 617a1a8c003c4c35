:- module(negsimp_well_founded,
          [ is_conditional/2,       % :Goal, -IsConditional
            ends_within/3,          % +Inferences, +UsesTables, :Goal
            call_watching/3,        % +Watch, :Goal, -Pending
            is_filling_a_table/0,
            outside_tables/3,       % +Goal, -Truth, -Run
            deny_within_table/1     % +Goal
          ]).
:- use_module('../core').
:- use_module('../program/clauses').
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> Negation through tables, with the third truth value that tabling has
*/

:- meta_predicate is_conditional(0, -), ends_within(+, +, 0), call_watching(+, 0, -).

%!  is_conditional(:Goal, -IsConditional:boolean) is nondet.
%
%   Calls Goal, and says whether the solution depends on something undefined.

is_conditional(Goal, IsConditional) :-
    '$tbl_delay_list'(Before),
    call(Goal),
    '$tbl_delay_list'(After),
    ( same_term(Before, After) -> IsConditional = false ; IsConditional = true ).

%!  ends_within(+Inferences:integer, +UsesTables:boolean, :Goal) is semidet.
%
%   Goal succeeds within about so many inferences. An inference limit that strikes while a table is being set
%   up corrupts SWI-Prolog's tables. So their own restraints stop them, and the inferences only as a last resort.

ends_within(Inferences, false, Goal) :-
    call_with_inference_limit(Goal, Inferences, Outcome),
    !,
    Outcome \== inference_limit_exceeded.
ends_within(Inferences, true, Goal) :-
    Answers is Inferences // 16,
    LastResort is 16 * Inferences,
    Restraints = [ max_answers_for_subgoal-Answers, max_answers_for_subgoal_action-error,
                   max_table_subgoal_size-200, max_table_subgoal_size_action-error,
                   max_table_answer_size-200, max_table_answer_size_action-error
                 ],
    (   member(Flag-Value, Restraints),
        integer(Value),
        current_prolog_flag(Flag, _)
    ->  % The program's own restraints are part of its meaning.
        Run = ends_within(LastResort, false, Goal)
    ;   maplist(current_setting, Restraints, Earlier),
        Restrained = catch(ends_within(LastResort, false, Goal), error(resource_error(tripwire(_, _)), _), fail),
        Run = setup_call_cleanup(maplist(set_flag_to, Restraints), Restrained, maplist(set_flag_to, Earlier))
    ),
    without_inference_limit(Run).

current_setting(Flag-_, Flag-Value) :-
    ( current_prolog_flag(Flag, Known) -> Value = Known ; Value = infinite ).

set_flag_to(Flag-Value) :-
    set_prolog_flag(Flag, Value).

%!  call_watching(+Watch:atom, :Goal, -Pending:list) is nondet.
%
%   As call_residue_vars/2. Watch is `none` if Goal leaves no constraint, and otherwise `plain` or `with_tables`.
%   A table's answers leave entries on the trail that make SWI-Prolog 9.0.4 corrupt its stack when it looks for
%   constraints. Collecting garbage removes them.

call_watching(none, Goal, []) :-
    call(Goal).
call_watching(plain, Goal, Pending) :-
    call_residue_vars(Goal, Pending).
call_watching(with_tables, Goal, Pending) :-
    (   current_prolog_flag(version, Version),
        Version < 90200
    ->  call_residue_vars(( Goal, garbage_collect ), Pending)
    ;   call_residue_vars(Goal, Pending)
    ).

%!  is_filling_a_table is semidet.

is_filling_a_table :-
    '$tbl_scc'(_).

%!  outside_tables(+Goal, -Truth, -Run) is det.
%
%   For a plan: Run binds Truth to whether Goal has a solution. It fails if that may be undefined.

outside_tables(Goal, Truth, ( \+ '$tbl_scc'(_), ( Goal -> '$tbl_delay_list'([]), Truth = true ; Truth = false ) )).

%!  deny_within_table(+Goal) is semidet.
%
%   Goal, whose variables are local, has no solution. It may depend on the table that is being filled.

deny_within_table(Goal) :-
    (   ground(Goal),
        predicate_property(Goal, tabled),
        \+ is_moded_table(Goal)
    ->  tnot(Goal)
    ;   % A table from an earlier negation could be out of date.
        flag(negsimp_denials, Number, Number + 1),
        copy_term_nat(Goal, Copy),
        fast_term_serialized(Copy, Text),
        tnot(has_solution(Number, Text))
    ).

:- table has_solution/2 as incremental.

has_solution(_, Text) :-
    fast_term_serialized(Goal, Text),
    call(Goal).
