:- module(negsimp_steps,
          [ is_untyped/1,           % +Term
            are_unbound/1,          % +Terms
            can_be_local/2,         % +Locals, +Globals
            is_small/1,             % +Values
            post_type/2,            % ?Term, +Type
            await/4,                % +Keys, +Residual, +Values, +Origin
            rewrite/3,              % +Residual, +Values, +Origin
            rewritten/1             % +Negation
          ]).
:- use_module('../core').
:- use_module('../runtime/differ').
:- use_module('../runtime/post').
:- use_module('../runtime/store').
:- use_module('../solvers/clpqr').
:- autoload('../runtime/reify', [if_then_else/3, truth_value/2]).
:- use_module(library(lists), [append/3]).

/** <module> The guards and steps that plans are made of

Each hands its work to the rewriting when a variable has more to it than the plan has allowed for.
*/

%   A dual whose recursions are nested takes more than linear time, so large values go to the rewriting, which has a budget.
most_nested_cells(400).

goal_expansion(Goal, Body) :-
    accessor(Goal, Body).

%!  is_untyped(+Term) is semidet.
%
%   Term is plain data, and its variables have no type. Those within it may have domains.

is_untyped(Term) :-
    (   var(Term)
    ->  is_plain(Term)
    ;   \+ Term = _:_,
        acyclic_term(Term),
        term_variables(Term, Vars),
        ( Vars == [] -> true ; have_no_type(Vars) )
    ).

have_no_type([]).
have_no_type([Var|Vars]) :-
    (   is_plain(Var)
    ->  true
    ;   own_type(Var, any),
        \+ is_real_variable(Var)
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
    new_suspension(Values, delay(Residual, Origin, true, planned(Vars)), Suspension),
    (   suspend_if_plain(Vars, Suspension)
    ->  true
    ;   are_plain(Keys),
        have_no_type(Vars)
    ->  suspend(Vars, Suspension)
    ;   rewrite(Residual, Values, Origin)
    ).

are_plain([]).
are_plain([Var|Vars]) :-
    is_plain(Var),
    are_plain(Vars).

%!  rewrite(+Residual, +Values:list, +Origin) is semidet.

rewrite(Residual, Values, Origin) :-
    resume(delay(Residual, Origin, true, []), Values).

%!  rewritten(+Negation) is nondet.
%
%   Posts a negation with no plan.

rewritten(Negation) :-
    (   Negation = neg_if(Cond, Then, Else)
    ->  on_demand(if_then_else(Cond, Then, Else))
    ;   Negation = neg_truth(Goal, B)
    ->  on_demand(truth_value(Goal, B))
    ;   ( functor(Negation, neg_post, _) -> Mode = post ; Mode = branch ),
        post_if_equation(Negation, Posted),
        ( Posted == true -> true ; tell(negation(Negation), Mode, []) )
    ).

%   The core would make a type of it, which a later negation would give to a local. A plan posts it this way too.
post_if_equation(Negation, Posted) :-
    (   ( Negation = neg(_:Goal) ; Negation = neg_post(_:Goal) ),
        nonvar(Goal),
        Goal = (A = B)
    ->  differ(A, B, Posted)
    ;   Posted = false
    ).
