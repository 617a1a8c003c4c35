:- module(negsimp_implied,
          [ drop_implied_types/1,   % +Var
            by_value/2,             % +Goal, -Shown
            note_toplevel/0
          ]).
:- use_module('../core').
:- use_module(known).
:- use_module(store).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module('../solvers/solvers').
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Takes off the types that the rest of an answer implies, before it is shown

copy_term/3 undoes all of this afterwards. The attribute lists the steps that a variable has been through.
*/

%   The types of a larger network of sq/2, add/3 and mul/3 are shown as they are.
most_products(64).

attribute_goals(_) --> [].

attr_unify_hook(_, _).

%!  drop_implied_types(+Var) is det.
%
%   It also deals with the variables that are linked to Var, as showing one of them spends their constraints.

drop_implied_types(Var) :-
    (   has_numeric_type(Var)
    ->  ignore(drop_beside_products(Var)),
        ignore(drop_beside_domain(Var))
    ;   true
    ),
    ignore(drop_beside_braces(Var)).

has_numeric_type(Var) :-
    own_type(Var, Type),
    Type \== any,
    number_type(clpq, Reals),
    subtype(Type, Reals).

has_been_through(Step, Var) :-
    get_attr(Var, negsimp_implied, Steps),
    memberchk(Step, Steps).

note_step(Step, Var) :-
    ( get_attr(Var, negsimp_implied, Steps) -> true ; Steps = [] ),
    put_attr(Var, negsimp_implied, [Step|Steps]).

drop_beside_domain(Var) :-
    is_fd_variable(Var),
    own_type(Var, Type),
    Type \== any,
    domain_type(Var, Domain),
    subtype(Domain, Type),
    is_at_toplevel,
    put_type(Var, any).

%   Without the type, a replay would raise an error on a non-number that the store only rejects.
is_at_toplevel :-
    nb_current(negsimp_at_toplevel, true).

%!  note_toplevel is det.
%
%   The answer is to be read, not replayed.

note_toplevel :-
    b_setval(negsimp_at_toplevel, true).

%   A variable may belong to CLP(Q) or CLP(R), and yet stand in none of its constraints.
drop_beside_braces(Var) :-
    real_solver_of(Var, Solver),
    \+ has_been_through(braces, Var),
    term_attvars(Var, Related),
    include(belongs_to(Solver), Related, Reals),
    maplist(note_step(braces), Reals),
    include(has_only_a_guard, Reals, Guarded),
    Guarded \== [],
    catch(findall(Names-Constraints, solver_call(Solver, dump(Reals, Names, Constraints)), [Copies-Shown|_]),
          error(_, _), fail),
    term_variables(Shown, Mentioned),
    maplist(=(mentioned), Mentioned),
    maplist(drop_guard, Reals, Copies).

belongs_to(Solver, Var) :-
    real_solver_of(Var, Solver).

has_only_a_guard(Var) :-
    own_type(Var, Type),
    Type \== any,
    number_type(clpq, Reals),
    subtype(Reals, Type),
    is_at_toplevel.

drop_guard(Var, Copy) :-
    (   Copy == mentioned,
        has_only_a_guard(Var)
    ->  put_type(Var, any)
    ;   true
    ).

%   The constraints are posted on a copy. It gets the types one by one, and a type that it has by then is not needed.
drop_beside_products(Var) :-
    \+ has_been_through(products, Var),
    network([Var], [], Vars, [], Goals),
    length(Goals, Count),
    most_products(Most),
    between(1, Most, Count),
    sort(Vars, OldestFirst),
    include(has_numeric_type, OldestFirst, Typed),
    copied_variables(Typed, Copied),
    partition(keeps_its_floats(Copied), Typed, Visible, Hidden),
    maplist(note_step(hidden), Hidden),
    maplist(own_type, Visible, VisibleTypes),
    maplist(type_by_value, Hidden, HiddenTypes),
    append(Visible, Hidden, Ordered),
    append(VisibleTypes, HiddenTypes, Types),
    copy_term_nat(Ordered-Goals, Copies-Constraints),
    catch(findall(Found, needed_types(Constraints, Copies, Types, Found), [Needed]), error(_, _), fail),
    maplist(put_type, Ordered, Needed).

network([], Vars, Vars, Goals, Goals).
network([Var|Queue], Vars0, Vars, Goals0, Goals) :-
    (   has_been_through(products, Var)
    ->  network(Queue, Vars0, Vars, Goals0, Goals)
    ;   note_step(products, Var),
        suspensions(Var, Suspensions),
        foldl(products(Var), Suspensions, Queue-Goals0, Longer-Goals1),
        network(Longer, [Var|Vars0], Vars, Goals1, Goals)
    ).

%   A constraint is taken at the first of its variables that the walk meets.
products(Var, Suspension, Queue0-Goals0, Queue-Goals) :-
    (   is_live(Suspension),
        suspension_kind(Suspension, delay(Residual, _, _, _)),
        suspension_variables(Suspension, Values),
        term_variables(Values, Linked),
        \+ ( member(Other, Linked), Other \== Var, has_been_through(products, Other) ),
        residual_goals(Residual, Values, Own),
        maplist(is_arithmetic, Own)
    ->  append(Linked, Queue0, Queue),
        append(Own, Goals0, Goals)
    ;   Queue-Goals = Queue0-Goals0
    ).

is_arithmetic(Module:Goal) :-
    ( Module == negsimp_arith ; Module == negsimp, functor(Goal, type_set, 2) ),
    !.

%   The variables of the term that copy_term/3 is copying, which it tells no hook. If they cannot be had,
%   each of Vars counts as one.
copied_variables(Vars, Copied) :-
    prolog_current_frame(Frame),
    (   frame_above(Frame, attvars_residuals/3, Showing),
        frame_above(Showing, findall_loop/4, Loop),
        % The garbage collector clears the arguments of copy_term/3 itself.
        prolog_frame_attribute(Loop, argument(1), Template),
        nonvar(Template),
        Template = Term-_
    ->  term_variables(Term, Copied)
    ;   Copied = Vars
    ).

frame_above(Frame, Indicator, Found) :-
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Parent, predicate_indicator, Qualified),
    (   strip_module(Qualified, _, Indicator)
    ->  Found = Parent
    ;   frame_above(Parent, Indicator, Found)
    ).

%   The user can see Var, or some type on it tells a float from the exact number of that value.
keeps_its_floats(Copied, Var) :-
    (   member(Other, Copied),
        Other == Var
    ;   type_on(Var, Written),
        description_by_value(Written, Short),
        \+ is_by_value(Short)
    ),
    !.

type_on(Var, Written) :-
    own_type(Var, Type),
    type_term(Type, Written).
type_on(Var, Written) :-
    suspensions(Var, Suspensions),
    member(Suspension, Suspensions),
    live_kind(Suspension, delay(Residual, _, _, _)),
    suspension_variables(Suspension, Values),
    residual_goals(Residual, Values, Goals),
    sub_term(Part, Goals),
    compound(Part),
    Part = type_set(Tested, Written),
    Tested == Var.

%   Only its constraints can bind a hidden variable, and they give it no float. So its type need not say so.
type_by_value(Var, Type) :-
    own_type(Var, Own),
    type_term(Own, Written),
    description_by_value(Written, Short),
    type_new(Short, Type).

description_by_value(Written, Description) :-
    (   without_float_clause(Written, Short),
        is_by_value(Short),
        maplist(type_new, [and(Short, not(float)), and(Written, not(float))], [Exact, Own]),
        subtype(Exact, Own),
        subtype(Own, Exact)
    ->  Description = Short
    ;   Description = Written
    ).

%   It holds a float just if it holds the exact number of that value.
is_by_value(Description) :-
    Description =.. [Name|Parts],
    ( memberchk(Name, [and, or, not]) -> maplist(is_by_value, Parts) ; Name == real ).

%!  by_value(+Goal, -Shown) is det.
%
%   The type tests on hidden variables within a negation say nothing of floats either.

by_value(Goal, Shown) :-
    (   \+ compound(Goal)
    ->  Shown = Goal
    ;   Goal = type_set(Var, Written),
        has_been_through(hidden, Var)
    ->  description_by_value(Written, Short),
        Shown = type_set(Var, Short)
    ;   compound_name_arguments(Goal, Name, [First, Second]),
        memberchk(Name, [',', ;, :, neg])
    ->  maplist(by_value, [First, Second], Parts),
        compound_name_arguments(Shown, Name, Parts)
    ;   Shown = Goal
    ).

without_float_clause(Written, Short) :-
    (   Written = and(Kept, not(float))
    ->  Short = Kept
    ;   Written =.. [Name, Left, Right],
        memberchk(Name, [and, or])
    ->  maplist(without_float_clause, [Left, Right], Parts),
        Short =.. [Name|Parts]
    ;   Short = Written
    ).

needed_types(Constraints, Copies, Types, Needed) :-
    maplist(call, Constraints),
    maplist(needed_type, Copies, Types, Needed),
    !.

needed_type(Copy, Type, Needed) :-
    known_type(Copy, Known),
    (   subtype(Known, Type)
    ->  Needed = any
    ;   Needed = Type,
        type_term(Type, Written),
        negsimp:type_set(Copy, Written)
    ).
