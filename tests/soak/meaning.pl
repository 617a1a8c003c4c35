:- module(soak_meaning,
          [ has_type/2,             % +Value, +Type
            finite_type/2,          % +Type, -Values
            fd_holds/1,             % +Constraint
            fd_comparison/4,        % ?Constraint, ?Test, ?Left, ?Right
            fd_value/2,             % +Expression, -Integer
            real_value/2,           % +Expression, -Rational
            in_domain/2,            % +Integer, +Domain
            real_holds/1,           % +Comparison
            real_comparison/4,      % ?Comparison, ?Test, ?Left, ?Right
            solver_in/2,            % +Term, -Solver
            constraint_solver/2,    % +Goal, ?Solver
            exact/2,                % +Number, -Rational
            op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
            op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
            op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<),
            op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins), op(450, xfx, ..)
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).

/** <module> What types and constraints mean on ground values

Only is/2 and the comparisons are used: no solver, and nothing of negsimp.
*/

%!  has_type(+Value, +Type) is semidet.

has_type(_, any).
has_type(X, integer) :- integer(X).
has_type(X, nonneg) :- integer(X), X >= 0.
has_type(X, integer(Low, High)) :- integer(X), is_within(X, Low, High).
has_type(X, real) :- number(X).
has_type(X, real(Low, High)) :- number(X), exact(X, Exact), is_within(Exact, Low, High).
has_type(X, atom) :- atom(X).
has_type(X, oneof(Values)) :- memberchk(X, Values).
has_type(X, list(Type)) :- is_list(X), forall(member(Element, X), has_type(Element, Type)).
has_type(f(X), term(f(Type))) :- has_type(X, Type).
has_type(g(X, Y), term(g(Left, Right))) :- has_type(X, Left), has_type(Y, Right).
has_type(X, soak_nat) :- ( X = s(Y) -> has_type(Y, soak_nat) ; X == z ).
has_type(X, and(A, B)) :- has_type(X, A), has_type(X, B).
has_type(X, or(A, B)) :- ( has_type(X, A) -> true ; has_type(X, B) ).
has_type(X, not(Type)) :- \+ has_type(X, Type).

is_within(X, Low, High) :-
    ( Low == minf -> true ; Low = open(L) -> X > L ; X >= Low ),
    ( High == pinf -> true ; High = open(H) -> X < H ; X =< High ).

%!  finite_type(+Type, -Values:list) is semidet.

finite_type(none, []).
finite_type(oneof(Values), Values).
finite_type(integer(Low, High), Values) :-
    integer(Low),
    integer(High),
    findall(Value, between(Low, High, Value), Values).
finite_type(term(f(Type)), Values) :-
    finite_type(Type, Inner),
    findall(f(Value), member(Value, Inner), Values).
finite_type(or(A, B), Values) :-
    finite_type(A, Left),
    finite_type(B, Right),
    union(Left, Right, Values).
finite_type(and(A, B), Values) :-
    finite_type(A, All),
    findall(Value, ( member(Value, All), has_type(Value, B) ), Values).

%!  solver_in(+Term, -Solver:atom) is nondet.
%
%   Term holds a constraint of Solver: `fd`, `q`, `r` or `own`.

solver_in(Term, Solver) :-
    compound(Term),
    (   constraint_solver(Term, Own)
    ->  Solver = Own
    ;   arg(_, Term, Part),
        solver_in(Part, Solver)
    ).

%!  constraint_solver(+Goal, ?Solver:atom) is semidet.

constraint_solver(Module:_, r) :- Module == clpr.
constraint_solver({_}, q).
constraint_solver(Goal, Solver) :-
    functor(Goal, Name, _),
    (   memberchk(Name, [sq, add, mul])
    ->  Solver = own
    ;   (   memberchk(Name, [ in, ins, all_different, all_distinct, element, lex_chain, chain, sum, scalar_product,
                              circuit, global_cardinality
                            ])
        ;   atom(Name),
            sub_atom(Name, 0, 1, _, #)
        )
    ->  Solver = fd
    ).

%!  exact(+Number:number, -Rational:rational) is det.

exact(Number, Rational) :-
    Rational is rationalize(Number).

%!  fd_holds(+Constraint) is semidet.
%
%   Throws `non_number` if an operand is no integer.

fd_holds(Constraint) :-
    fd_comparison(Constraint, Test, Left, Right),
    !,
    fd_value(Left, L),
    fd_value(Right, R),
    call(Test, L, R).
fd_holds(Bit) :- \+ compound(Bit), !, ( memberchk(Bit, [0, 1]) -> Bit =:= 1 ; throw(non_number) ).
fd_holds(X in Domain) :- integers([X]), in_domain(X, Domain).
fd_holds(Xs ins Domain) :- integers(Xs), forall(member(X, Xs), in_domain(X, Domain)).
fd_holds(#\ A) :- \+ fd_holds(A).
fd_holds(A #/\ B) :- truths(A, B, 1, 1).
fd_holds(A #\/ B) :- \+ truths(A, B, 0, 0).
fd_holds(A #==> B) :- \+ truths(A, B, 1, 0).
fd_holds(A #<== B) :- \+ truths(A, B, 0, 1).
fd_holds(A #<==> B) :- truths(A, B, Same, Same).
fd_holds(A #\ B) :- \+ truths(A, B, Same, Same).
fd_holds(all_different(Xs)) :- integers(Xs), is_set(Xs).
fd_holds(all_distinct(Xs)) :- integers(Xs), is_set(Xs).
fd_holds(element(Place, Xs, X)) :- integers([Place, X|Xs]), Place > 0, nth1(Place, Xs, X).
fd_holds(circuit(Xs)) :- integers(Xs), length(Xs, Length), tour(Xs, 1, Length, Stops), is_set(Stops), last(Stops, 1).
fd_holds(global_cardinality(Xs, Counts)) :-
    pairs_keys_values(Counts, Keys, Numbers),
    integers(Xs),
    integers(Numbers),
    subset(Xs, Keys),
    forall(member(Key-Count, Counts), occurrences_of_term(Key, Xs, Count)).
fd_holds(lex_chain([Xs, Ys])) :- integers(Xs), integers(Ys), Xs @=< Ys.
fd_holds(chain(Xs, Op)) :- integers(Xs), forall(nextto(X, Y, Xs), fd_compares(Op, X, Y)).
fd_holds(sum(Xs, Op, Right)) :- integers(Xs), sum_list(Xs, Sum), fd_compares(Op, Sum, Right).
fd_holds(scalar_product(Factors, Xs, Op, Right)) :-
    integers(Xs),
    foldl(add_product, Factors, Xs, 0, Sum),
    fd_compares(Op, Sum, Right).

tour(_, _, 0, []) :- !.
tour(Successors, From, Steps, [To|Stops]) :-
    From > 0,
    nth1(From, Successors, To),
    Fewer is Steps - 1,
    tour(Successors, To, Fewer, Stops).

add_product(Factor, X, Sum, Sum + Factor*X).

fd_compares(Op, Left, Right) :-
    Constraint =.. [Op, Left, Right],
    fd_holds(Constraint).

truths(A, B, TruthA, TruthB) :-
    ( fd_holds(A) -> OfA = 1 ; OfA = 0 ),
    ( fd_holds(B) -> OfB = 1 ; OfB = 0 ),
    TruthA-TruthB = OfA-OfB.

integers(Xs) :-
    ( maplist(integer, Xs) -> true ; throw(non_number) ).

%!  fd_comparison(?Constraint, ?Test:atom, ?Left, ?Right) is nondet.

fd_comparison(L #= R, =:=, L, R).
fd_comparison(L #\= R, =\=, L, R).
fd_comparison(L #< R, <, L, R).
fd_comparison(L #> R, >, L, R).
fd_comparison(L #=< R, =<, L, R).
fd_comparison(L #>= R, >=, L, R).

%!  in_domain(+Integer:integer, +Domain) is semidet.

in_domain(X, Domain) :-
    (   Domain = Left\/Right
    ->  ( in_domain(X, Left) -> true ; in_domain(X, Right) )
    ;   Domain = Low..High
    ->  ( Low == inf -> true ; X >= Low ),
        ( High == sup -> true ; X =< High )
    ;   X =:= Domain
    ).

%!  fd_value(+Expression, -Integer:integer) is semidet.
%
%   Fails where an operation is undefined.

fd_value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   compound(Expression),
        Expression =.. [Op|Operands],
        memberchk(Op, [+, -, *, //, div, mod, rem, ^, abs, min, max, /\, \/, xor, \, <<, >>])
    ->  maplist(fd_value, Operands, Values),
        Flat =.. [Op|Values],
        \+ is_undefined(Flat),
        Value is Flat
    ;   throw(non_number)
    ).

is_undefined(_ // 0).
is_undefined(_ div 0).
is_undefined(_ mod 0).
is_undefined(_ rem 0).
is_undefined(Base^Power) :- Power < 0, abs(Base) =\= 1.

%!  real_holds(+Comparison) is semidet.
%
%   Compares exact values. Throws `non_number` if an operand is no number.

real_holds(Comparison) :-
    real_comparison(Comparison, Test, Left, Right),
    real_value(Left, L),
    real_value(Right, R),
    call(Test, L, R).

%!  real_comparison(?Comparison, ?Test:atom, ?Left, ?Right) is nondet.

real_comparison(L = R, =:=, L, R).
real_comparison(L =\= R, =\=, L, R).
real_comparison(L < R, <, L, R).
real_comparison(L > R, >, L, R).
real_comparison(L =< R, =<, L, R).
real_comparison(L >= R, >=, L, R).

%!  real_value(+Expression, -Rational:rational) is semidet.

real_value(Expression, Value) :-
    (   number(Expression)
    ->  exact(Expression, Value)
    ;   Expression = Left/Right
    ->  real_value(Left, L),
        real_value(Right, R),
        R =\= 0,
        Value is L rdiv R
    ;   Expression =.. [Op|Operands],
        memberchk(Op, [+, -, *, abs, min, max])
    ->  maplist(real_value, Operands, Values),
        Flat =.. [Op|Values],
        Value is Flat
    ;   throw(non_number)
    ).
