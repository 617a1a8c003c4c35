:- module(negsimp,
          [ neg/1,                          % :Goal
            neg/2,                          % :Goal, +Locals
            neg_post/1,                     % :Goal
            neg_post/2,                     % :Goal, +Locals
            neg_label/1,                    % +Vars
            neg_simplify/3,                 % :Goal, +Locals, -Formula
            neg_if/3,                       % :Cond, :Then, :Else
            neg_forall/2,                   % :Cond, :Action
            neg_truth/2,                    % :Goal, ?B
            neg_eq/3,                       % ?A, ?B, +Locals
            type_set/2,                     % ?Term, +Type
            type_get/2,                     % ?Term, -Type
            declare_type/2,                 % +Name, +Alternatives
            declare_existence_property/1    % :Property
          ]).
% The tracer shows a user's goals only. The files that are loaded from here inherit the flag.
:- set_prolog_flag(generate_debug_info, false).
:- use_module(negsimp/core).
:- use_module(negsimp/plans/shape).
:- use_module(negsimp/program/declarations).
:- use_module(negsimp/runtime/differ).
:- use_module(negsimp/runtime/known).
:- use_module(negsimp/runtime/post).
:- autoload('negsimp/runtime/label', [label_negations/1]).
:- autoload('negsimp/runtime/shorten', [shortened/3, calls_private_code/1]).
:- use_module(negsimp/runtime/wake, []).
:- use_module(negsimp/runtime/guard, []).
:- use_module(negsimp/program/clauses, []).
:- use_module(negsimp/source/hooks, []).
:- use_module(negsimp/source/xref, []).
:- use_module(negsimp/source/sandbox, []).
:- use_module(negsimp/runtime/exact, []).
:- use_module(negsimp/runtime/requests, []).

/** <module> Sound constructive negation

neg/2 is a negation that is right in any goal order, and that says what it
can about the variables at once.

```
?- neg(member(X, [a,b])).
neg_eq(X, a, []), neg_eq(X, b, []).

?- X in 0..10, neg(Y^(Y #= X+1, Y #> 5)).
X in 0..4.
```

A variable of the goal is _local_ if it is marked with `^`, listed in Locals,
or written as `_`. Every other is _global_. The negation holds when no values
of the locals make the goal true.
*/

% Goals are marked `:` rather than `0`, so that goal expansion leaves them as they are written.
:- meta_predicate
    neg(:),
    neg(:, :),
    neg_post(:),
    neg_post(:, +),
    neg_simplify(:, +, -),
    neg_if(:, 0, 0),
    neg_forall(:, :),
    neg_truth(:, ?),
    declare_existence_property(:).

%!  neg(:Goal) is nondet.
%!  neg(:Goal, +Locals:list) is nondet.
%
%   True when no values of the locals make Goal true. Locals holds `V` and
%   `V:Type`. The answers are disjoint and finitely many. With the list first,
%   as in neg(Globals, Goal), every other variable is local.
%
%   @error undecided(Negation) if the globals are ground and the truth is still unknown.

neg(Module:Goal) :-
    shaped(Goal, Module, neg).

neg(Module:Goal, Locals) :-
    (   Locals = _:List,
        List == []
    ->  shaped(Goal, Module, neg)
    ;   shaped(Goal, Module, neg(Locals))
    ).

%!  neg_post(:Goal) is semidet.
%!  neg_post(:Goal, +Locals:list) is semidet.
%
%   As neg/2, but as one constraint: it never leaves a choice point.

neg_post(Module:Goal) :-
    shaped(Goal, Module, neg_post).

neg_post(Module:Goal, Locals) :-
    shaped(Goal, Module, neg_post(Locals)).

%!  neg_eq(?A, ?B, +Locals:list) is semidet.
%
%   True when A and B differ for all values of Locals, a list of `V` and `V:Type`.

neg_eq(A, B, Locals) :-
    (   Locals == []
    ->  post_differ(A, B)
    ;   tell(negation(neg_eq(A, B, Locals)), post, [])
    ).

%!  neg_forall(:Cond, :Action) is nondet.
%
%   True when Action holds for all values of Cond's `V^` variables that satisfy Cond.

neg_forall(Module:Cond, Action) :-
    shaped(Cond, Module, neg_forall(Action)).

%!  neg_if(:Cond, :Then, :Else) is nondet.
%
%   A sound if-then-else: `(Cond, Then ; neg(Cond), Else)`. Cond's `V^`
%   variables are visible in Then. A Cond that is not pure is called once its
%   globals are ground.

neg_if(Module:Cond, Then, Else) :-
    shaped(Cond, Module, neg_if(Holds)),
    ( Holds == true -> call(Then) ; call(Else) ).

%!  neg_truth(:Goal, ?B:integer) is semidet.
%
%   B, a CLP(FD) variable, is 1 if Goal has a solution and 0 if it has none.

neg_truth(Module:Goal, B) :-
    shaped(Goal, Module, neg_truth(B)).

%!  neg_label(+Vars:list) is nondet.
%
%   Makes the delayed negations on Vars branch and unfold. Variables with finite
%   types or domains take their values. Short answers come first, and every answer is
%   reached in finite time.

neg_label(Vars) :-
    on_demand(label_negations(Vars)).

%!  neg_simplify(:Goal, +Locals:list, -Formula:callable) is det.
%
%   Formula has the same solutions as neg(Goal, Locals). Nothing is called or posted.

neg_simplify(Goal, Locals, Formula) :-
    (   core_answer(negation(neg_post(Goal, Locals)), simplify, answer([goal(Qualified)], _, _))
    ->  strip_module(Goal, Module, _),
        (   on_demand(calls_private_code(Qualified))
        ->  Shown = negsimp:neg(Goal, Locals)
        ;   Shown = Qualified
        ),
        shortened(Shown, [Module, user], Formula)
    ;   Formula = false
    ).

%!  type_set(?Term, +Type) is semidet.
%
%   Constrains Term to be a member of Type.

type_set(Term, Type) :-
    set_type(Term, Type).

%!  type_get(?Term, -Type) is det.
%
%   Type covers all that Term can still become, by its types, domains and bounds.

type_get(Term, Type) :-
    must_be_finite(Term),
    hand_to_core(Term),
    known_type(Term, Handle),
    type_term(Handle, Type).

%!  declare_type(+Name:callable, +Alternatives:list) is det.
%
%   Declares a type by its constants and constructors, as in
%   `declare_type(tree(T), [leaf, node(tree(T),T,tree(T))])`.

declare_type(Name, Alternatives) :-
    add_type(Name, Alternatives).

%!  declare_existence_property(:Property) is det.
%
%   Declares that a predicate has exactly one output (`eu`), at most one (`es`)
%   or at least one (`exists`), or that it has a `complement`. The property is
%   trusted: check_existence_property/2 can test it.

declare_existence_property(Property) :-
    add_property(Property).

:- multifile prolog:error_message//1.

prolog:error_message(undecided(Negation)) -->
    [ 'The truth of ~p is unknown: its constraints could be neither solved nor refuted'-[Negation] ].
