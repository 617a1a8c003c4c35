:- module(negsimp_compile,
          [ ground_clause/5,        % +Negation, +Variables, -Guard, -Body, -Direct
            dual_clause/6,          % +Negation, +Variables, +Kinds, -Guard, -Body, -Nodes
            residual_dual/6         % +Residual, +Origin, -Values, -Guard, -Body, -Nodes
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(cache).
:- use_module(steps).
:- use_module('../program/clauses').
:- use_module('../runtime/bounded').
:- use_module('../runtime/differ').
:- use_module('../runtime/least_model').
:- use_module('../runtime/manner').
:- use_module('../runtime/marks').
:- use_module('../runtime/origin').
:- use_module('../runtime/post').
:- use_module('../runtime/reify').
:- use_module('../runtime/requests', []).
:- use_module('../runtime/run').
:- use_module('../runtime/store').
:- use_module('../runtime/well_founded').
:- use_module('../solvers/clpfd').
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(prolog_code), [comma_list/2, semicolon_list/2]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, reverse/2, same_length/2, subtract/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Turns the core's plans into Prolog clauses

A negation here is one of neg(Goal), neg(Goal, Locals), neg_post(Goal), neg_post(Goal, Locals),
neg_forall(Cond, Action), neg_if(Cond, Flag = true, Flag = false) and neg_truth(Goal, B), over variables
that stand for any values.
*/

%!  ground_clause(+Negation, +Variables:list, -Guard, -Body, -Direct) is semidet.
%
%   When Guard holds the globals are ground, and Body decides Negation. Direct is direct(Globals, Test) if `\+`
%   is right whenever Test holds, and otherwise `none`.

ground_clause(Negation, Variables, Guard, Body, Direct) :-
    negated(Negation, Negated, _),
    ground_run(Negated, Globals, Goal, Manner),
    term_variables(Negated, Own),
    include(is_among(Variables), Own, Given),
    partition(is_among(Globals), Given, Ordered, Locals),
    given_test(Ordered, Test),
    local_tests(Locals, [], LocalTests),
    (   Manner == direct
    ->  Direct = direct(Ordered, Test),
        direct_body(Negation, Goal, Body)
    ;   Direct = none,
        Manner \== rewriting,
        guarded_body(Negation, Manner, Globals, Goal, Body)
    ),
    ( Negation = neg_truth(_, B) -> OwnTests = [( var(B) ; B == 0 ; B == 1 )] ; OwnTests = [] ),
    append([[Test], LocalTests, OwnTests], All),
    conjunction(All, Guard).

%   The negation within, and the mode in which its answers are wanted.
negated(neg_if(Cond, _, _), neg(Cond), branch) :- !.
negated(neg_truth(Goal, _), neg(Goal), post) :- !.
negated(Negation, Negation, Mode) :-
    ( functor(Negation, neg_post, _) -> Mode = post ; Mode = branch ).

direct_body(neg_if(Cond, Then, Else), _, ( Plain *-> Then ; Else )) :- !,
    unmarked(Cond, _, Plain).
direct_body(neg_truth(_, B), Goal, ( \+ Goal -> B = 0 ; B = 1 )) :- !.
direct_body(_, Goal, \+ Goal).

guarded_body(Negation, Manner, Globals, Goal, Body) :-
    (   Negation = neg_if(Cond, Then, Else)
    ->  unmarked(Cond, _, Plain),
        ( Manner = tentative(Loop) -> Positive = looping(Loop) ; Positive = Manner ),
        Outcomes = outcomes((negsimp_requests:finite_solution(Positive, Plain), Then), Else)
    ;   Negation = neg_truth(_, B)
    ->  Outcomes = outcomes(B = 1, B = 0)
    ;   Outcomes = outcomes(fail, true)
    ),
    Outcomes = outcomes(IfTrue, IfFalse),
    (   Manner = tentative(_)
    ->  General = negsimp_steps:rewritten(Negation)
    ;   IfTrue == fail
    ->  General = negsimp_run:refute(Manner, Goal)
    ;   General = ( negsimp_run:ground_truth(Manner, Goal, Truth),
                    ( Truth == true -> IfTrue ; Truth == false -> IfFalse ; negsimp_steps:rewritten(Negation) ) )
    ),
    (   copy_term(Globals-Goal, Globals-Copy),
        quick_run(Manner, Copy, Found, Run)
    ->  Body = ( Run -> ( Found == true -> IfTrue ; IfFalse ) ; General )
    ;   Body = General
    ).

%   Run binds Truth in the common case, and fails in the others.
quick_run(looping(Loop), Goal, Truth, Run) :-
    first_turn(Loop, Goal, Truth, Run).
quick_run(tentative(_), Goal, Truth, Run) :-
    tentative_run(Goal, Truth, Run).
quick_run(unknown, Goal, Truth, ( clause(Goal, Body) -> Body == true, Truth = true ; Truth = false )) :-
    predicate_property(Goal, dynamic),
    \+ ( member(Property, [tabled, incremental, monotonic, ssu, wrapped(_)]), predicate_property(Goal, Property) ).
quick_run(tabled(direct), Goal, Truth, Run) :-
    outside_tables(Goal, Truth, Run).

%   The terms are ground, and the core would read them as plain data.
given_test(Terms, Test) :-
    (   Terms == []
    ->  Test = true
    ;   maplist(atomic_test, Terms, Atomic),
        maplist(data_test, Terms, Data),
        ( Terms = [Only] -> All = Only ; All = Terms ),
        maplist(conjunction, [Atomic, [ground(All), acyclic_term(All)|Data]], [AreAtomic, AreData]),
        Test = ( AreAtomic -> true ; AreData )
    ).

atomic_test(Term, atomic(Term)).

data_test(Term, \+ Term = _:_).

local_tests([], _, []).
local_tests([Local|Locals], Globals, [Test]) :-
    (   Locals-Globals == []-[]
    ->  Test = ( var(Local), \+ attvar(Local) )
    ;   Test = negsimp_steps:can_be_local([Local|Locals], Globals)
    ).

conjunction(Goals, Conjunction) :-
    ( Goals == [] -> Conjunction = true ; comma_list(Conjunction, Goals) ).

%!  dual_clause(+Negation, +Variables:list, +Kinds:list, -Guard, -Body, -Nodes:list) is semidet.
%
%   When Guard holds, Body posts Negation. It may enter the nodes whose clauses are Nodes. Kinds has
%   one of `term`, `variable`, `integer` and `domain` for each of Variables.

dual_clause(Negation, Variables, Kinds, Guard, Body, Nodes) :-
    with_readings(open_plan(Negation, Variables, Kinds, Tests, Body, Nodes), Readings),
    \+ memberchk(_-unknown, Readings),
    include(may_change_unseen, Readings, Checked),
    currency_tests(Checked, Checks),
    append(Tests, Checks, All),
    conjunction(All, Guard).

may_change_unseen(Head-_) :-
    (   predicate_property(Head, dynamic)
    ->  true
    ;   predicate_property(Head, implementation_module(Home)),
        \+ ( module_property(Home, class(Class)), memberchk(Class, [system, library]) ),
        \+ library_module(Home)
    ).

open_plan(Negation, Variables, Kinds, Tests, Body, Nodes) :-
    negated(Negation, Negated, Mode),
    inspected(Negated, Globals, Logical, []),
    pairs_keys_values(Pairs, Variables, Kinds),
    maplist(kind_in(Pairs), Globals, GlobalKinds),
    term_variables(Negated, Own),
    include(is_among(Variables), Own, Given),
    exclude(is_among(Globals), Given, Locals),
    local_tests(Locals, Globals, LocalTests),
    (   Negation = neg_truth(Goal, B)
    ->  reified(Goal, Globals, GlobalKinds, B, OwnTests, Body),
        Nodes = []
    ;   dual(negation(Negated), Mode, Globals, GlobalKinds, [], OwnTests, Dual, Nodes),
        (   Negation = neg_if(Cond, Then, Else)
        ->  Logical == true,
            unmarked(Cond, Marked, Plain),
            solution_step(Cond, Marked, Plain, Globals, Solution),
            Body = ( Solution, Then ; Dual, Else )
        ;   Body = Dual
        )
    ),
    % A ground goal is run, unless a solver would have to help.
    (   Negation == Negated,
        memberchk(integer, GlobalKinds),
        ground_run(Negated, _, _, rewriting)
    ->  Open = []
    ;   open_test(Globals, Test),
        Open = [Test]
    ),
    append([Open, OwnTests, LocalTests], Tests).

%   As solution/2. A goal that can post no constraint needs no guard on plain variables.
solution_step(Cond, Marked, Plain, Globals, Solution) :-
    General = negsimp_reify:solution(Cond, true),
    (   Marked \== []
    ->  Solution = General
    ;   is_arithmetic(Plain)
    ->  Solution = Plain
    ;   maplist(flat_test, Globals, Tests),
        conjunction(Tests, AreFlat),
        ground_run(neg(Cond), _, _, direct)
    ->  Solution = ( AreFlat -> Plain, acyclic_term(Globals) ; General )
    ;   Solution = General
    ).

flat_test(Term, ( atomic(Term) -> true ; IsPlain )) :-
    accessor(is_plain(Term), IsPlain).

open_test(Globals, Test) :-
    foldl(or_unbound, Globals, \+ ground(Globals), Test).

or_unbound(Var, Test, ( var(Var) -> true ; Test )).

kind_in(Pairs, Var, Kind) :-
    member(Other-Kind, Pairs),
    Other == Var,
    !.

%   A goal that CLP(FD) can reify for any integers.
reified(Goal, Globals, Kinds, B, Tests, Body) :-
    memberchk(domain, Kinds),
    subtract(Kinds, [domain, integer], []),
    findall(Copy,
            ( fd_call(ins(Globals, '..'(inf, sup))),
              reifiable(Goal, Found),
              copy_term_nat(Globals-Found, Copy)
            ),
            [Globals-Constraint]),
    maplist(kind_test, Kinds, Globals, KindTests),
    Tests = [( var(B) -> negsimp_store:own_type(B, any) ; B == 0 ; B == 1 )|KindTests],
    solver_goal(clpfd:'#<==>'(Constraint, B), Body).

kind_test(Kind, Var, Test) :-
    Guard =.. [Kind, Var],
    guard(Guard, Test).

%!  residual_dual(+Residual, +Origin, -Values:list, -Guard, -Body, -Nodes:list) is semidet.
%
%   The same for a negation that is posted already.

residual_dual(Residual, Origin, Values, Guard, Body, Nodes) :-
    same_length(Values, Kinds),
    maplist(=(term), Kinds),
    dual(resume(Residual, Values), post, Values, Kinds, Origin, Tests, Body, Nodes),
    conjunction(Tests, Guard).

dual(Task, Mode, Globals, Kinds, Origin, Tests, Body, Nodes) :-
    term_variables(Globals-Task, Variables),
    plan(Task, Mode, Variables, dual(Kinds), dual(Guards, Alternatives, Described), Residuals),
    \+ splits_a_domain(Kinds, Alternatives),
    maplist(guard, Guards, Tests),
    maplist(alternative(Residuals, Origin), Alternatives, Bodies),
    ( Bodies == [] -> Body = fail ; semicolon_list(Body, Bodies) ),
    maplist(node_clause(Residuals), Described, Nodes).

%   With the integers at hand, the rewriting makes one domain of a choice about one variable.
splits_a_domain(Kinds, Alternatives) :-
    subtract(Kinds, [integer], [_]),
    (   Alternatives = [_, _|_]
    ;   member(Steps, Alternatives),
        ( member(goal(Constraint), Steps) ; member(unless(_, Constraint), Steps) ),
        subsumes_term(_:'#\\/'(_, _), Constraint)
    ),
    !.

alternative(Residuals, Given, Steps, Body) :-
    ( memberchk(origin(_, _), Steps) -> true ; Origin = Given ),
    steps(Steps, context(Residuals, Origin, none), Goals),
    % Before a semicolon, an if-then would take the next alternative for its else.
    ( Goals = (_ -> _) -> Body = (Goals, true) ; Body = Goals ).

guard(term(Term),        ( atomic(Term) -> true ; IsPlain -> true ; negsimp_steps:is_untyped(Term) )) :-
    accessor(is_plain(Term), IsPlain).
guard(variable(Term),    IsPlain) :-
    accessor(is_plain(Term), IsPlain).
guard(integer(Term),     integer(Term)).
guard(domain(Term),      negsimp_post:is_bare_domain(Term)).
guard(distinct(A, B),    A \== B).
guard(unbound(Terms),    negsimp_steps:are_unbound(Terms)).
guard(open(Terms),       Test) :-
    open_test(Terms, Test).

steps(Steps, Context, Body) :-
    maplist(step(Context), Steps, Goals),
    conjunction(Goals, Body).

step(context(Residuals, Origin, Rewrite), Step, Goal) :-
    (   Step =.. [Name, Number, Values],
        memberchk(Name, [origin, node, wait, delay])
    ->  nth0(Number, Residuals, Residual),
        residual_step(Name, Residual, Values, Origin, Goal)
    ;   Step == rewrite
    ->  Goal = Rewrite
    ;   plain_step(Step, Goal)
    ).

residual_step(origin, Whole, Globals, Origin, Origin = New) :-
    new_origin(Whole, Globals, New).
residual_step(node, Residual, Values, Origin, negsimp_cache:node(Residual, Values, Origin)).
residual_step(wait, Residual, Values, Origin, Goal) :-
    (   Origin == [],
        residual_negation(Residual, Values, Negation),
        ground_run(Negation, _, Run, direct)
    ->  epoch(Epoch),
        Goal = negsimp_store:when_ground(Values, direct(Epoch, Run, run(Residual, Values, [])))
    ;   Goal = negsimp_post:post_part(wait(Residual, Values, false), Origin)
    ).
residual_step(delay, Residual, Values, Origin, negsimp_post:post_part(delay(Residual, Values, true), Origin)).

plain_step(fail, fail).
plain_step(differ(A, B), Goal) :-
    General = negsimp_post:post_differ(A, B),
    (   ( is_list(A), is_list(B), same_length(A, B), A \== [] -> append(A, B, Parts) ; Parts = [A, B] ),
        maplist(is_flat, Parts)
    ->  flat_differ(A, B, General, Goal)
    ;   Goal = General
    ).
plain_step(type(Term, Description), negsimp_steps:post_type(Term, Type)) :-
    type_new(Description, Type).
plain_step(integer_type(Var, Description, Presumed), negsimp_post:post_all([type(Var, Type, clpfd, Presumed)], [])) :-
    type_new(Description, Type).
plain_step(evaluate(Value, Expression), Value is Expression).
plain_step(test(Comparisons), ( Comparisons -> true )).
plain_step(unless(Comparisons, Constraint), ( Comparisons -> true ; Goal )) :-
    solver_goal(Constraint, Goal).
plain_step(goal(Constraint), Goal) :-
    solver_goal(Constraint, Goal).

is_flat(Term) :-
    \+ compound(Term).

solver_goal(Constraint, ( Constraint -> true )) :-
    Constraint = clpfd:_,
    load_fd.

node_clause(Residuals, node(Number, Shared, Traits, Described), ( node(Residual, Values, Origin) :- !, Body )) :-
    copy_term(Shared-Described, Values-Switches),
    nth0(Number, Residuals, Residual),
    Rewrite = negsimp_steps:rewrite(Residual, Values, Origin),
    maplist(arg(1), Switches, Keys),
    Await = negsimp_steps:await(Keys, Residual, Values, Origin),
    (   Switches == []
    ->  Otherwise = Rewrite
    ;   memberchk(alert, Traits)
    ->  Otherwise = ( negsimp_steps:are_unbound(Values) -> Await ; Rewrite )
    ;   Otherwise = Await
    ),
    reverse(Switches, Reversed),
    foldl(switch(context(Residuals, Origin, Rewrite)), Reversed, Otherwise, Switched),
    (   memberchk(nested, Traits)
    ->  Body = ( negsimp_steps:is_small(Values) -> Switched ; Rewrite )
    ;   Body = Switched
    ).

switch(Context, switch(Key, Cases, Steps), Later, ( nonvar(Key) -> Chosen ; Later )) :-
    steps(Steps, Context, Otherwise),
    reverse(Cases, Reversed),
    foldl(case(Context, Key), Reversed, Otherwise, Chosen).

case(Context, Key, case(Shared, Described), Later, ( Key = Pattern -> Body ; Later )) :-
    % The core numbers the variables of each pattern from the same place.
    term_variables(Shared, Own),
    term_variables(Own-Described, All),
    append(Own, Outer, All),
    copy_term(Outer-Shared-Described, Outer-Pattern-Steps),
    steps(Steps, Context, Body).
