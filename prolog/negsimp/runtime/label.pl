:- module(negsimp_label,
          [ label_negations/1       % +Vars
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(origin).
:- use_module(post).
:- use_module(store).
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2]).
:- use_module(library(error), [must_be/2]).

/** <module> Fair enumeration of delayed negations

A round makes each delayed negation branch and unfold once. The search deepens
a round at a time, and gives only the answers that need exactly that many.
*/

%!  label_negations(+Vars:list) is nondet.

label_negations(Vars) :-
    must_be_finite(Vars),
    must_be(list, Vars),
    (   labelable(Vars, [])
    ->  true
    ;   deepen(Vars, 1)
    ).

deepen(Vars, Rounds) :-
    Search = search(complete),
    (   rounds(Vars, Rounds, Search)
    ;   Search = search(cut_off),
        More is Rounds + 1,
        deepen(Vars, More)
    ).

rounds(Vars, Rounds, Search) :-
    labelable(Vars, Suspensions),
    (   Suspensions == []
    ->  Rounds =:= 0
    ;   Rounds =:= 0
    ->  nb_setarg(1, Search, cut_off),
        fail
    ;   maplist(label_once, Suspensions),
        Fewer is Rounds - 1,
        rounds(Vars, Fewer, Search)
    ).

labelable(Term, Labelable) :-
    term_variables(Term, Vars),
    maplist(suspensions, Vars, Lists),
    append(Lists, Suspensions),
    include(can_label, Suspensions, Found),
    Labelable = Found.

can_label(Suspension) :-
    is_live(Suspension),
    suspension_kind(Suspension, What),
    ( What = delay(_, _, true, _) ; What = differ(_, _) ),
    !.

label_once(Suspension) :-
    (   can_label(Suspension)
    ->  suspension_kind(Suspension, What),
        suspension_variables(Suspension, Vars),
        retire(Suspension),
        (   What = differ(A, B)
        ->  tell(negation(neg_eq(A, B, [])), label, [])
        ;   What = delay(Residual, Known, _, _),
            % Labeling chooses values itself, so their errors must not reach the user.
            ( Known == [] -> new_origin(Residual, Vars, Origin) ; Origin = Known ),
            tell(resume(Residual, Vars), label, Origin)
        )
    ;   true
    ).
