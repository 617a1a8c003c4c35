:- module(negsimp_twin,
          [ twin_body/3             % +Body, +Context, -Twin
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module(marks).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Rewrites a clause body to call the twins of its predicates

The result runs in `least_model.pl`, which defines the predicates that it calls.
*/

%!  twin_body(+Body, +Context, -Twin) is det.
%
%   Context is context(Module, Twins, Constrains). Twins pairs each predicate with tabled(Name) or copied(Name).
%   A table cannot hold a constraint, so one that is not yet ground is put off until the end of the body.

twin_body(Body, Context, Twin) :-
    conjunct(Body, Context, Early, true, Late),
    ( Late == true -> Twin = Early ; Twin = (Early, Late) ).

conjunct(Goal, Context, Twin, Late0, Late) :-
    Context = context(Module, Twins, Constrains),
    (   var(Goal)
    ->  Twin-Late = (Module:Goal)-Late0
    ;   Goal = Other:Inner,
        atom(Other)
    ->  conjunct(Inner, context(Other, Twins, Constrains), Twin, Late0, Late)
    ;   Goal = (First, Second)
    ->  Twin = (TwinFirst, TwinSecond),
        conjunct(First, Context, TwinFirst, Late0, Late1),
        conjunct(Second, Context, TwinSecond, Late1, Late)
    ;   home(Module:Goal, Home),
        constraint(Home, Goal, Context, Globals, Check)
    ->  Twin = ( ground(Globals) -> Check, Done = true ; Done = false ),
        Late = ( Late0, ( Done == true -> true ; ground(Globals) -> Check ; unconstrained(Module:Goal) ) )
    ;   Late = Late0,
        other_goal(Goal, Context, Twin)
    ).

home(Goal, Home) :-
    strip_module(Goal, _, Plain),
    callable(Plain),
    predicate_property(Goal, implementation_module(Home)).

%   Check decides Goal once Globals are ground.
constraint(dif, Goal, _, Goal, dif:Goal).
constraint(clpfd, Goal, _, Goal, clpfd:Goal) :-
    functor(Goal, Name, 2),
    % An equation is left out, as it may be there to compute a variable.
    memberchk(Name, ['#\\=', '#<', '#>', '#=<', '#>=']).
constraint(negsimp, Goal, Context, Globals, Denial) :-
    Context = context(Module, _, _),
    negation_in(Goal, Negated, Listed),
    unmarked(Module:Negated, Marked, Plain),
    append(Listed, Marked, Locals),
    maplist(var, Locals),
    term_variables(Locals, Distinct),
    term_variables(Distinct-Plain, All),
    append(Distinct, Globals, All),
    twin_body(Plain, Context, Twin),
    denial(Twin, Denial).

denial(Twin, Denial) :-
    ( reaches_a_twin(Twin) -> Denial = denied(Twin) ; Denial = (\+ Twin) ).

reaches_a_twin(Twin) :-
    sub_term(Part, Twin),
    compound(Part),
    ( Part = tabled(_, _) ; Part = twin_rule(_, _) ),
    !.

negation_in(neg(Goal), Goal, []).
negation_in(neg_post(Goal), Goal, []).
negation_in(neg(Goal, Qualified), Goal, Locals) :-
    strip_module(Qualified, _, Locals),
    is_list(Locals).
negation_in(neg_post(Goal, Locals), Goal, Locals) :-
    is_list(Locals).

other_goal(Goal, Context, Twin) :-
    Context = context(Module, Twins, Constrains),
    (   Goal = (First ; Second),
        \+ is_condition(First)
    ->  Twin = (TwinFirst ; TwinSecond),
        twin_body(First, Context, TwinFirst),
        twin_body(Second, Context, TwinSecond)
    ;   home(Module:Goal, Home),
        functor(Goal, Name, Arity),
        memberchk((Home:Name/Arity)-Kind, Twins),
        \+ predicate_property(Home:Goal, meta_predicate(_))
    ->  ( Kind = tabled(Own) -> Twin = ( note_call, tabled(Own, Goal) ) ; Kind = copied(Own), Twin = twin_rule(Own, Goal) )
    ;   \+ has_cut(Goal),
        control(Goal, Context, Control)
    ->  Twin = Control
    ;   Constrains == true
    ->  Twin = unconstrained(Module:Goal)
    ;   is_condition(Goal)
    ->  Twin = call(Module:Goal)
    ;   Twin = Module:Goal
    ).

%   These depend only on whether a goal has a solution, and not on the order of its solutions.
control(\+ Goal, Context, Denial) :-
    twin_body(Goal, Context, Twin),
    denial(Twin, Denial).
control(not(Goal), Context, Twin) :-
    control(\+ Goal, Context, Twin).
control(forall(Cond, Action), Context, Twin) :-
    control(\+ ( Cond, \+ Action ), Context, Twin).
control((Choice ; Else), Context, Twin) :-
    Choice = (Cond -> Then),
    Context = context(Module, _, _),
    maplist(body_in(Context), [Cond, Then, Else], [TwinCond, TwinThen, TwinElse]),
    Plain = ( unconstrained(Module:Cond) -> TwinThen ; TwinElse ),
    (   reaches_a_twin(TwinCond)
    ->  Twin = ( ground(Cond) -> ( TwinCond, TwinThen ; denied(TwinCond), TwinElse ) ; Plain )
    ;   Twin = Plain
    ).

body_in(Context, Body, Twin) :-
    twin_body(Body, Context, Twin).

is_condition(Goal) :-
    ( subsumes_term((_ -> _), Goal) ; subsumes_term((_ *-> _), Goal) ).

has_cut(Goal) :-
    (   Goal == !
    ->  true
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First, Second]),
        memberchk(Name, [',', ;, ->, *->]),
        ( has_cut(First) -> true ; has_cut(Second) )
    ).
