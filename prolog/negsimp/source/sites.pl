:- module(negsimp_sites,
          [ site/4                  % +Goal, +Module, +Source, -Expanded
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../plans/plans').
:- use_module('../runtime/post').
:- use_module(negating).
:- use_module(library(apply), [exclude/3, include/3, maplist/2, maplist/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(occurs), [contains_var/2, occurrences_of_var/3, sub_term/2]).

/** <module> Expands a negation in source code into a call of its plan

```
neg(p(X, _))   becomes   (   ( atomic(X) -> negsimp_1:direct(Key) ; negsimp_1:direct(Key, [X]) )
                         ->  \+ p(X, _)
                         ;   negsimp_1:planned(Key, [X], [A]^neg(user:p(A, _)))
                         )
```

A negation whose goal, locals or annotations could differ from call to call is left as it is.
*/

%!  site(+Goal:compound, +Module:atom, +Source, -Expanded) is semidet.
%
%   Goal is one of our negations, in the clause that was read as Source.

site(Goal, Module, Source, Expanded) :-
    parts(Goal, Module, Negation, Negated, Listed, Rest),
    leading_marks(Negated, Marked, Plain),
    append(Listed, Marked, Locals),
    maplist(var, Locals),
    sort(Locals, Distinct),
    same_length(Locals, Distinct),
    is_body(Plain),
    \+ ( sub_term(Part, Goal), compound(Part), is_dict_access(Part) ),
    \+ calls_a_variable(Module, Plain),
    \+ ( sub_term(Part, Plain), compound(Part), Part = Typed:_, \+ atom(Typed) ),
    term_variables(Rest, Later),
    exclude(is_among(Later), Locals, Unshared),
    term_variables(Plain, Variables),
    exclude(is_among(Locals), Variables, Others),
    exclude(is_among(Later), Others, Unmarked),
    include(is_parameter(Plain), Unmarked, Parameters),
    append(Unshared, Parameters, Own),
    include(is_confined(Goal, Source), Own, Hidden),
    term_variables(Hidden-Negation, All),
    append(Hidden, Values, All),
    template(Values, Negation, Key, Template),
    Planned = negsimp_1:planned(Key, Values, Template),
    term_variables(Locals-Plain, LocalsFirst),
    append(Locals, Globals, LocalsFirst),
    (   maplist(is_fresh, Locals),
        inline(Negation, Plain, Unshared, Tests, Inline),
        \+ ( member(Global, Globals), is_fresh(Global) ),
        \+ ( current_prolog_flag(optimise, true), may_evaluate_unbound(Plain, Locals) ),
        \+ ( sub_term(Part, Plain), compound(Part), ( Part = _^_ ; Part = _>>_ ) )
    ->  direct_test(Key, Globals, Direct),
        ( Tests == true -> Test = Direct ; Test = (Tests, Direct) ),
        Call = ( Test -> Inline ; Planned )
    ;   Call = Planned
    ),
    % The compiler warns of a variable whose occurrences, in a branch, come to one. It does of a `_Name` with two.
    \+ ( member(Value, Values),
         ( is_fresh(Value) -> true ; is_confined(Goal, Source, Value) ),
         \+ is_among(Later, Value),
         occurrences_of_var(Value, Goal, Written),
         occurrences_of_var(Value, Call, Now),
         ( Written =:= 1 -> Now > 1, occurrences_of_var(Value, Source, 1) ; Now =:= 1 )
       ),
    continued(Rest, Call, Expanded).

%   Negation is what the plan is for, and Rest is what follows it.
parts(neg(Goal), Module, neg(Module:Goal), Goal, [], true).
parts(neg_post(Goal), Module, neg_post(Module:Goal), Goal, [], true).
parts(neg(Goal, Locals), Module, neg(Module:Goal, Module:Locals), Goal, Locals, true) :-
    \+ is_globals_list(Goal),
    is_list(Locals).
parts(neg_post(Goal, Locals), Module, neg_post(Module:Goal, Locals), Goal, Locals, true) :-
    is_list(Locals).
parts(neg_truth(Goal, B), Module, neg_truth(Module:Goal, B), Goal, [], true) :-
    ( var(B) ; B == 0 ; B == 1 ),
    !.
parts(neg_if(Cond, Then, Else), Module, neg_if(Module:Cond, Flag = true, Flag = false), Cond, [], if(Flag, Then, Else)).
parts(neg_forall(Cond, Action), Module, neg_forall(Module:Cond, Module:Action), Marks^(Plain, neg(Action)), [], true) :-
    leading_marks(Cond, Marks, Plain).

leading_marks(Goal, Marks, Plain) :-
    (   subsumes_term(_^_, Goal)
    ->  Goal = Mark^Inner,
        ( is_list(Mark) -> append(Mark, More, Marks) ; Marks = [Mark|More] ),
        leading_marks(Inner, More, Plain)
    ;   Marks-Plain = []-Goal
    ).

is_parameter(Goal, Var) :-
    sub_term(Lambda, Goal),
    subsumes_term(_>>_, Lambda),
    arg(1, Lambda, Parameters),
    is_list(Parameters),
    is_among(Parameters, Var),
    occurrences_of_var(Var, Lambda, Count),
    occurrences_of_var(Var, Goal, Count).

%   Within another expansion's output, no variable is known to be fresh.
is_confined(Goal, Source, Var) :-
    occurrences_of_var(Var, Goal, Inside),
    occurrences_of_var(Var, Source, All),
    ( is_fresh(Var) -> All =< Inside ; All =:= Inside ).

%   It is evaluated before the goal that holds it, which would be the call of the plan.
is_dict_access(Term) :-
    compound_name_arity(Term, '.', 2).

is_fresh(Term) :-
    var(Term),
    var_property(Term, fresh(true)).

%   The compiler would accept it.
is_body(Goal) :-
    callable(Goal),
    (   Goal = Module:Inner
    ->  atom(Module),
        is_body(Inner)
    ;   compound(Goal),
        control_places(Goal, Places)
    ->  forall(( member(Place, Places), arg(Place, Goal, Inner) ), is_body(Inner))
    ;   true
    ).

%   An optimising compiler rejects that, though the rewriting can put it in order.
may_evaluate_unbound(Goal, Locals) :-
    comma_list(Goal, Goals),
    append(Earlier, [Later|_], Goals),
    sub_term(Part, Later),
    compound(Part),
    compound_name_arguments(Part, Name, [Left, Right]),
    ( Name == is -> Operands = Right ; memberchk(Name, [<, >, =<, >=, =:=, =\=]), Operands = Left-Right ),
    member(Local, Locals),
    contains_var(Local, Operands),
    \+ contains_var(Local, Earlier).

calls_a_variable(Module, Goal) :-
    sub_term(Part, Goal),
    compound(Part),
    % Asking after any other would autoload it, and the file may define its own further on.
    compound_name_arity(Part, Name, Arity),
    once(( default_module(Module, Visible), current_predicate(Visible:Name/Arity) )),
    predicate_property(Visible:Part, meta_predicate(Marks)),
    arg(Place, Marks, Mark),
    integer(Mark),
    arg(Place, Part, Closure),
    var(Closure).
calls_a_variable(_, Goal) :-
    sub_term(Part, Goal),
    compound(Part),
    compound_name_arguments(Part, Name, [Closure|_]),
    memberchk(Name, [call, maplist]),
    var(Closure).

inline(Negation, Plain, Hidden, Tests, Inline) :-
    term_variables(Hidden-Plain, All),
    append(Hidden, Kept, All),
    copy_term_nat(Kept-Plain, Kept-Goal),
    (   Negation = neg_if(_, Then, Else)
    ->  Tests-Inline = true-( Goal *-> Then ; Else )
    ;   Negation = neg_truth(_, B)
    ->  ( ( is_fresh(B) ; nonvar(B) ) -> Tests = true ; Tests = ( var(B) -> true ; B == 0 -> true ; B == 1 ) ),
        ( B == 0 -> Inline = (\+ Goal) ; B == 1 -> Inline = (\+ \+ Goal) ; Inline = ( \+ Goal -> B = 0 ; B = 1 ) )
    ;   Tests-Inline = true-(\+ Goal)
    ).

direct_test(Key, Globals, Test) :-
    (   Globals == []
    ->  Test = negsimp_1:direct(Key)
    ;   maplist(atomic_test, Globals, Tests),
        comma_list(AreAtomic, Tests),
        Test = ( AreAtomic -> negsimp_1:direct(Key) ; negsimp_1:direct(Key, Globals) )
    ).

atomic_test(Var, atomic(Var)).

continued(true, Call, Call).
continued(if(Flag, Then, Else), Call, ( Call, ( Flag == true -> CalledThen ; CalledElse ) )) :-
    maplist(opaque_to_cut, [Then, Else], [CalledThen, CalledElse]).

opaque_to_cut(Goal, Called) :-
    (   is_body(Goal),
        \+ ( sub_term(Part, Goal), Part == ! ),
        Goal \= (_ -> _),
        Goal \= (_ *-> _)
    ->  Called = Goal
    ;   Called = call(Goal)
    ).
