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

Finite domains are labeled first, for a while. Then the core is asked. What it cannot
decide is searched to the end, and at last by a few small values.
*/

%   What labeling may take before the core has its turn.
labeling_inferences(10_000_000).

%!  pending_truth(+Variables:pair, +Depth:integer, -Truth:atom) is det.
%
%   Whether the constraints have a solution: `true`, `false` or `unknown`. Variables is Own-Pending: those
%   to label first, and all that have constraints.

pending_truth(_-Pending, _, Truth) :-
    has_real_witness(Pending),
    !,
    Truth = true.
pending_truth(Own-Pending, Depth, Truth) :-
    term_attvars(Pending, Vars),
    (   finite_choice(Own, Vars, Choice)
    ->  labeling_inferences(Limit),
        (   call_with_inference_limit(searched_truth(Choice, Vars, Depth, Found), Limit, Result),
            Result \== inference_limit_exceeded
        ->  ( Found == unknown -> core_truth(Pending, decide, Depth, Truth) ; Truth = Found )
        ;   core_truth(Pending, decide, 0, Decided),
            Decided \== unknown
        ->  Truth = Decided
        ;   searched_truth(Choice, Vars, Depth, Truth)
        )
    ;   core_truth(Pending, decide, Depth, Decided),
        (   Decided == unknown,
            has_small_witness(Pending)
        ->  Truth = true
        ;   Truth = Decided
        )
    ).

searched_truth(Choice, Vars, Depth, Truth) :-
    Doubt = doubt(false),
    (   \+ ( call_residue_vars(Choice, New),
             term_attvars(Vars-New, Left),
             ( Left == [] -> true ; is_solvable([]-Left, Depth, Doubt) )
           )
    ->  arg(1, Doubt, Truth)
    ;   Truth = true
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

finite_choice(Own, Vars, Choice) :-
    (   member(Finite, Vars),
        has_finite_domain(Finite)
    ->  Choice = ( label_finite(Own), label_finite(Vars) )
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
