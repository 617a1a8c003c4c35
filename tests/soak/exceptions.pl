:- module(soak_exceptions,
          [ is_excepted/5           % +Kind, +Case, +Clauses, +Way, +Judged
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(families).
:- use_module(meaning).
:- use_module(program).
:- use_module(ranges).
:- use_module(terms).
:- use_module(ways).

/** <module> What the contract leaves out

The oracles are unsure where a run needs the occurs check. The ways keep clear
of a float for a variable that an exact value has bound, and of the defects of
CLP(Q) and CLP(R). The rest is here.
*/

%!  is_excepted(+Kind, +Case, +Clauses:list, +Way, +Judged:pair) is semidet.
%
%   Judged is Tuple-Verdict.

%   The caller's own constraints reject the tuple, and may give the globals other values on which the goal does raise.
is_excepted(raised(_), _, _, Way, Tuple-_) :-
    way_part(ranges, Way, Ranges),
    standing(Ranges, Tuple, outside),
    !.
%   An answer made globals share a variable, as a positive goal would. The caller then gave it both a domain and a non-number.
is_excepted(raised(type_error), Case, _, Way, Tuple-_) :-
    way_part(ranges, Way, ranges(after, _, Constraints)),
    \+ maplist(subsumes_term(type(_, _)), Constraints),
    \+ maplist(number, Tuple),
    shares_a_variable(Way, Case),
    !.
%   In a formula or a replay, each delayed part is a negation of its own, and raises what its own ground run does.
is_excepted(raised(_), Case, _, Way, Tuple-_) :-
    ( way_part(replay, Way, replayed) ; way_part(entry, Way, neg_simplify) ),
    outcomes(Way, Case, [Tuple], [raised(error(Formal, Context))]),
    \+ is_from_a_binding(Formal, Context, Tuple),
    with_way_part(replay, direct, Way, Direct),
    ( way_part(entry, Way, neg_simplify) -> with_way_part(entry, neg, Direct, Stated) ; Stated = Direct ),
    with_way_part(site, called, Stated, Live),
    outcomes(Live, Case, [Tuple], [Outcome]),
    Outcome \= raised(error(Formal, _)),
    !.
%   neg_if/3 gives every solution of Cond, and one may be undefined though another is true.
is_excepted(wrongly_undefined, Case, _, Way, Tuple-verdict(false, _)) :-
    way_part(entry, Way, if(then)),
    with_way_part(entry, truth(1), Way, Once),
    with_way_part(site, called, Once, Called),
    outcomes(Called, Case, [Tuple], [1]),
    !.
%   Nonlinear constraints on unbounded integers may be undecided.
is_excepted(raised(undecided), Case, _, Way, Tuple-_) :-
    outcomes(Way, Case, [Tuple], [raised(error(undecided(negsimp:neg(Goal, Locals)), _))]),
    sub_term(Operation, Goal),
    compound(Operation),
    compound_name_arguments(Operation, Name, [Left, Right]),
    (   memberchk(Name, [/\, \/, xor, <<, >>])
    ;   memberchk(Name, [//, div, mod, rem, ^]), \+ ground(Right)
    ;   Name == (*), \+ ground(Left), \+ ground(Right)
    ),
    member(Var:Type, Locals),
    contains_var(Var, Operation),
    ( Type == integer ; contains_term(pinf, Type) ; contains_term(minf, Type) ),
    !.
%   neg_if/3 calls Cond, and CLP(Q) and CLP(R) forget a variable that cancels out.
is_excepted(wrong_success, case(_, _, Negations, _, _), Clauses, Way, _-verdict(_, Errors)) :-
    way_part(entry, Way, if(then)),
    memberchk(non_number, Errors),
    sub_term(Braces, Negations-Clauses),
    subsumes_term({_}, Braces),
    term_variables(Braces, Vars),
    member(Var, Vars),
    \+ occurrences_of_var(Var, Braces, 1),
    !.
%   neg_if/3 calls Cond for all its solutions, whatever is bound, and so does plain Prolog here.
is_excepted(raised(Name), case(_, Pairs, [neg(Goal, Locals)], Storage, _), _, Way, Tuple-_) :-
    way_part(entry, Way, if(_)),
    program_module(Storage, Module),
    pairs_keys(Pairs, Globals),
    member(Values, [Tuple, _]),
    copy_term(Globals-Locals-Goal, Values-Own-Cond),
    ( true ; member(Var:Type, Own), between(-3, 5, Var), negsimp:type_set(Var, Type) ),
    catch(( call_with_inference_limit(forall(Module:Cond, true), 30_000, _), fail ), error(Formal, _), true),
    functor(Formal, Name, _),
    !.
%   One negation gave a global a value, and the other raises on that. The contract speaks of each alone.
is_excepted(raised(_), case(Family, Globals, [First, Second], Storage, Versions), _, Way0, Tuple-_) :-
    with_way_part(site, called, Way0, Way),
    forall(member(Alone, [First, Second]),
           ( outcomes(Way, case(Family, Globals, [Alone], Storage, Versions), [Tuple], [Outcome]),
             Outcome \= raised(_)
           )),
    !.
%   neg_if/3 calls Cond, and CLP(FD) loses solutions where a divisor or an exponent may be negative.
is_excepted(wrong_failure, case(_, _, Negations, _, _), Clauses, Way, _) :-
    way_part(entry, Way, if(then)),
    solver_in(Negations-Clauses, fd),
    sub_term(Operation, Negations-Clauses),
    compound(Operation),
    compound_name_arguments(Operation, Name, [Left, Right]),
    memberchk(Name, [//, div, ^]),
    \+ is_list(Left),
    \+ ( integer(Right), Right >= 0 ),
    !.
%   A non-number was given to a wholly arithmetic goal. A later negation may always be one, since
%   an answer of the first can rule out its other branches.
is_excepted(Kind, Case, Clauses, Way, Tuple-verdict(_, Errors)) :-
    memberchk(Kind, [wrong_failure, wrong_success, raised(type_error), raised(domain_error)]),
    Case = case(constraints, Globals, [First|Later], _, _),
    (   memberchk(non_number, Errors)
    ->  true
    ;   pairs_values(Globals, Sorts),
        \+ maplist(is_well_sorted, Sorts, Tuple)
    ),
    (   solver_in(Later, _)
    ->  true
    ;   solver_in(Clauses, _),
        Later \== []
    ->  true
    ;   solver_in(First-Clauses, _)
    ->  \+ tells_non_numbers_apart(Globals, First, Clauses, Way, Tuple)
    ).

%   A solver has met a non-number of the tuple's.
is_from_a_binding(type_error(Type, Culprit), Context, Tuple) :-
    memberchk(Type, [integer, rational, real, number]),
    var(Context),
    contains_term(Culprit, Tuple).

%   Arithmetic treats all non-numbers alike, so a goal that does not is more than arithmetic.
%   Only values that are still possible when the negation is posted can show that.
tells_non_numbers_apart(Pairs, Negation, Clauses, Way, Tuple) :-
    pairs_keys_values(Pairs, Globals, Sorts),
    (   Nearby = Tuple
    ;   changed(Way, Sorts, Tuple, _, _, Nearby)
    ),
    nth1(Place, Sorts, _),
    findall(Other, ( changed(Way, Sorts, Nearby, Place, Value, Other), \+ number(Value), is_possible(Way, Other) ), Others),
    verdicts(constraints, Clauses, Globals, [Negation], Others, Verdicts),
    memberchk(verdict(true, _), Verdicts),
    memberchk(verdict(false, _), Verdicts),
    !.

changed(Way, Sorts, Tuple, Place, Value, Changed) :-
    nth1(Place, Sorts, Sort),
    \+ ( Place =:= 1, way_part(binding, Way, first_before) ),
    sample_values(Sort, Values),
    member(Value, [a, b|Values]),
    nth1(Place, Tuple, _, Rest),
    nth1(Place, Changed, Value, Rest).

is_possible(Way, Tuple) :-
    way_part(ranges, Way, Ranges),
    (   Ranges = ranges(before, _, _)
    ->  standing(Ranges, Tuple, inside)
    ;   true
    ).
