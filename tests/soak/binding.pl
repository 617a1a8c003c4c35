:- module(soak_binding,
          [ random_binding/3,       % +Solver, +HasReals, -Binding
            bind/3                  % +Binding, +Vars, +Tuple
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpq), []).
:- use_module(library(clpr), []).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(choice).

/** <module> When and how the globals get their values

| `before`, `first_before` | All, or the first, before the negation is posted |
| `after`, `reversed` | One at a time |
| `together` | In one unification |
| `aliased` | Those with equal values are unified first |
| `stepwise` | One function symbol at a time |
| propagated(Solver) | Stepwise, and each number by an equation of that solver |
| narrowed(Solver) | Stepwise, and each number by two bounds that meet |
| `jointly` | All the small integers by one propagator of CLP(FD) |
*/

%!  random_binding(+Solver:atom, +HasReals:boolean, -Binding) is det.
%
%   CLP(Q) and CLP(R) themselves fail wrongly when one unification binds or aliases two of their variables.

random_binding(Solver, HasReals, Binding) :-
    pick_weighted([ 2-before, 1-first_before, 4-after, 3-reversed, 3-together, 3-aliased, 2-stepwise,
                    2-propagated(Solver), 2-narrowed(Solver), 1-jointly
                  ], Chosen),
    (   HasReals == true,
        memberchk(Chosen, [together, aliased, jointly])
    ->  Binding = after
    ;   Binding = Chosen
    ).

%!  bind(+Binding, +Vars:list, +Tuple:list) is semidet.
%
%   Throws `uncovered` on giving a float to a variable that an exact value has bound.

bind(together, Vars, Tuple) :- !,
    (   sub_term(Float, Tuple),
        float(Float)
    ->  maplist(give, Vars, Tuple)
    ;   Vars = Tuple
    ).
bind(reversed, Vars, Tuple) :- !,
    reverse(Vars, Backwards),
    reverse(Tuple, Values),
    maplist(give, Backwards, Values).
bind(aliased, Vars, Tuple) :- !,
    pairs_keys_values(Pairs, Tuple, Vars),
    alias_equals(Pairs),
    maplist(stand_in, Vars, Others),
    maplist(give, Others, Tuple).
bind(jointly, Vars, Tuple) :- !,
    pairs_keys_values(Pairs, Vars, Tuple),
    include(is_open_digit, Pairs, Digits),
    foldl(add_digit, Digits, 0-0, Sum-Value),
    pairs_keys(Digits, Open),
    Open ins -4..5,
    Total #= Sum,
    Total #= Value,
    maplist(give, Vars, Tuple).
bind(Binding, Vars, Tuple) :-
    (   memberchk(Binding, [stepwise, propagated(_), narrowed(_)])
    ->  pairs_keys_values(Queue, Vars, Tuple),
        symbol_by_symbol(Queue, Binding)
    ;   maplist(give, Vars, Tuple)
    ).

give(Var, Value) :-
    (   float(Value),
        rational(Var),
        Var =:= Value
    ->  throw(uncovered)
    ;   Var = Value
    ).

is_open_digit(Var-Value) :-
    var(Var),
    integer(Value),
    between(-4, 5, Value).

add_digit(Var-Digit, Sum-Value, (10*Sum + Var)-(10*Value + Digit)).

alias_equals([]).
alias_equals([Value-Var|Pairs]) :-
    (   var(Var),
        \+ float(Value),
        memberchk(Value-Other, Pairs),
        var(Other)
    ->  unify_with_occurs_check(Var, Other)
    ;   true
    ),
    alias_equals(Pairs).

stand_in(Var, Other) :-
    freeze(Other, true),
    Other = Var.

symbol_by_symbol([], _).
symbol_by_symbol([Var-Value|Queue], Binding) :-
    (   compound(Value)
    ->  Value =.. [Name|Arguments],
        pairs_keys_values(Next, Holes, Arguments),
        Shell =.. [Name|Holes],
        Var = Shell,
        append(Queue, Next, Rest)
    ;   give_constant(Binding, Var, Value),
        Rest = Queue
    ),
    symbol_by_symbol(Rest, Binding).

give_constant(Binding, Var, Value) :-
    (   var(Var),
        Binding =.. [How, Solver],
        is_number_of(Solver, Value)
    ->  by_solver(How, Solver, Var, Value)
    ;   Binding = propagated(_)
    ->  freeze(Trigger, give(Var, Value)),
        Trigger = now
    ;   give(Var, Value)
    ).

is_number_of(fd, Value) :- integer(Value).
is_number_of(q, Value) :- rational(Value).
is_number_of(r, Value) :- float(Value).

by_solver(propagated, Solver, Var, Value) :-
    relate(Solver, =, Next, Var + 1),
    Next is Value + 1.
by_solver(narrowed, Solver, Var, Value) :-
    relate(Solver, >=, Var, Value),
    (   var(Var)
    ->  relate(Solver, =<, Var, Value)
    ;   number(Var),
        Var =:= Value
    ).

relate(Solver, Op, Left, Right) :-
    Comparison =.. [Op, Left, Right],
    relate(Solver, Comparison).

relate(q, Comparison) :- clpq:{Comparison}.
relate(r, Comparison) :- clpr:{Comparison}.
relate(fd, Left = Right) :- !, Left #= Right.
relate(fd, Left >= Right) :- !, Left #>= Right.
relate(fd, Left =< Right) :- Left #=< Right.
