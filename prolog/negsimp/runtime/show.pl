:- module(negsimp_show,
          [ variable_goals/3,       % +Var, -Goals, ?Rest
            suspended_goals/3       % +Var, -Goals, ?Rest
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(differ).
:- use_module(implied).
:- use_module(origin).
:- use_module(shorten).
:- use_module(store).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, reverse/2]).

/** <module> Residual goals, as the toplevel and copy_term/3 show them
*/

%!  variable_goals(+Var, -Goals:list, ?Rest:list) is det.
%!  suspended_goals(+Var, -Goals:list, ?Rest:list) is det.
%
%   The second leaves out Var's type. copy_term/3 undoes all bindings afterwards, so a suspension can be marked as shown.

variable_goals(Var, Goals, Rest) :-
    drop_implied_types(Var),
    own_type(Var, Type),
    (   Type == any
    ->  Goals = Suspended
    ;   type_goals(Type, Var, TypeGoals),
        foldl(of_negsimp, TypeGoals, Qualified, []),
        foldl(shown, Qualified, Goals, Suspended)
    ),
    live_goals(Var, Suspended, Rest).

suspended_goals(Var, Goals, Rest) :-
    drop_implied_types(Var),
    live_goals(Var, Goals, Rest).

live_goals(Var, Goals, Rest) :-
    suspensions(Var, Newest),
    reverse(Newest, Oldest),
    foldl(suspension_goals, Oldest, Qualified, []),
    list_to_set(Qualified, Distinct),
    foldl(shown, Distinct, Goals, Rest).

of_negsimp(Goal, [negsimp:Goal|Goals], Goals).

shown(Goal, [Short|Goals], Goals) :-
    shortened(Goal, [user], Short).

suspension_goals(Suspension, Goals, Rest) :-
    (   is_live(Suspension)
    ->  suspension_kind(Suspension, What),
        suspension_variables(Suspension, Vars),
        ( What = wait(Pending, _) -> term_variables(Pending, Linked) ; term_variables(Vars, Linked) ),
        maplist(drop_implied_types, Linked),
        mark_spent(Suspension),
        goals_of(What, Vars, Exact),
        maplist(by_value, Exact, Own),
        append(Own, Rest, Goals)
    ;   Goals = Rest
    ).

goals_of(delay(Residual, Origin, _, _), Vars, Goals) :-
    part_goals(Residual, Vars, Origin, Goals).
goals_of(wait(_, Action), _, Goals) :-
    action_goals(Action, Goals).
goals_of(guard(_), _, []).
goals_of(long_differ(Pairs, _), Vars, Goals) :-
    reverse(Pairs, InOrder),
    binding_sides(InOrder, Lefts, Rights),
    goals_of(differ(Lefts, Rights), Vars, Goals).
goals_of(differ(A, B), _, Goals) :-
    (   unifiable(A, B, Bindings)
    ->  reverse(Bindings, InOrder),
        maplist(sides, InOrder, Lefts, Rights),
        maplist(tuple, [Lefts, Rights], [Left, Right]),
        Goals = [negsimp:neg_eq(Left, Right, [])]
    ;   Goals = []
    ).

%   A part that speaks of a library's private predicates is shown as the whole negation, which implies it.
part_goals(Residual, Values, Origin, Goals) :-
    residual_goals(Residual, Values, Own),
    (   Origin \== [],
        calls_private_code(Own)
    ->  whole_goals(Origin, Goals)
    ;   Goals = Own
    ).

whole_goals(Origin, Goals) :-
    (   take_origin_to_show(Origin)
    ->  origin_whole(Origin, Whole, Globals),
        residual_goals(Whole, Globals, Goals)
    ;   Goals = []
    ).

sides(Var = Value, Left, Right) :-
    (   Value @< Var
    ->  Left-Right = Value-Var
    ;   Left-Right = Var-Value
    ).

tuple(Terms, Tuple) :-
    (   Terms = [Only]
    ->  Tuple = Only
    ;   Terms = [First, Second]
    ->  Tuple = First-Second
    ;   Tuple = Terms
    ).

action_goals(run(Residual, Values, Origin), Goals) :-
    part_goals(Residual, Values, Origin, Goals).
action_goals(contest(_, Run), Goals) :-
    action_goals(Run, Goals).
action_goals(fall_back(_, Origin), Goals) :-
    whole_goals(Origin, Goals).
action_goals(call(_, _, _, _, Shown), [Shown]).
action_goals(direct(_, _, Run), Goals) :-
    action_goals(Run, Goals).
action_goals(roots(_, _), []).
action_goals(goal(_, Goals), Goals).
