:- module(negsimp_clpfd,
          [ fd_call/1,               % +Goal
            is_fd_loaded/0,
            load_fd/0,
            is_fd_variable/1,        % +Term
            has_finite_domain/1,     % +Term
            domain_type/2,           % +Var, -Type
            with_own_queue/1,        % :Goal
            take_own_queue/0,
            label_finite/1,          % +Vars
            watch_domains/3,         % +Vars, :Goal, -Watcher
            stop_watching_domains/1  % +Watcher
          ]).
:- use_module('../core').

/** <module> The adapter for CLP(FD), which is called only once something has loaded it

This file and `clpfd_expansion.pl` hold every use of that solver's internals.
*/

:- meta_predicate watch_domains(+, 0, -).

%!  fd_call(+Goal:callable) is nondet.

fd_call(Goal) :-
    Solver = clpfd,
    call(Solver:Goal).

%!  is_fd_loaded is semidet.

is_fd_loaded :-
    '$get_predicate_attribute'(clpfd:in(_, _), defined, 1).

%!  load_fd is det.

load_fd :-
    (   is_fd_loaded
    ->  true
    ;   unseen(sig_atomic(use_module(library(clpfd), [])))
    ).

%!  is_fd_variable(+Term) is semidet.

is_fd_variable(Term) :-
    get_attr(Term, clpfd, _).

%!  has_finite_domain(+Term) is semidet.

has_finite_domain(Term) :-
    is_fd_variable(Term),
    fd_call(fd_size(Term, Size)),
    integer(Size).

%!  domain_type(+Var, -Type) is det.

domain_type(Var, Type) :-
    fd_call(fd_dom(Var, Domain)),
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

:- meta_predicate with_own_queue(0).

%!  with_own_queue(:Goal) is nondet.
%
%   CLP(FD) switches its queue off while a propagator runs. A goal that the propagator's binding has woken
%   needs a queue of its own, or its constraints would not propagate.

with_own_queue(Goal) :-
    (   busy_queue(Queue, Status)
    ->  b_getval('$clpfd_current_propagator', Propagator),
        set_queue(fast_slow([], []), enabled, []),
        call(Goal),
        set_queue(Queue, Status, Propagator)
    ;   call(Goal)
    ).

%!  take_own_queue is det.
%
%   The same, until backtracking.

take_own_queue :-
    ( busy_queue(_, _) -> set_queue(fast_slow([], []), enabled, []) ; true ).

busy_queue(Queue, Status) :-
    % Asking for the variable before CLP(FD) is loaded would keep it from ever being made.
    is_fd_loaded,
    nb_current('$clpfd_queue', Queue),
    compound(Queue),
    b_getval('$clpfd_queue_status', Status),
    \+ ( Status == enabled, Queue == fast_slow([], []), b_getval('$clpfd_current_propagator', []) ).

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
    ->  fd_call(fd_inf(Var, Least)),
        (   Var = Least
        ;   fd_call('#\\='(Var, Least))
        ),
        label_finite(Left)
    ;   true
    ).

smallest_domain([], Smallest, Smallest, []).
smallest_domain([Var|Vars], Smallest0, Smallest, Left) :-
    (   get_attr(Var, clpfd, _),
        fd_call(fd_size(Var, Size)),
        integer(Size)
    ->  Left = [Var|Rest],
        (   Smallest0 = Least-_,
            Least =< Size
        ->  smallest_domain(Vars, Smallest0, Smallest, Rest)
        ;   smallest_domain(Vars, Size-Var, Smallest, Rest)
        )
    ;   smallest_domain(Vars, Smallest0, Smallest, Left)
    ).

%!  watch_domains(+Vars:list, :Goal, -Watcher) is det.
%
%   Calls Goal whenever the domain of one of Vars shrinks. Watcher stays unbound if none has a domain.

watch_domains([], _, _).
watch_domains([Var|Vars], Goal, Propagator) :-
    (   is_fd_variable(Var)
    ->  (   var(Propagator)
        ->  fd_call(make_propagator(negsimp(Holder), Propagator)),
            % Goal may hold the propagator, so a direct link back would be a cyclic term.
            put_attr(Holder, negsimp_clpfd, Goal)
        ;   true
        ),
        fd_call(init_propagator(Var, Propagator))
    ;   true
    ),
    watch_domains(Vars, Goal, Propagator).

%!  stop_watching_domains(+Watcher) is det.

stop_watching_domains(Propagator) :-
    arg(2, Propagator, State),
    (   var(State)
    ->  fd_call(kill(State))
    ;   true
    ),
    arg(1, Propagator, negsimp(Holder)),
    del_attr(Holder, negsimp_clpfd).

attribute_goals(_) --> [].

attr_unify_hook(_, _).

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(negsimp(Holder), _) :-
    (   get_attr(Holder, negsimp_clpfd, Goal)
    ->  call(Goal)
    ;   true
    ).
