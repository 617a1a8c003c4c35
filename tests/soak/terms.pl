:- module(soak_terms,
          [ sample/2,               % +Sort, -Value
            sample_values/2,        % +Sort, -Values
            is_well_sorted/2,       % +Sort, +Value
            stray/2,                % +Sort, -Value
            variable/3,             % +Env, +Sort, -Var
            operand/3,              % +Env, +Sort, -Term
            operands/3,             % +Env, +Sort, -Terms
            shape/2,                % ?Sort, -Shape
            type/2,                 % +Sort, -Type
            finite/2                % +Sort, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(choice).

/** <module> Random values, terms and types

A sort says where a variable may be used: `int`, `rat`, `num` (floats too),
`real` (floats, for CLP(R)), `list`, `ints`, `pair` (of integers), `nat` (Peano),
`node` (of a graph) or `term`.
An Env is a list of Var-Sort. The pools
are small, so that constants, bounds and values often meet.
*/

%!  sample_values(+Sort:atom, -Values:list) is det.

sample_values(int, [-3, -2, -1, 0, 1, 2, 3, 4]).
sample_values(rat, [-2, -1, -1r2, 0, 1r4, 1r2, 1, 3r2, 2, 4]).
sample_values(num, [-1, 0, 1r2, 1, 2, 4, -1.0, 0.5, 1.0, 4.0]).
sample_values(real, [-2.0, -1.0, -0.5, 0.25, 0.5, 1.0, 1.5, 2.0, 4.0]).
sample_values(pair, [g(0, 0), g(0, 1), g(1, 1), g(1, 2), g(2, 0), g(2, 2), g(-1, 3), f(1), a]).
sample_values(node, [a, b, c, d, e, 1]).
sample_values(list, [[], [a], [b], [1], [a, b], [b, a], [a, a], [f(a), 1], [a, b, c], [a|b], a]).
sample_values(ints, [[], [0], [1], [2], [1, 2], [2, 1], [1, 1], [0, 3, -1]]).
sample_values(nat, [z, s(z), s(s(z)), s(s(s(z))), s(a), a]).
sample_values(term, [a, b, c, 0, 1, 2, [], f(a), f(b), f(1), f(f(a)), g(a, a), g(a, b), g(1, f(a)), [a]]).

%!  sample(+Sort:atom, -Value) is det.

sample(Sort, Value) :-
    sample_values(Sort, Values),
    pick(Values, Value).

%!  is_well_sorted(+Sort:atom, +Value) is semidet.
%
%   Value has a number wherever Sort asks for one.

is_well_sorted(Sort, Value) :-
    (   strays(Sort, Strays)
    ->  \+ memberchk(Value, [a, b, f(a)|Strays])
    ;   true
    ).

%!  stray(+Sort:atom, -Value) is det.
%
%   A non-number, or a term with one in a part.

stray(Sort, Value) :-
    ( strays(Sort, Strays) -> true ; Strays = [a, b, f(a)] ),
    pick(Strays, Value).

strays(Sort, [a, b, f(a)]) :- memberchk(Sort, [int, rat, num, real]).
strays(ints, [a, [a], [1, a], [a, 1], [1|a], [2, f(a)]]).
strays(pair, [g(1, a), g(2, a), g(a, 0), g(a, 2), g(a, a), g(0, f(a)), g(1, 1r2), g(1.0, 1)]).

fits(Sort, _-Own) :-
    (   ( Sort == Own ; Sort == term )
    ->  true
    ;   memberchk(Own-Sort, [int-rat, int-num, rat-num, ints-list])
    ).

%!  variable(+Env:list, +Sort:atom, -Var) is semidet.
%
%   Prefers the newest variable, so that a local is used once it is made.

variable(Env, Sort, Var) :-
    include(fits(Sort), Env, Fitting),
    (   chance(35)
    ->  Fitting = [Var-_|_]
    ;   pick(Fitting, Var-_)
    ).

%!  operand(+Env:list, +Sort:atom, -Term) is det.

operand(Env, Sort, Term) :-
    (   chance(70),
        variable(Env, Sort, Var)
    ->  Term = Var
    ;   chance(40),
        built(Sort, Env, Built)
    ->  Term = Built
    ;   sample(Sort, Term)
    ).

built(term, Env, Term) :-
    pick([f(_), f(_), g(_, _), [_|_]], Term),
    Term =.. [_|Arguments],
    maplist(operand(Env, term), Arguments).
built(list, Env, List) :-
    (   chance(30)
    ->  List = [Head|Tail],
        operand(Env, term, Head),
        operand(Env, list, Tail)
    ;   operands(Env, term, List)
    ).
built(ints, Env, List) :-
    operands(Env, int, List).
built(pair, Env, g(X, Y)) :-
    maplist(operand(Env, int), [X, Y]).
built(nat, Env, s(N)) :-
    operand(Env, nat, N).

%!  shape(?Sort:atom, -Shape:pair) is nondet.
%
%   Shape is Pattern-Env, for the head of a clause.

shape(term, f(X)-[X-term]).
shape(term, g(X, Y)-[X-term, Y-term]).
shape(term, g(X, X)-[X-term]).
shape(list, [X|Xs]-[X-term, Xs-list]).
shape(ints, [X|Xs]-[X-int, Xs-ints]).
shape(pair, g(X, Y)-[X-int, Y-int]).
shape(nat, s(N)-[N-nat]).

%!  operands(+Env:list, +Sort:atom, -Terms:list) is det.

operands(Env, Sort, Terms) :-
    pick_between(2, 3, Length),
    length(Terms, Length),
    maplist(operand(Env, Sort), Terms).

%!  finite(+Sort:atom, -Type) is det.

finite(Sort, Type) :-
    (   memberchk(Sort, [int, rat, num])
    ->  pick_between(-2, 2, Low),
        pick_weighted([1-(-1), 2-0, 6-1, 8-2, 6-4], Width),
        High is Low + Width,
        Range = integer(Low, High),
        pick([Range, Range, Range, or(Range, integer(3, 4)), and(Range, not(integer(0, 0)))], Type)
    ;   Sort == term
    ->  pick([ oneof([a, b]), oneof([a, b, c]), oneof([a]), oneof([b, f(a)]), term(f(oneof([a, b]))),
               or(oneof([a]), integer(0, 1)), and(oneof([a, b, []]), atom), integer(1, 2), none
             ], Type)
    ;   sample(Sort, One),
        sample(Sort, Other),
        sort([One, Other], Values),
        Type = oneof(Values)
    ).

%!  type(+Sort:atom, -Type) is det.

type(Sort, Type) :-
    (   chance(25)
    ->  finite(Sort, Type)
    ;   infinite(Sort, Type)
    ).

infinite(int, Type) :-
    sample(int, N),
    pick([integer, integer, nonneg, integer(N, pinf), integer(minf, N), and(integer, not(integer(N, N)))], Type).
infinite(rat, Type) :-
    sample(rat, N),
    M is N + 2,
    pick([N, open(N)], Low),
    pick([M, open(M)], High),
    pick([real, real, real(Low, pinf), real(minf, High), real(Low, High), integer, and(real, not(real(Low, High)))], Type).
infinite(num, Type) :-
    infinite(rat, Type).
infinite(real, Type) :-
    infinite(rat, Type).
infinite(pair, Type) :-
    pick([term(g(integer, integer)), term(g(any, nonneg)), term(g(any, any)), not(atom)], Type).
infinite(node, Type) :-
    pick([atom, oneof([a, b, c, d]), not(oneof([a]))], Type).
infinite(list, Type) :-
    pick([list(any), list(atom), list(oneof([a, b])), list(not(oneof([a]))), not(list(atom))], Type).
infinite(ints, Type) :-
    pick([list(integer), list(nonneg), list(integer(1, 2))], Type).
infinite(nat, Type) :-
    pick([soak_nat, not(soak_nat), and(soak_nat, not(oneof([z])))], Type).
infinite(term, Type) :-
    pick([ atom, integer, real(0, 1), list(any), not(atom), not(oneof([a])), not(integer(0, 1)), term(f(any)),
           term(f(atom)), term(g(atom, any)), not(term(f(any))), not(term(g(oneof([a]), atom))),
           or(atom, term(f(integer))), and(atom, not(oneof([a, b]))), any
         ], Type).
