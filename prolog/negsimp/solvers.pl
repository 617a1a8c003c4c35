:- module(negsimp_solvers,
          [ solver_of/2,            % +Var, -Solver
            domain_type/2,          % +Var, -Type
            bounds_type/2,          % +Var, -Type
            number_type/2,          % +Solver, -Type
            solver_call/2,          % +Solver, +Goal
            may_precede_real_solver/2, % +Outsiders, +Vars
            real_variables/3,       % +Vars, -Reals, -Others
            is_real_variable/1,     % +Term
            take_inner_value/1,     % ?Term
            is_solver_bookkeeping/1, % +Var
            with_own_queue/1,       % :Goal
            label_finite/1,         % +Vars
            hear_of_bounds/0,
            watch_domains/3,        % +Vars, +Suspension, -Propagator
            stop_watching_domains/1 % +Propagator
          ]).
:- use_module(core).
:- autoload(show, [suspended_goals/3]).
:- use_module(library(lists), [member/2]).

/** <module> CLP(FD), CLP(Q) and CLP(R), none of which is loaded from here

Domains and bounds are read as types. A solver is called only if the program
has loaded it, or has asked for neg_truth/2.
*/

%!  solver_call(+Solver:atom, +Goal:callable) is nondet.

solver_call(Solver, Goal) :-
    call(Solver:Goal).

%!  solver_of(+Var, -Solver:atom) is semidet.
%
%   Var is a variable of `clpfd`, `clpq` or `clpr`.

solver_of(Var, Solver) :-
    (   get_attr(Var, clpfd, _)
    ->  Solver = clpfd
    ;   get_attr(Var, clpqr_itf, Attribute),
        arg(1, Attribute, Solver)
    ).

%!  number_type(+Solver:atom, -Type) is det.

number_type(Solver, Type) :-
    (   made_number_type(Solver, Made)
    ->  Type = Made
    ;   ( Solver == clpfd -> type_new(integer, Type) ; type_new(real, Type) ),
        assertz(made_number_type(Solver, Type))
    ).

:- dynamic made_number_type/2.
:- volatile made_number_type/2.

%!  domain_type(+Var, -Type) is det.

domain_type(Var, Type) :-
    solver_call(clpfd, fd_dom(Var, Domain)),
    domain_description(Domain, Description),
    type_new(Description, Type).

domain_description(Domain, Description) :-
    (   integer(Domain)
    ->  Description = integer(Domain, Domain)
    ;   Domain = '..'(Low, High)
    ->  Description = integer(Low, High)
    ;   Domain = Left\/Right,
        Description = or(LeftDescription, RightDescription),
        domain_description(Right, RightDescription),
        domain_description(Left, LeftDescription)
    ).

%!  bounds_type(+Var, -Type) is det.

bounds_type(Var, Type) :-
    get_attr(Var, clpqr_itf, Attribute),
    arg(1, Attribute, Solver),
    bound(Solver, inf(Var, Low), Var > Low, minf, Lower),
    bound(Solver, sup(Var, High), Var < High, pinf, Upper),
    type_new(real(Lower, Upper), Type).

% In the middle of a unification the solver may not be ready to answer. No bound is always sound.
bound(Solver, Extreme, Strict, Infinity, Bound) :-
    arg(2, Extreme, Value),
    Look = (   solver_call(Solver, Extreme),
               (   solver_call(Solver, entailed(Strict))
               ->  Found = open(Value)
               ;   Found = Value
               )
           ),
    arg(1, Extreme, Var),
    (   \+ awaits_hook(Var),
        catch(findall(Found, ( b_setval(negsimp_bounds, deaf), Look ), [First|_]), error(_, _), fail)
    ->  Bound = First
    ;   Bound = Infinity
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
    (   solver_of(Term, Solver)
    ->  ignore(solver_call(Solver, inf(Term, Low))),
        ignore(solver_call(Solver, sup(Term, High))),
        inner_value(Low, High, Value),
        once(solver_call(Solver, {Term = Value}))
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
    (   ( unwrapped_solver(nf_q) -> Module = nf_q ; unwrapped_solver(nf_r) -> Module = nf_r )
    ->  with_mutex(negsimp_bounds, wrap_solver(Module)),
        hear_of_bounds
    ;   true
    ).

:- dynamic wrapped_solver/1.
:- volatile wrapped_solver/1.

unwrapped_solver(Module) :-
    \+ wrapped_solver(Module),
    '$c_current_predicate'(_, Module:submit_lt(_)).

wrap_solver(Module) :-
    forall(member(Entry, [submit_lt(Form), submit_le(Form), submit_eq(Form)]),
           '$wrap_predicate'(Module:Entry, negsimp, _, Submit, negsimp_solvers:submitting(Submit, Form))),
    assertz(wrapped_solver(Module)).

:- public submitting/2.

submitting(Submit, Form) :-
    (   nb_current(negsimp_bounds, deaf)
    ->  call(Submit)
    ;   b_setval(negsimp_bounds, deaf),
        call(Submit),
        term_attvars(Form, Related),
        negsimp_post:bounds_narrowed(Related),
        b_setval(negsimp_bounds, listening)
    ).

:- meta_predicate with_own_queue(0).

%!  with_own_queue(:Goal) is nondet.
%
%   CLP(FD) switches its queue off while a propagator runs. A goal that the propagator's binding has woken
%   needs a queue of its own, or its constraints would not propagate.

with_own_queue(Goal) :-
    (   nb_current('$clpfd_queue', Queue),
        compound(Queue)
    ->  b_getval('$clpfd_queue_status', Status),
        b_getval('$clpfd_current_propagator', Propagator),
        set_queue(fast_slow([], []), enabled, []),
        call(Goal),
        set_queue(Queue, Status, Propagator)
    ;   call(Goal)
    ).

set_queue(Queue, Status, Propagator) :-
    b_setval('$clpfd_queue', Queue),
    b_setval('$clpfd_queue_status', Status),
    b_setval('$clpfd_current_propagator', Propagator).

%!  label_finite(+Vars:list) is nondet.
%
%   Gives values to those of Vars that have a finite domain, the smallest domain first. labeling/2 fails
%   wrongly on a reification variable that CLP(FD) has dropped meanwhile.

label_finite(Vars) :-
    smallest_domain(Vars, none, Smallest, Left),
    (   Smallest = _-Var
    ->  solver_call(clpfd, fd_inf(Var, Least)),
        (   Var = Least
        ;   solver_call(clpfd, '#\\='(Var, Least))
        ),
        label_finite(Left)
    ;   true
    ).

smallest_domain([], Smallest, Smallest, []).
smallest_domain([Var|Vars], Smallest0, Smallest, Left) :-
    (   get_attr(Var, clpfd, _),
        solver_call(clpfd, fd_size(Var, Size)),
        integer(Size)
    ->  Left = [Var|Rest],
        (   Smallest0 = Least-_,
            Least =< Size
        ->  smallest_domain(Vars, Smallest0, Smallest, Rest)
        ;   smallest_domain(Vars, Size-Var, Smallest, Rest)
        )
    ;   smallest_domain(Vars, Smallest0, Smallest, Left)
    ).

%!  watch_domains(+Vars:list, +Suspension, -Propagator) is det.
%
%   Wakes Suspension when the domain of one of Vars shrinks. Propagator stays unbound if none has one.

watch_domains([], _, _).
watch_domains([Var|Vars], Suspension, Propagator) :-
    (   get_attr(Var, clpfd, _)
    ->  (   var(Propagator)
        ->  solver_call(clpfd, make_propagator(negsimp(Holder), Propagator)),
            % The suspension holds the propagator, so a direct link back would be a cyclic term.
            put_attr(Holder, negsimp_solvers, Suspension)
        ;   true
        ),
        solver_call(clpfd, init_propagator(Var, Propagator))
    ;   true
    ),
    watch_domains(Vars, Suspension, Propagator).

% Suspensions are shown before CLP(FD) would show their propagators.
attribute_goals(Var, Goals, Rest) :-
    on_demand(suspended_goals(Var, Goals, Rest)).

% The attribute is a suspension on a propagator's holder, or guard(Type) on a solver's variable.
attr_unify_hook(Attribute, Value) :-
    (   Attribute = guard(Type),
        Type \== any,
        nonvar(Value)
    ->  number(Value),
        type_contains(Type, Value)
    ;   true
    ).

%!  stop_watching_domains(+Propagator) is det.

stop_watching_domains(Propagator) :-
    arg(2, Propagator, State),
    (   var(State)
    ->  solver_call(clpfd, kill(State))
    ;   true
    ),
    arg(1, Propagator, negsimp(Holder)),
    del_attr(Holder, negsimp_solvers).

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(negsimp(Holder), _) :-
    (   get_attr(Holder, negsimp_solvers, Suspension)
    ->  negsimp_wake:wake_delayed([Suspension])
    ;   true
    ).
