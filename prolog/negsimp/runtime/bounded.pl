:- module(negsimp_bounded,
          [ ends_within/3,          % +Inferences, +Tables, :Goal
            tentative_run/3         % +Goal, -Truth, -Run
          ]).
:- use_module('../core').
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> Stops a run that may not end, and leaves SWI-Prolog's tables sound
*/

:- meta_predicate ends_within(+, +, 0).

%!  ends_within(+Inferences:integer, +Tables:atom, :Goal) is semidet.
%
%   Goal succeeds within about so many inferences. Tables says which it may use: `none`, `own` for those of a twin,
%   or `program`. The last are also stopped by their restraints, since one inference may copy a large answer.

ends_within(Inferences, none, Goal) :-
    call_with_inference_limit(Goal, Inferences, Outcome),
    !,
    Outcome \== inference_limit_exceeded.
ends_within(Inferences, own, Goal) :-
    without_inference_limit(ends_or_is_cleared(Inferences, Goal)).
ends_within(Inferences, program, Goal) :-
    Answers is Inferences // 16,
    Restraints = [ max_answers_for_subgoal-Answers, max_answers_for_subgoal_action-error,
                   max_table_subgoal_size-200, max_table_subgoal_size_action-error,
                   max_table_answer_size-200, max_table_answer_size_action-error
                 ],
    Limited = ends_or_is_cleared(Inferences, Goal),
    (   member(Flag-Value, Restraints),
        integer(Value),
        current_prolog_flag(Flag, _)
    ->  % The program's own restraints are part of its meaning.
        Run = Limited
    ;   maplist(current_setting, Restraints, Earlier),
        Restrained = catch(Limited, error(resource_error(tripwire(_, _)), _), fail),
        Run = setup_call_cleanup(maplist(set_flag_to, Restraints), Restrained, maplist(set_flag_to, Earlier))
    ),
    without_inference_limit(Run).

%!  tentative_run(+Goal, -Truth, -Run) is det.
%
%   For a plan: Run binds Truth to whether Goal has a solution, and fails if a short run does not show that.

tentative_run(Goal, Truth, Run) :-
    Run = (   get_flag(negsimp_runs_to_skip, 0)
          ->  (   catch(call_with_inference_limit(Goal, 10_000, Outcome), error(_, _), Outcome = raised)
              ->  (   Outcome \== inference_limit_exceeded,
                      Outcome \== raised,
                      '$tbl_delay_list'([])
                  ->  Truth = true
                  ;   negsimp_bounded:skip_runs(16)
                  )
              ;   Truth = false
              )
          ;   negsimp_bounded:skip_runs(-1)
          ).

:- public skip_runs/1.

%   A run in vain costs as much as many rewritings, so it is not tried again at once.
skip_runs(More) :-
    flag(negsimp_runs_to_skip, Count, max(0, Count + More)),
    fail.

current_setting(Flag-_, Flag-Value) :-
    ( current_prolog_flag(Flag, Known) -> Value = Known ; Value = infinite ).

set_flag_to(Flag-Value) :-
    set_prolog_flag(Flag, Value).

%   A limit that strikes while a table is being set up or closed leaves it half made, and each later call of it raises.
ends_or_is_cleared(Inferences, Goal) :-
    open_component(Before),
    b_setval(negsimp_clears_tables, true),
    call_with_inference_limit(Goal, Inferences, Outcome),
    !,
    b_setval(negsimp_clears_tables, false),
    ( Outcome == inference_limit_exceeded -> clear_tables_since(Before), fail ; true ).

open_component(Component) :-
    ( '$tbl_scc'(Open) -> Component = Open ; Component = none ).

clear_tables_since(Before) :-
    open_component(Component),
    (   Component \== Before,
        Component \== none
    ->  '$tbl_table_discard_all'(Component),
        clear_tables_since(Before)
    ;   forall(( '$tbl_local_variant_table'(Variants), trie_gen(Variants, _, Table), '$tbl_table_status'(Table, fresh) ),
               '$tbl_destroy_table'(Table))
    ).

:- multifile user:message_hook/3.
:- dynamic user:message_hook/3.

% Tabling complains of such a strike, which is then put right.
user:message_hook(tabling(unexpected_result(_, external_exception(inference_limit_exceeded))), error, _) :-
    nb_current(negsimp_clears_tables, true).
