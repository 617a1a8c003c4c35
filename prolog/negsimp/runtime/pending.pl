:- module(negsimp_pending,
          [ pending_truth/3,        % +Variables, :Leftover, -Truth
            is_solvable/3           % +Variables, :Leftover, +Doubt
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(known).
:- use_module(store).
:- use_module('../solvers/clpb').
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module('../solvers/solvers').
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).

/** <module> Solves the constraints that a run leaves pending

Finite domains are labeled first, for a while. Then the core is asked. What it cannot
decide is searched to the end, and at last by a few small values.
*/

:- meta_predicate pending_truth(+, 3, -), is_solvable(+, 3, +).

%   What labeling may take before the core has its turn.
labeling_inferences(10_000_000).

%!  pending_truth(+Variables:pair, :Leftover, -Truth:atom) is det.
%
%   Whether the constraints have a solution: `true`, `false` or `unknown`. Variables is Own-Pending: those
%   to label first, and all that have constraints. call(Leftover, Goal, Locals, Truth) runs a goal that the core
%   cannot decide.

pending_truth(_-Pending, _, Truth) :-
    has_real_witness(Pending),
    !,
    Truth = true.
pending_truth(Own-Pending, Leftover, Truth) :-
    term_attvars(Pending, Vars),
    (   finite_choice(Own, Vars, Choice)
    ->  labeling_inferences(Limit),
        (   call_with_inference_limit(searched_truth(Choice, Vars, Leftover, Found), Limit, Result),
            Result \== inference_limit_exceeded
        ->  ( Found == unknown -> core_truth(Pending, Leftover, Truth) ; Truth = Found )
        ;   core_truth(Pending, nothing_runs, Decided),
            Decided \== unknown
        ->  Truth = Decided
        ;   searched_truth(Choice, Vars, Leftover, Truth)
        )
    ;   core_truth(Pending, Leftover, Decided),
        (   Decided == unknown,
            has_small_witness(Pending)
        ->  Truth = true
        ;   Truth = Decided
        )
    ).

nothing_runs(_, _, unknown).

%!  is_solvable(+Variables:pair, :Leftover, +Doubt:compound) is semidet.
%
%   Where that is unknown, it fails and notes so in Doubt.

is_solvable(Variables, Leftover, Doubt) :-
    pending_truth(Variables, Leftover, Truth),
    (   Truth == unknown
    ->  nb_setarg(1, Doubt, unknown),
        fail
    ;   Truth == true
    ).

searched_truth(Choice, Vars, Leftover, Truth) :-
    Doubt = doubt(false),
    (   \+ ( call_residue_vars(Choice, New),
             term_attvars(Vars-New, Left),
             ( Left == [] -> true ; is_solvable([]-Left, Leftover, Doubt) )
           )
    ->  arg(1, Doubt, Truth)
    ;   Truth = true
    ).

has_small_witness(Pending) :-
    term_variables(Pending, Vars),
    Search = ( call_residue_vars(maplist(take_small_value, Vars), New), term_attvars(Vars-New, []) ),
    \+ \+ ( call_with_inference_limit(Search, 200_000, Result),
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
        is_boolean_variable(Var)
    ->  Choice = between(0, 1, Var)
    ;   member(Var, Vars),
        own_type(Var, Type),
        Type \== any,
        finite_members(Type, Members)
    ->  Choice = finite_member(Members, Var)
    ).

%   Asks the core about a copy of the constraints. What it leaves to be run goes to Leftover.
core_truth(Pending, Leftover, Truth) :-
    constraints_on(Pending, Goal),
    term_variables(Goal, Locals),
    (   solve(negation(neg(negsimp_pending:Goal, Locals)), decide, Locals-[], answer(Left, _, _))
    ->  foldl(part_truth(Leftover), Left, false, Truth)
    ;   Truth = true
    ).

part_truth(Leftover, Constraint, Truth0, Truth) :-
    (   Truth0 == true
    ->  Truth = true
    ;   Constraint = wait(Residual, [], _),
        residual_negation(Residual, [], neg(Goal, Locals)),
        catch(call(Leftover, Goal, Locals, Found), error(_, _), fail),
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
