:- module(negsimp_pending,
          [ pending_truth/3         % +Pending, +Depth, -Truth
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(core).
:- use_module(run).
:- use_module(solvers).
:- use_module(store).

/** <module> Solves the constraints that a run leaves pending

The core is asked first. What it cannot decide is searched, by the values of
finite domains, and at last by a few small values.
*/

%!  pending_truth(+Pending:list, +Depth:integer, -Truth:atom) is det.
%
%   Whether the constraints on these variables have a solution: `true`, `false` or `unknown`.

pending_truth(Pending, _, Truth) :-
    has_real_witness(Pending),
    !,
    Truth = true.
pending_truth(Pending, Depth, Truth) :-
    core_truth(Pending, post, 0, Quick),
    (   Quick \== unknown
    ->  Truth = Quick
    ;   term_attvars(Pending, Vars),
        finite_choice(Vars, Choice)
    ->  Doubt = doubt(false),
        (   \+ ( call(Choice),
                 is_solvable(Vars, Depth, Doubt)
               )
        ->  arg(1, Doubt, Truth)
        ;   Truth = true
        )
    ;   core_truth(Pending, decide, Depth, Decided),
        (   Decided == unknown,
            has_small_witness(Pending)
        ->  Truth = true
        ;   Truth = Decided
        )
    ).

has_small_witness(Pending) :-
    term_variables(Pending, Vars),
    part_inference_limit(Limit),
    Search = ( call_residue_vars(maplist(take_small_value, Vars), New), term_attvars(Vars-New, []) ),
    \+ \+ ( call_with_inference_limit(Search, Limit, Result),
            !,
            Result \== inference_limit_exceeded
          ).

take_small_value(Term) :-
    (   var(Term)
    ->  member(Value, [0, 1, 2, -1, []]),
        catch(Term = Value, error(_, _), fail)
    ;   true
    ).

%   Linear constraints over the reals have a solution midway between their bounds, with no projection.
has_real_witness(Pending) :-
    term_attvars(Pending, Vars),
    include(is_real_variable, Vars, Reals),
    Reals \== [],
    \+ \+ ( catch(call_residue_vars(maplist(take_inner_value, Reals), New), error(_, _), fail),
            term_attvars(Vars-New, Left),
            maplist(is_solver_bookkeeping, Left)
          ).

finite_choice(Vars, Choice) :-
    include(has_finite_domain, Vars, Finite),
    (   Finite \== []
    ->  Choice = solver_call(clpfd, labeling([ff], Finite))
    ;   member(Var, Vars),
        get_attr(Var, clpb, _)
    ->  Choice = between(0, 1, Var)
    ;   member(Var, Vars),
        own_type(Var, Type),
        Type \== any,
        finite_members(Type, Members)
    ->  Choice = finite_member(Members, Var)
    ).

has_finite_domain(Var) :-
    solver_of(Var, clpfd),
    solver_call(clpfd, fd_size(Var, Size)),
    integer(Size).

%   Asks the core about a copy of the constraints. What it leaves to be run is run while Depth lasts.
core_truth(Pending, Mode, Depth, Truth) :-
    constraints_on(Pending, Goal),
    term_variables(Goal, Locals),
    (   solve(negation(neg(negsimp_pending:Goal, Locals)), Mode, Locals-[], answer(Left, _, _))
    ->  foldl(part_truth(Depth), Left, false, Truth)
    ;   Truth = true
    ).

part_truth(Depth, Constraint, Truth0, Truth) :-
    (   Truth0 == true
    ->  Truth = true
    ;   Depth > 0,
        Constraint = wait(Residual, [], _),
        residual_negation(Residual, [], neg(Goal, Locals)),
        Less is Depth - 1,
        catch(truth(Goal, Locals, Less, Found), error(_, _), fail),
        Found \== unknown
    ->  (   Found == true
        ->  Truth = true
        ;   Truth = Truth0
        )
    ;   Truth = unknown
    ).

constraints_on(Pending, Goal) :-
    term_attvars(Pending, Vars),
    (   member(Var, Vars),
        solver_of(Var, Solver),
        Solver \== clpfd
    ->  true
    ;   Solver = clpq
    ),
    copy_term(Vars, _, Goals),
    foldl(conjoined(Solver), Goals, true, Goal).

conjoined(Solver, Goal, Others, (Others, Qualified)) :-
    (   Goal = {_}
    ->  Qualified = Solver:Goal
    ;   Goal = _:_
    ->  Qualified = Goal
    ;   Qualified = user:Goal
    ).
