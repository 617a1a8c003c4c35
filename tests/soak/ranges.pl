:- module(soak_ranges,
          [ random_ranges/3,        % +Sorts, +Solver, -Ranges
            restrict/3,             % +Ranges, +When, +Globals
            standing/3              % +Ranges, +Tuple, ?Standing
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd), []).
:- use_module(library(clpq), []).
:- use_module(library(clpr), []).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(negsimp), [type_set/2]).
:- use_module(arithmetic, [domain/1]).
:- use_module(choice).
:- use_module(meaning).
:- use_module(terms).

/** <module> The caller's own constraints on the globals

Ranges is `none` or ranges(When, Vars, Constraints). Vars stand for the globals.
When is `before` or `after` the negation. A constraint is type(Var, Type), fd(C),
q(C) or r(C).
*/

%!  random_ranges(+Sorts:list, +Solver:atom, -Ranges) is det.
%
%   Solver is the one that the goal uses: CLP(FD) and CLP(Q) must not be made to relate the same variables.

random_ranges(Sorts, Solver, Ranges) :-
    pairs_keys_values(Env, Vars, Sorts),
    maplist(range, Env, Own),
    (   chance(40),
        shuffled(Env, [X-Sort, Y-Sort|_]),
        relation(Sort, Solver, X, Y, Relation)
    ->  pick([[Relation], [Relation|Own]], Constraints)
    ;   Constraints = Own
    ),
    pick_weighted([5-none, 3-ranges(before, Vars, Constraints), 2-ranges(after, Vars, Constraints)], Ranges).

range(Var-Sort, Constraint) :-
    (   Sort == int,
        chance(80)
    ->  domain(Domain),
        Constraint = fd(Var in Domain)
    ;   ( Sort == real ; Sort == rat, chance(50) )
    ->  pick([<, >, =<, >=], Op),
        sample(Sort, Bound),
        Comparison =.. [Op, Var, Bound],
        memberchk(Sort-Constraint, [rat-q(Comparison), real-r(Comparison)])
    ;   type(Sort, Type),
        Constraint = type(Var, Type)
    ).

relation(int, fd, X, Y, fd(Relation)) :-
    pick([X #< Y, X #>= Y, X #\= Y, X #= Y + 1, X + Y #= 1, all_different([X, Y]), X #> 0 #<==> Y #> 1], Relation).
relation(rat, q, X, Y, q(Relation)) :-
    pick([X < Y, X >= Y, X = Y + 1, X + Y = 1], Relation).
relation(real, r, X, Y, r(Relation)) :-
    pick([X < Y, X = Y + 1, X + Y = 1], Relation).

%!  restrict(+Ranges, +When:atom, +Globals:list) is semidet.
%
%   Posts the constraints if this is their time.

restrict(Ranges, When, Globals) :-
    (   copy_term(Ranges, ranges(When, Globals, Constraints))
    ->  maplist(post, Constraints)
    ;   true
    ).

%   A global that the negation has bound to a non-number is outside the range.
post(type(Var, Type)) :- !,
    type_set(Var, Type).
post(Constraint) :-
    \+ \+ ( copy_term_nat(Constraint, Instance),
            term_variables(Instance, Vars),
            maplist(=(0), Vars),
            \+ constraint_standing(Instance, ill_typed)
          ),
    post_to_solver(Constraint).

post_to_solver(fd(Constraint)) :- call(clpfd:Constraint).
post_to_solver(q(Comparison)) :- clpq:{Comparison}.
post_to_solver(r(Comparison)) :- clpr:{Comparison}.

%!  standing(+Ranges, +Tuple:list, ?Standing:atom) is semidet.
%
%   Standing is `inside`, `outside`, or `ill_typed` if a solver would raise on these values.

standing(none, _, inside).
standing(ranges(_, Vars, Own), Tuple, Standing) :-
    copy_term(Vars-Own, Tuple-Constraints),
    maplist(constraint_standing, Constraints, Standings),
    once(( member(Worst, [ill_typed, outside, inside]), memberchk(Worst, Standings) )),
    Standing = Worst.

constraint_standing(Constraint, Standing) :-
    catch(( holds(Constraint) -> Found = inside ; Found = outside ), non_number, Found = ill_typed),
    Standing = Found.

holds(type(Value, Type)) :- has_type(Value, Type).
holds(fd(Constraint)) :- fd_holds(Constraint).
holds(q(Comparison)) :- real_holds(Comparison).
holds(r(Comparison)) :- real_holds(Comparison).
