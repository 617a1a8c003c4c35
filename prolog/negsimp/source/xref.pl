:- module(negsimp_xref, []).
:- use_module(negating).
:- use_module(library(apply), [exclude/3, maplist/3]).

/** <module> Shows the cross-referencer which arguments of a negation are goals
*/

:- multifile prolog:called_by/4.

prolog:called_by(Goal, Definer, Caller, Called) :-
    negating(Goal, Home, Places),
    (   Definer == Home
    ->  true
    ;   Definer == Caller,
        is_imported_in_unloaded_file(Goal, Home)
    ),
    (   Goal = neg(First, Second),
        is_globals_list(First)
    ->  Negated = [Second]
    ;   Goal = neg_if(Cond, Then, Else)
    ->  Negated = [Cond, Then, Else]
    ;   maplist(argument_of(Goal), Places, Negated)
    ),
    exclude(var, Negated, Bound),
    maplist(without_marks, Bound, Called).

is_imported_in_unloaded_file(Goal, Home) :-
    module_property(Home, file(File)),
    Xref = prolog_xref,
    current_predicate(Xref:xref_defined/3),
    \+ \+ Xref:xref_defined(_, Goal, imported(File)),
    !.

argument_of(Goal, Place, Argument) :-
    arg(Place, Goal, Argument).

without_marks(Goal, Plain) :-
    (   ( subsumes_term(_^_, Goal) ; subsumes_term(_:_^_, Goal), arg(1, Goal, Var), var(Var) )
    ->  arg(2, Goal, Inner),
        without_marks(Inner, Plain)
    ;   subsumes_term(_:_, Goal)
    ->  Goal = Module:Inner,
        Plain = Module:Within,
        without_marks(Inner, Within)
    ;   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        Plain = (FirstPlain, SecondPlain),
        without_marks(First, FirstPlain),
        without_marks(Second, SecondPlain)
    ;   Plain = Goal
    ).
