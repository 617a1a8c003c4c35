:- module(negsimp_store,
          [ on_narrowing/2,           % +Kind, +Suspension
            on_ground/1,              % +Action
            new_suspension/3,         % +Variables, +Kind, -Suspension
            suspension_kind/2,        % +Suspension, -Kind
            suspension_variables/2,   % +Suspension, -Variables
            set_suspension_kind/2,    % +Suspension, +Kind
            is_live/1,                % +Suspension
            live_kind/2,              % +Suspension, -Kind
            spend_unwatched/1,        % +Suspension
            is_plain/1,               % +Term
            accessor/2,               % ?Goal, ?Body
            own_type/2,               % +Var, -Type
            suspensions/2,            % +Var, -Suspensions
            put_type/2,               % +Var, +Type
            suspend/2,                % +Vars, +Suspension
            suspend_if_plain/2,       % +Vars, +Suspension
            tidy/1,                   % +Terms
            wake_after_real_solver/1, % +Vars
            retire/1,                 % +Suspension
            mark_spent/1,             % +Suspension
            suspend_watching/2,       % +Vars, +Suspension
            wake_narrowed/1,          % +Suspensions
            when_ground/2             % +Term, +Action
          ]).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').

/** <module> What negsimp keeps on a variable

The attribute is attribute(Type, Suspensions), where Type is a handle or `any`.
A suspension is something that waits for variables to change. Its fields are:

  - `spent`: unbound until it has fired or been shown.
  - `variables`: the terms that it speaks of.
  - `watcher`: unbound, or what wakes it when a CLP(FD) domain shrinks.
  - `kind`: what it is and does; `wake.pl` lists the kinds, and defines the hooks below.

The attribute comes first, so that a value of the wrong type fails here before
a solver can raise an error for it. See wake_after_real_solver/1 for the exception.
*/

%!  on_narrowing(+Kind, +Suspension) is semidet.
%!  on_ground(+Action) is nondet.
%
%   Hooks: the type or domain of a live suspension's variable has narrowed; what Action waited for is ground.

:- multifile attr_unify_hook/2, attribute_goals//1, project_attributes/2, on_narrowing/2, on_ground/1.

%!  accessor(?Goal, ?Body) is nondet.
%
%   Goal means Body. A module that runs at each wake-up expands its calls by this.

accessor(new_suspension(Variables, Kind, S), S = suspension(_Spent, Variables, _Watcher, Kind)).
accessor(suspension_kind(S, Kind),           S = suspension(_Spent, _Variables, _Watcher, Kind)).
accessor(suspension_variables(S, Variables), S = suspension(_Spent, Variables, _Watcher, _Kind)).
accessor(is_live(S),                         ( S = suspension(Spent, _Variables, _Watcher, _Kind), var(Spent) )).
accessor(live_kind(S, Kind),                 ( S = suspension(Spent, _Variables, _Watcher, Kind), var(Spent) )).
accessor(spend_unwatched(S),                 S = suspension(spent, _Variables, _Watcher, _Kind)).
accessor(is_plain(Term),
         ( var(Term), ( get_attrs(Term, All) -> All = att(negsimp_store, attribute(any, _), []) ; true ) )).

%!  new_suspension(+Variables:list, +Kind, -Suspension) is det.
%!  suspension_kind(+Suspension, -Kind) is det.
%!  suspension_variables(+Suspension, -Variables:list) is det.
%!  is_live(+Suspension) is semidet.
%!  live_kind(+Suspension, -Kind) is semidet.
%!  spend_unwatched(+Suspension) is det.
%!  is_plain(+Term) is semidet.
%
%   A plain term is a variable with no type, and with no attribute but ours.

term_expansion(accessors, Clauses) :-
    findall((Goal :- Body), accessor(Goal, Body), Clauses).

accessors.

%!  set_suspension_kind(+Suspension, +Kind) is det.

set_suspension_kind(Suspension, Kind) :-
    setarg(4, Suspension, Kind).

%!  own_type(+Var, -Type) is det.
%
%   Type is a handle, or `any`.

own_type(Var, Type) :-
    (   get_attr(Var, negsimp_store, attribute(Own, _))
    ->  Type = Own
    ;   Type = any
    ).

%!  suspensions(+Var, -Suspensions:list) is det.
%
%   Newest first, and some perhaps spent.

suspensions(Var, Suspensions) :-
    (   get_attr(Var, negsimp_store, attribute(_, Own))
    ->  Suspensions = Own
    ;   Suspensions = []
    ).

%!  put_type(+Var, +Type) is det.
%
%   Replaces Var's type, and wakes nothing.

put_type(Var, Type) :-
    suspensions(Var, Suspensions),
    put(Var, Type, Suspensions).

put(Var, Type, Suspensions) :-
    (   Suspensions == [],
        Type == any
    ->  del_attr(Var, negsimp_store)
    ;   get_attrs(Var, Others),
        \+ get_attr(Var, negsimp_store, _)
    ->  put_attrs(Var, att(negsimp_store, attribute(Type, Suspensions), Others))
    ;   put_attr(Var, negsimp_store, attribute(Type, Suspensions))
    ).

%!  suspend(+Vars:list, +Suspension) is det.

suspend([], _).
suspend([Var|Vars], Suspension) :-
    (   get_attr(Var, negsimp_store, attribute(Type, Suspensions))
    ->  put_attr(Var, negsimp_store, attribute(Type, [Suspension|Suspensions]))
    ;   attvar(Var)
    ->  put(Var, any, [Suspension])
    ;   put_attr(Var, negsimp_store, attribute(any, [Suspension]))
    ),
    suspend(Vars, Suspension).

%!  suspend_if_plain(+Vars:list, +Suspension) is semidet.

suspend_if_plain([], _).
suspend_if_plain([Var|Vars], Suspension) :-
    ( get_attrs(Var, All) -> All = att(negsimp_store, attribute(any, Earlier), []) ; Earlier = [] ),
    put_attr(Var, negsimp_store, attribute(any, [Suspension|Earlier])),
    suspend_if_plain(Vars, Suspension).

%!  wake_after_real_solver(+Vars:list) is det.
%
%   CLP(Q) and CLP(R) go wrong if they get a constraint before their own hook has
%   run. So on their variables a suspension comes last, and only a guard first.

wake_after_real_solver([]).
wake_after_real_solver([Var|Vars]) :-
    (   is_real_variable(Var),
        get_attr(Var, negsimp_store, attribute(Type, Suspensions)),
        Suspensions \== []
    ->  del_attr(Var, negsimp_store),
        put_attr(Var, negsimp_store, attribute(Type, Suspensions)),
        (   Type == any,
            \+ is_fd_variable(Var)
        ->  true
        ;   del_attr(Var, negsimp_guard),
            get_attrs(Var, Others),
            put_attrs(Var, att(negsimp_guard, Type, Others))
        )
    ;   true
    ),
    wake_after_real_solver(Vars).

%!  retire(+Suspension) is det.
%
%   Marks it spent, and takes the attribute off variables that have nothing left.

retire(Suspension) :-
    mark_spent(Suspension),
    suspension_variables(Suspension, Vars),
    tidy(Vars).

%!  mark_spent(+Suspension) is det.

mark_spent(suspension(spent, _Variables, Watcher, _Kind)) :-
    (   var(Watcher)
    ->  true
    ;   stop_watching_domains(Watcher)
    ).

%!  tidy(+Terms:list) is det.
%
%   Dropping only the spent suspensions in front costs constant time for each, and still empties a list in the end.

tidy([]).
tidy([Term|Terms]) :-
    (   var(Term),
        get_attr(Term, negsimp_store, attribute(Type, [suspension(Spent, _, _, _)|Rest])),
        nonvar(Spent)
    ->  ( Rest == [] -> Live = [] ; from_first_live(Rest, Live) ),
        ( Live == [], Type == any -> del_attr(Term, negsimp_store) ; put_attr(Term, negsimp_store, attribute(Type, Live)) )
    ;   true
    ),
    tidy(Terms).

from_first_live(Suspensions, Live) :-
    (   Suspensions = [suspension(Spent, _, _, _)|Rest],
        nonvar(Spent)
    ->  from_first_live(Rest, Live)
    ;   Live = Suspensions
    ).

%!  suspend_watching(+Vars:list, +Suspension) is det.
%
%   As suspend/2, but the solvers wake it too when they narrow one of Vars.

suspend_watching(Vars, Suspension) :-
    suspend(Vars, Suspension),
    Suspension = suspension(_Spent, _Variables, Watcher, _Kind),
    watch_domains(Vars, wake_narrowed([Suspension]), Watcher),
    hear_of_bounds,
    wake_after_real_solver(Vars).

%!  wake_narrowed(+Suspensions:list) is semidet.
%
%   A type or a domain has narrowed under these suspensions.

wake_narrowed([]).
wake_narrowed([Suspension|Suspensions]) :-
    (   is_live(Suspension)
    ->  suspension_kind(Suspension, Kind),
        on_narrowing(Kind, Suspension)
    ;   true
    ),
    wake_narrowed(Suspensions).

%!  when_ground(+Term, +Action) is nondet.
%
%   Calls on_ground/1 once Term is ground.

when_ground(Term, Action) :-
    term_variables(Term, Vars),
    (   Vars == []
    ->  on_ground(Action)
    ;   new_suspension([], wait(Vars, Action), Suspension),
        suspend(Vars, Suspension)
    ).
