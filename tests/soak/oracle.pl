:- module(soak_oracle,
          [ constraint_verdicts/5   % +Clauses, +Globals, +Negations, +Tuples, -Verdicts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(fixtures).
:- use_module(meaning).
:- use_module(pending).

/** <module> The truth of a negation on a ground instance, by plain Prolog

Goals and programs are translated to plain Prolog and run left to right, so
cuts, `\+` and findall/3 mean what Prolog says. Constraints become tests. Nothing
here uses negsimp, dif/2 or a solver.
*/

:- dynamic p1/2, p2/2, p3/2.

load_oracle(Clauses) :-
    maplist(retractall, [p1(_, _), p2(_, _), p3(_, _)]),
    forall(member((Head :- Body), Clauses),
           ( plain(Body, Plain),
             assertz((Head :- Plain))
           )).

%!  constraint_verdicts(+Clauses:list, +Globals:list, +Negations:list, +Tuples:list, -Verdicts:list) is det.
%
%   For each tuple of values, `unsure` or verdict(Truth, Licences): whether all the
%   negations hold, with any atom that raises taken as false, and what note/1 recorded.

constraint_verdicts(Clauses, Globals, Negations, Tuples, Verdicts) :-
    load_oracle(Clauses),
    maplist(refutation, Negations, Tests),
    current_prolog_flag(occurs_check, Old),
    setup_call_cleanup(
        set_prolog_flag(occurs_check, error),
        findall(Verdict, ( member(Globals, Tuples), verdict(Tests, Verdict) ), Verdicts),
        set_prolog_flag(occurs_check, Old)).

verdict(Tests, Verdict) :-
    nb_setval(soak_licences, []),
    (   catch(call_with_inference_limit(exclude(call, Tests, Failed), 50_000, Result), Ball, gave_up(Ball)),
        Result \== inference_limit_exceeded
    ->  nb_getval(soak_licences, Licences),
        ( Failed == [] -> Truth = true ; Truth = false ),
        Verdict = verdict(Truth, Licences)
    ;   Verdict = unsure
    ).

gave_up(Ball) :-
    \+ memberchk(Ball, [unsure, error(occurs_check(_, _), _)]),
    throw(Ball).

refutation(neg(Goal, Locals), no_solution(Locals, Plain)) :-
    plain(Goal, Plain).

plain((A, B), (PlainA, PlainB)) :- !,
    plain(A, PlainA),
    plain(B, PlainB).
plain((If -> Then ; Else), (unconstrained(If), ( PlainIf -> PlainThen ; PlainElse ))) :- !,
    committed(If, PlainIf),
    plain(Then, PlainThen),
    plain(Else, PlainElse).
plain((If *-> Then ; Else), (unconstrained(If), ( PlainIf *-> PlainThen ; PlainElse ))) :- !,
    committed(If, PlainIf),
    plain(Then, PlainThen),
    plain(Else, PlainElse).
plain((A ; B), (PlainA ; PlainB)) :- !,
    plain(A, PlainA),
    plain(B, PlainB).
plain(\+ Goal, Plain) :- !,
    plain((Goal -> fail ; true), Plain).
plain(once(Goal), Plain) :- !,
    plain((Goal -> true ; fail), Plain).
plain(forall(If, Then), Plain) :- !,
    plain(\+ (If, \+ Then), Plain).
plain(findall(Template, Goal, List), (unconstrained(Goal), findall(Template, Plain, List))) :- !,
    committed(Goal, Plain).
plain(!, (settled, !)) :- !.
plain(opaquely(Goal), (mind_irrationals(Goal), Plain)) :- !,
    plain(call(Goal), Plain).
plain(freeze(_, true), true) :- !.
plain(label(Vars), maplist(labeled, Vars)) :- !.
plain(clpr:Goal, Plain) :- !,
    plain(Goal, Plain).
plain(call(Goal), call(Plain)) :- !,
    plain(Goal, Plain).
plain(neg(Locals^Goal), Plain) :- !,
    plain(neg(Goal, Locals), Plain).
plain(neg_forall(Locals^If, Then), Plain) :- !,
    plain(neg((If, neg(Then, [])), Locals), Plain).
plain(neg_eq(A, B, Locals), Plain) :- !,
    plain(neg(A = B, Locals), Plain).
plain(neg(Goal, Locals), post(neg(Globals, soak_oracle:Test))) :- !,
    free_variables(neg(Goal, Locals), Globals),
    refutation(neg(Goal, Locals), Test).
plain(maplist(Closure, List), (needs(List), each(List, Closure))) :- !.
plain(Vars ins Domain, (post(fd(Vars ins Domain)), maplist(within(Domain), Vars))) :- !.
plain({A, B}, Plain) :- !,
    plain(({A}, {B}), Plain).
plain(Goal, post(Constraint)) :-
    constraint(Goal, Constraint),
    !.
plain(Goal, (unconstrained(Goal), evaluate(Goal))) :-
    functor(Goal, Name, 2),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]),
    !.
plain(Goal, (needs(Inputs), catch(Goal, error(Formal, _), raised(Formal)))) :-
    inputs(Goal, Inputs),
    !.
% The built-in crashes under the flag occurs_check.
plain(memberchk(X, List), (unconstrained(X-List), needs([spine(List)]), Found)) :- !,
    Found = ( member(X, List) -> true ; \+ is_list(List), raised(type_error(list, List)) ).
plain(Goal, (mind_irrationals(Goal), Goal)) :-
    functor(Goal, Name, _),
    memberchk(Name, [p1, p2, p3, big_table]),
    !.
plain(Goal, Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [true, fail, =, colour, edge]),
    !.
plain(Goal, (unconstrained(Goal), Goal)).

committed(Goal, (b_getval(soak_pending, Outer), b_setval(soak_pending, []), Plain, settled, Restore)) :-
    plain(Goal, Plain),
    Restore = b_setval(soak_pending, Outer).

constraint(dif(A, B), dif(A, B)).
constraint(type_set(Term, Type), type(Term, Type)).
constraint({Comparison}, q(Comparison)).
constraint(add(A, B, C), own(A + B = C)).
constraint(mul(A, B, C), own(A*B = C)).
constraint(sq(A, B), own(A*A = B)).
constraint(Goal, fd(Goal)) :-
    constraint_solver(Goal, fd).

%   Any one of these, if ground, lets the goal run as its properties say.
inputs(member(_, List), [spine(List)]).
inputs(append(A, _, C), [A, C]).
inputs(suffix(_, List), [List]).
inputs(phrase(_, List), [List]).
inputs(even(N), [N]).
inputs(between(Low, High, _), [Low-High]).
inputs(succ(A, B), [A, B]).
inputs(plus(A, B, C), [A-B, A-C, B-C]).
inputs(nth0(Place, List, _), [Place-List]).
inputs(nth1(Place, List, _), [Place-List]).
inputs(root(_, X), [X]).
inputs(below(_, X), [X]).
inputs(lt(X, Y), [X-Y]).
inputs(ge(X, Y), [X-Y]).
inputs(Goal, [Input]) :-
    Goal =.. [Name, Input|_],
    memberchk(Name, [ double, wrap, split, mirror, half, length, reverse, sort, msort, last, sum_list,
                      max_list, list_to_set, atom_length
                    ]).

:- public needs/1, each/2, evaluate/1, within/2.

within(Domain, Var) :-
    post(fd(Var in Domain)).

needs(Choices) :-
    unconstrained([]),
    (   is_list(Choices),
        ( Choices == [] ; member(Choice, Choices), is_given(Choice) )
    ->  true
    ;   ground(Choices)
    ->  true
    ;   unsure
    ).

is_given(Input) :-
    (   ground(Input)
    ->  true
    ;   subsumes_term(spine(_), Input),
        Input = spine(List),
        is_list(List)
    ).

each([], _).
each([Element|Elements], Closure) :-
    Closure =.. Parts,
    append(Parts, [Element], All),
    Goal =.. All,
    plain(Goal, Plain),
    call(Plain),
    each(Elements, Closure).

%   Prolog raises on an evaluation that comes before its inputs; the library may also put it in its place.
evaluate(Goal) :-
    (   ( Goal = (_ is Expression) -> ground(Expression) ; ground(Goal) )
    ->  true
    ;   note(instantiation_error)
    ),
    post(eval(Goal)).

free_variables(Goal, Free) :-
    quantified(Goal, Bound, []),
    term_variables(Bound, Quantified),
    term_variables(Quantified-Goal, All),
    append(Quantified, Free, All).

quantified(Term, Bound, Rest) :-
    (   compound(Term)
    ->  (   binder(Term, Own)
        ->  Bound = [Own|Inner]
        ;   Bound = Inner
        ),
        Term =.. [_|Arguments],
        foldl(quantified, Arguments, Inner, Rest)
    ;   Bound = Rest
    ).

binder(neg(_, Locals), Locals).
binder(neg(Locals^_), Locals).
binder(neg_forall(Locals^_, _), Locals).
binder(neg_eq(_, _, Locals), Locals).
binder(findall(Template, _, _), Template).
