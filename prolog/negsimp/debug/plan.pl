:- module(negsimp_debug_plan,
          [ plan_clauses/3,         % +Goal, +Locals, -Clauses
            print_plan/2            % +Goal, +Clauses
          ]).
:- use_module('../core').
:- use_module('../runtime/manner').
:- use_module('../runtime/reify').
:- use_module('../runtime/shorten').
:- use_module('../solvers/clpfd').
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(listing), [portray_clause/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, reverse/2, select/3]).
:- use_module(library(prolog_code), [comma_list/2, semicolon_list/2]).

/** <module> Writes a plan as plain Prolog

`plans/compile.pl` makes the clauses that run. These mean the same, but use only the public interface and
when/2, and leave out the checks for a changed program.
*/

%!  plan_clauses(+Goal, +Locals:list, -Clauses:list) is det.

plan_clauses(Goal, Locals, Clauses) :-
    Given = neg_post(Goal, Locals),
    inspected(Given, Variables, _, _),
    maplist(kind, Variables, Kinds),
    copy_term_nat(Variables-Given, Globals-Negation),
    Head =.. [negation|Globals],
    findall((Head :- ground(Globals), !, \+ Run), ground_run(Negation, _, Run, direct), Ground),
    term_variables(Globals-Negation, All),
    (   term_attvars(Locals, []),
        member(Assumed, [Kinds, domains]),
        ( Assumed == domains -> maplist(as_domain, Kinds, Tried) ; Tried = Kinds ),
        plan(negation(Negation), post, All, dual(Tried), dual(Guards, Alternatives0, Nodes0), Residuals)
    ->  merged(Alternatives0-Nodes0, Alternatives-Nodes),
        foldl(guard, Guards, Tests, []),
        maplist(steps(Residuals-none), Alternatives, Bodies),
        ( Bodies == [] -> Body = fail ; semicolon_list(Body, Bodies) ),
        (   Tests == []
        ->  Open = [(Head :- Body)]
        ;   append(Tests, [!, Body], Goals),
            comma_list(Guarded, Goals),
            Open = [(Head :- Guarded), (Head :- negsimp:Negation)]
        ),
        maplist(node_clause(Residuals), Nodes, Suspended)
    ;   Open = [(Head :- negsimp:Negation)],
        Suspended = []
    ),
    append([Ground, Open, Suspended], Clauses).

%   Two nodes may differ only in the module from which a predicate is called.
merged(Alternatives0-Nodes0, Merged) :-
    (   select(Node, Nodes0, Others0),
        member(Other, Others0),
        maplist(arg(1), [Node, Other], [Kept, Dropped]),
        Kept < Dropped,
        maplist(renumbered(Dropped, Kept), [Node, Other], [node(_, Values, _, Cases), node(_, OtherValues, _, OtherCases)]),
        Values-Cases =@= OtherValues-OtherCases
    ->  exclude(==(Other), Nodes0, Others),
        renumbered(Dropped, Kept, Alternatives0-Others, Fewer),
        merged(Fewer, Merged)
    ;   Merged = Alternatives0-Nodes0
    ).

%   The arguments of the other steps are the user's terms, and stay as they are.
renumbered(From, To, Term, New) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        memberchk(Name, [-, '[|]', node, switch, case])
    ->  (   Name == node,
            Arguments = [Number, Values|Rest]
        ->  ( Number == From -> Own = To ; Own = Number ),
            Kept = [Own, Values]
        ;   ( Name == case -> Arguments = [Pattern|Rest], Kept = [Pattern] ; Kept-Rest = []-Arguments )
        ),
        maplist(renumbered(From, To), Rest, NewRest),
        append(Kept, NewRest, NewArguments),
        compound_name_arguments(New, Name, NewArguments)
    ;   New = Term
    ).

kind(Var, Kind) :-
    ( is_fd_variable(Var) -> Kind = domain ; Kind = variable ).

as_domain(_, domain) :-
    is_fd_loaded.

%   Only the kinds that the steps rely on are tested. The other guards choose between this and the rewriting.
guard(Guard, Tests, Rest) :-
    (   Guard = domain(Var)
    ->  Tests = [( integer(Var) ; clpfd:fd_var(Var) )|Rest]
    ;   Guard = variable(Var)
    ->  Tests = [var(Var)|Rest]
    ;   Tests = Rest
    ).

steps(Context, Steps, Body) :-
    exclude(subsumes_term(origin(_, _)), Steps, Shown),
    maplist(step(Context), Shown, Goals),
    ( Goals == [] -> Body = true ; comma_list(Body, Goals) ).

step(Residuals-Rewrite, Step, Goal) :-
    (   Step = node(Number, Values)
    ->  node_head(Number, Values, Goal)
    ;   ( Step = wait(Number, Values) ; Step = delay(Number, Values) )
    ->  posted(Residuals, Number, Values, Goal)
    ;   Step == rewrite
    ->  Goal = Rewrite
    ;   plain_step(Step, Goal)
    ).

plain_step(fail, fail).
plain_step(differ(A, B), dif(A, B)).
plain_step(type(Term, Type), negsimp:type_set(Term, Type)).
plain_step(integer_type(Term, Type, _), negsimp:type_set(Term, Type)).
plain_step(goal(Constraint), Constraint).

node_head(Number, Values, Head) :-
    atom_concat(negation_, Number, Name),
    Head =.. [Name|Values].

posted(Residuals, Number, Values, negsimp:neg_post(Goal, Locals)) :-
    nth0(Number, Residuals, Residual),
    residual_negation(Residual, Values, neg(Goal, Locals)).

node_clause(Residuals, node(Number, Shared, _, Described), (Head :- Body)) :-
    copy_term(Shared-Described, Values-Switches),
    node_head(Number, Values, Head),
    posted(Residuals, Number, Values, Rewrite),
    (   Switches == []
    ->  Body = Rewrite
    ;   maplist(bound_key, Switches, Conditions),
        semicolon_list(Condition, Conditions),
        reverse(Switches, LastFirst),
        foldl(switch(Residuals-Rewrite, Values), LastFirst, when(Condition, Head), Body)
    ).

bound_key(switch(Key, _, _), nonvar(Key)).

switch(Context, Values, switch(Key, Cases, Steps), Later, ( nonvar(Key) -> Chosen ; Later )) :-
    steps(Context, Steps, Otherwise),
    reverse(Cases, LastFirst),
    foldl(case(Context, Values, Key), LastFirst, Otherwise, Chosen).

case(Context, Values, Key, Case, Later, ( Key = Pattern -> Body ; Later )) :-
    copy_term(Values-Case, Values-case(Pattern, Steps)),
    steps(Context, Steps, Body).

%!  print_plan(+Goal, +Clauses:list) is det.

print_plan(Goal, Clauses) :-
    strip_module(Goal, Module, _),
    forall(member((Head :- Body), Clauses),
           ( shortened(Body, [Module], Short),
             current_output(Out),
             portray_clause(Out, (Head :- Short), [module(Module)])
           )).
