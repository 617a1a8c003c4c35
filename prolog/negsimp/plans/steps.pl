:- module(negsimp_steps,
          [ is_given/1,             % +Term
            is_untyped/1,           % +Term
            are_unbound/1,          % +Terms
            can_be_local/2,         % +Locals, +Globals
            is_small/1,             % +Values
            post_type/2,            % ?Term, +Type
            await/4,                % +Keys, +Residual, +Values, +Origin
            rewrite/3               % +Residual, +Values, +Origin
          ]).
:- use_module('../runtime/differ').
:- use_module('../runtime/post').
:- use_module('../runtime/store').
:- use_module('../solvers/clpqr').
:- use_module(library(lists), [append/3]).

/** <module> The guards and steps that plans are made of

Each hands its work to the rewriting when a variable has more to it than the plan has allowed for.
*/

%   A dual whose recursions are nested takes more than linear time, so large values go to the rewriting, which has a budget.
most_nested_cells(400).

%!  is_given(+Term) is semidet.
%
%   Term is ground, and the core would read it as plain data.

is_given(Term) :-
    ground(Term),
    Term \= _:_,
    acyclic_term(Term).

%!  is_untyped(+Term) is semidet.
%
%   Term is plain data, and its variables have no type. Those within it may have domains.

is_untyped(Term) :-
    (   var(Term)
    ->  is_plain(Term)
    ;   Term \= _:_,
        acyclic_term(Term),
        term_variables(Term, Vars),
        have_no_type(Vars)
    ).

have_no_type([]).
have_no_type([Var|Vars]) :-
    (   attvar(Var)
    ->  own_type(Var, any),
        \+ is_real_variable(Var)
    ;   true
    ),
    have_no_type(Vars).

%!  are_unbound(+Terms:list) is semidet.
%
%   They are distinct variables.

are_unbound(Terms) :-
    term_variables(Terms, Vars),
    Vars == Terms.

%!  can_be_local(+Locals:list, +Globals) is semidet.
%
%   Locals are distinct variables with no attribute, and Globals holds none of them.

can_be_local(Locals, Globals) :-
    term_attvars(Locals, []),
    term_variables(Globals, Vars),
    term_variables(Vars-Locals, All),
    append(Vars, Locals, Expected),
    All == Expected.

%!  is_small(+Values:list) is semidet.

is_small(Values) :-
    most_nested_cells(Most),
    term_variables(Values, Vars),
    copy_term_nat(Vars-Values, _-Plain),
    '$term_size'(Plain, Most, _).

%!  post_type(?Term, +Type) is semidet.

post_type(Term, Type) :-
    (   var(Term),
        \+ attvar(Term)
    ->  put_type(Term, Type)
    ;   constrain(Term, Type)
    ).

%!  await(+Keys:list, +Residual, +Values:list, +Origin) is semidet.
%
%   Suspends a node, whose Keys are unbound.

await(Keys, Residual, Values, Origin) :-
    term_variables(Values, Vars),
    (   are_plain(Keys),
        have_no_type(Vars)
    ->  new_suspension(Values, delay(Residual, Origin, true, planned), Suspension),
        suspend(Vars, Suspension)
    ;   rewrite(Residual, Values, Origin)
    ).

are_plain([]).
are_plain([Var|Vars]) :-
    is_plain(Var),
    are_plain(Vars).

%!  rewrite(+Residual, +Values:list, +Origin) is semidet.

rewrite(Residual, Values, Origin) :-
    resume(delay(Residual, Origin, true, []), Values).
