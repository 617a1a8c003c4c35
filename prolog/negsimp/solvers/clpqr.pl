:- module(negsimp_clpqr,
          [ on_new_bounds/1,           % +Vars
            braces_module/2,           % ?Module, ?Solver
            real_solver_of/2,          % +Term, -Solver
            bounds_type/2,             % +Var, -Type
            may_precede_real_solver/2, % +Outsiders, +Vars
            real_variables/3,          % +Vars, -Reals, -Others
            is_real_variable/1,        % +Term
            take_inner_value/1,        % ?Term
            is_solver_bookkeeping/1,   % +Var
            hear_of_bounds/0
          ]).
:- use_module('../core').
:- use_module(library(lists), [member/2]).

/** <module> The adapter for CLP(Q) and CLP(R), neither of which is loaded from here

It holds every use of those solvers' internals.
*/

%!  on_new_bounds(+Vars:list) is semidet.
%
%   Hook: a constraint has been posted that may have narrowed these variables. See hear_of_bounds/0.

:- multifile on_new_bounds/1.

%!  braces_module(?Module:atom, ?Solver:atom) is nondet.
%
%   The solver's `{}/1` is implemented in Module.

braces_module(nf_q, clpq).
braces_module(nf_r, clpr).

%!  real_solver_of(+Term, -Solver:atom) is semidet.

real_solver_of(Term, Solver) :-
    get_attr(Term, clpqr_itf, Attribute),
    arg(1, Attribute, Solver).

%!  bounds_type(+Var, -Type) is det.

bounds_type(Var, Type) :-
    get_attr(Var, clpqr_itf, Attribute),
    arg(1, Attribute, Solver),
    bound(Solver, inf(Var, Low), Var > Low, minf, Lower),
    bound(Solver, sup(Var, High), Var < High, pinf, Upper),
    type_new(real(Lower, Upper), Type).

% In the middle of a unification the solver may not be ready to answer. No bound is always sound.
bound(Solver, Extreme, Strict, Infinity, Bound) :-
    arg(1, Extreme, Var),
    (   \+ awaits_hook(Var),
        catch(findall(Found, look_at_bound(Solver, Extreme, Strict, Found), [First|_]), error(_, _), fail)
    ->  Bound = First
    ;   Bound = Infinity
    ).

look_at_bound(Solver, Extreme, Strict, Bound) :-
    b_setval(negsimp_bounds, deaf),
    call(Solver:Extreme),
    arg(2, Extreme, Value),
    (   call(Solver:entailed(Strict))
    ->  Bound = open(Value)
    ;   Bound = Value
    ).

%!  may_precede_real_solver(+Outsiders:list, +Vars:list) is semidet.
%
%   One of Outsiders has since joined the real solver of Vars and been bound.
%   Our hook then comes before the solver's, which is not ready for a constraint.

may_precede_real_solver(Outsiders, Vars) :-
    real_variables(Vars, [Real|Reals], _),
    member(Var, [Real|Reals]),
    get_attr(Var, clpqr_itf, Attribute),
    arg(6, Attribute, class(Class)),
    get_attr(Class, clpqr_class, Related),
    arg(2, Related, Members),
    member(Value, Outsiders),
    number(Value),
    occurs_in_open_list(Value, Members),
    !.

occurs_in_open_list(Value, List) :-
    nonvar(List),
    List = [First|Rest],
    ( First == Value ; occurs_in_open_list(Value, Rest) ).

%!  real_variables(+Vars:list, -Reals:list, -Others:list) is det.

real_variables([], [], []).
real_variables([Var|Vars], Reals, Others) :-
    (   get_attr(Var, clpqr_itf, _)
    ->  Reals = [Var|Rest],
        real_variables(Vars, Rest, Others)
    ;   Others = [Var|Rest],
        real_variables(Vars, Reals, Rest)
    ).

%   A linear form that mentions a number in place of a variable awaits that variable's hook.
awaits_hook(Var) :-
    term_attvars(Var, Related),
    member(Other, Related),
    get_attr(Other, clpqr_itf, Attribute),
    arg(4, Attribute, lin([_, _|Terms])),
    member(l(Key*_, _), Terms),
    nonvar(Key).

%!  is_real_variable(+Term) is semidet.

is_real_variable(Term) :-
    get_attr(Term, clpqr_itf, _).

%!  take_inner_value(?Term) is semidet.
%
%   Binds a variable of CLP(Q) or CLP(R) to one value within its bounds.

take_inner_value(Term) :-
    (   real_solver_of(Term, Solver)
    ->  ignore(call(Solver:inf(Term, Low))),
        ignore(call(Solver:sup(Term, High))),
        inner_value(Low, High, Value),
        once(call(Solver:{Term = Value}))
    ;   true
    ).

inner_value(Low, High, Value) :-
    (   var(Low)
    ->  ( var(High) -> Value = 1 ; Value = High - 1 )
    ;   var(High)
    ->  Value = Low + 1
    ;   Value = (Low + High) / 2
    ).

%!  is_solver_bookkeeping(+Var) is semidet.
%
%   CLP(Q) keeps a class of related variables on a variable of its own, which stands for no number.

is_solver_bookkeeping(Var) :-
    get_attrs(Var, att(clpqr_class, _, [])).

%!  hear_of_bounds is det.
%
%   From now on, a constraint that goes to CLP(Q) or CLP(R) wakes the negations on the variables that it may
%   have narrowed. Those solvers have no hook for that, so their entry points are wrapped.

hear_of_bounds :-
    (   braces_module(Module, _),
        unwrapped_solver(Module)
    ->  with_mutex(negsimp_bounds, wrap_solver(Module)),
        hear_of_bounds
    ;   true
    ).

:- dynamic wrapped_solver/1.
:- volatile wrapped_solver/1.

unwrapped_solver(Module) :-
    \+ wrapped_solver(Module),
    '$c_current_predicate'(_, Module:submit_lt(_)).

% The tracer shows the goal of with_mutex/2, whoever calls it.
:- initialization('$hide'(wrap_solver/1)).

wrap_solver(Module) :-
    forall(member(Entry, [submit_lt(Form), submit_le(Form), submit_eq(Form)]),
           '$wrap_predicate'(Module:Entry, negsimp, _, Submit, negsimp_clpqr:submitting(Submit, Form))),
    assertz(wrapped_solver(Module)).

:- public submitting/2.

submitting(Submit, Form) :-
    (   nb_current(negsimp_bounds, deaf)
    ->  call(Submit)
    ;   b_setval(negsimp_bounds, deaf),
        call(Submit),
        term_attvars(Form, Related),
        on_new_bounds(Related),
        b_setval(negsimp_bounds, listening)
    ).
