:- module(soak_pending,
          [ post/1,                 % +Constraint
            unconstrained/1,        % +Term
            settled/0,
            no_solution/2,          % +Locals, :Goal
            note/1,                 % +Licence
            raised/1,               % +Formal
            labeled/1,              % ?Var
            mind_irrationals/1,     % +Goal
            unsure/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(meaning).

/** <module> The oracle's list of constraints that are not ground yet

A constraint is tested once it is ground. If some are left when the goal ends,
their variables are enumerated. Where the candidates are not known to be enough
and none is a witness, the oracle throws `unsure` and the instance is not counted.

A constraint is dif(A,B), type(Term,Type), fd(C), q(C), own(C), eval(C), or
neg(Globals,Test).
*/

:- meta_predicate no_solution(+, 0).

%!  unsure is det.

unsure :-
    throw(unsure).

%!  note(+Licence:atom) is det.
%
%   Records that the run met a `non_number` or an error of this name, or that the
%   library may find the instance `undecided`.

note(Licence) :-
    nb_getval(soak_licences, Licences),
    (   memberchk(Licence, Licences)
    ->  true
    ;   nb_setval(soak_licences, [Licence|Licences])
    ).

%!  raised(+Formal) is failure.
%
%   Takes an atom that raised as false.

raised(Formal) :-
    (   memberchk(Formal, [instantiation_error, occurs_check(_, _)])
    ->  unsure
    ;   functor(Formal, Name, _),
        note(Name),
        fail
    ).

%!  labeled(?Var) is nondet.
%
%   As label/1, in the same order.

labeled(Var) :-
    b_getval(soak_pending, Pending),
    (   nonvar(Var)
    ->  true
    ;   member(fd(Same in Low..High), Pending),
        Same == Var,
        finite_type(integer(Low, High), Values)
    ->  member(Var, Values),
        unconstrained([])
    ;   unsure
    ).

%!  mind_irrationals(+Goal) is det.
%
%   Goal may be opaque. If it needs an irrational root, the library may find the instance `undecided`.

mind_irrationals(Goal) :-
    b_getval(soak_pending, Pending),
    (   member(own(Var*Same = Square), Pending),
        var(Var),
        Var == Same,
        number(Square),
        contains_var(Var, Goal),
        exact(Square, Exact),
        roots(Exact, Var, [], [Root|_]),
        Root*Root =\= Exact
    ->  note(undecided)
    ;   true
    ).

%!  no_solution(+Locals:list, :Goal) is semidet.

no_solution(Locals, Goal) :-
    \+ ( b_setval(soak_pending, []),
         foldl(take_value, Locals, Types, []),
         call(Goal),
         b_getval(soak_pending, Pending),
         append(Pending, Types, All),
         solvable(All)
       ).

take_value(Local, Types, Rest) :-
    (   nonvar(Local),
        Local = Var:Type
    ->  (   finite_type(Type, Values)
        ->  member(Var, Values),
            Types = Rest
        ;   Types = [type(Var, Type)|Rest]
        )
    ;   Types = Rest
    ).

%!  post(+Constraint) is semidet.

post(Constraint) :-
    b_getval(soak_pending, Before),
    append(Before, [Constraint], All),
    propagated(All, After),
    b_setval(soak_pending, After).

%!  unconstrained(+Term) is semidet.
%
%   What an impure goal sees of a constrained variable depends on the solver's strength.

unconstrained(Term) :-
    b_getval(soak_pending, Before),
    propagated(Before, After),
    b_setval(soak_pending, After),
    term_variables(Term, Vars),
    (   member(Var, Vars),
        contains_var(Var, After)
    ->  unsure
    ;   true
    ).

%!  settled is semidet.
%
%   So does a commitment that is made with constraints pending.

settled :-
    b_getval(soak_pending, Pending),
    unconstrained(Pending).

propagated(Constraints, Left) :-
    (   select(Constraint, Constraints, Others),
        ready(Constraint, Test)
    ->  catch(Test, non_number, ( maplist(note, [non_number, type_error, domain_error]), fail )),
        !,
        propagated(Others, Left)
    ;   Left = Constraints
    ).

ready(dif(A, B), A \== B) :- ?=(A, B).
ready(type(Term, Type), has_type(Term, Type)) :- ground(Term).
ready(neg(Globals, Test), Test) :- ground(Globals).
ready(eval(Goal), catch(Goal, error(Formal, _), raised(Formal))) :-
    ( Goal = (_ is Expression) -> ground(Expression) ; ground(Goal) ).
ready(Constraint, Test) :-
    arithmetic(Constraint, Holds),
    (   ground(Constraint)
    ->  Test = Holds
    ;   sub_term(Part, Holds),
        is_foreign(Constraint, Part)
    ->  Test = throw(non_number)
    ;   linear_comparison(Constraint, =:=, [Var-Factor], Constant)
    ->  Value is -Constant rdiv Factor,
        Test = ( Var = Value, ( Constraint = fd(_) -> integer(Value) ; true ) )
    ).

arithmetic(fd(Constraint), fd_holds(Constraint)).
arithmetic(q(Comparison), real_holds(Comparison)).
arithmetic(own(Comparison), real_holds(Comparison)).

is_foreign(Constraint, Part) :-
    nonvar(Part),
    (   number(Part)
    ->  Constraint = fd(_),
        \+ integer(Part)
    ;   memberchk(Part, [a, b, c, z, f(_), g(_, _), s(_)])
    ).

%   The constraint says: the sum of Terms (each Var-Factor) and Constant passes Test against 0.
linear_comparison(Constraint, Test, Terms, Constant) :-
    (   Constraint = fd(Comparison)
    ->  fd_comparison(Comparison, Test, Left, Right)
    ;   arithmetic(Constraint, real_holds(Comparison)),
        real_comparison(Comparison, Test, Left, Right)
    ),
    functor(Constraint, Solver, _),
    linear(Solver, 1, Left - Right, []-0, Terms-Constant),
    % A variable that cancels out must still be a number.
    \+ memberchk(_-0, Terms).

linear(Solver, Scale, Expression, Terms0-Constant0, Sum) :-
    (   var(Expression)
    ->  add_term(Expression-Scale, Terms0, Terms),
        Sum = Terms-Constant0
    ;   ground(Expression)
    ->  value(Solver, Expression, Value),
        Constant is Constant0 + Scale*Value,
        Sum = Terms0-Constant
    ;   Expression = A + B
    ->  foldl(linear(Solver, Scale), [A, B], Terms0-Constant0, Sum)
    ;   Expression = A - B
    ->  linear(Solver, Scale, A + -1*B, Terms0-Constant0, Sum)
    ;   Expression = -A
    ->  linear(Solver, Scale, -1*A, Terms0-Constant0, Sum)
    ;   Expression = A*B,
        ( ground(A) -> Factor-Other = A-B ; ground(B), Factor-Other = B-A ),
        value(Solver, Factor, Value),
        Scaled is Scale*Value,
        linear(Solver, Scaled, Other, Terms0-Constant0, Sum)
    ).

value(Solver, Expression, Value) :-
    catch(( Solver == fd -> fd_value(Expression, Value) ; real_value(Expression, Value) ), non_number, fail).

add_term(Var-Factor, Terms0, [Var-Sum|Terms]) :-
    (   select(Other-Old, Terms0, Terms),
        Other == Var
    ->  Sum is Old + Factor
    ;   Sum = Factor,
        Terms = Terms0
    ).

solvable(Constraints) :-
    propagated(Constraints, Left),
    (   Left == []
    ->  true
    ;   candidates(Left, Var, Values, Rest, Enough),
        (   member(Var, Values),
            solvable(Rest)
        ->  true
        ;   Enough == false,
            unsure
        )
    ).

candidates(Constraints, Var, Values, Constraints, true) :-
    member(fd(Var in Low..High), Constraints),
    finite_type(integer(Low, High), Values),
    !.
candidates(Constraints, Var, Values, Rest, true) :-
    select(own(Var*Same = Square), Constraints, Rest),
    var(Var),
    Var == Same,
    number(Square),
    !,
    exact(Square, Exact),
    roots(Exact, Var, Rest, Values).
candidates(Constraints, _, _, _, _) :-
    memberchk(eval(_), Constraints),
    unsure.
candidates(Constraints, Var, Values, Constraints, Enough) :-
    maplist(unknowns, Constraints, Unknowns),
    term_variables(Unknowns, [Var|_]),
    include(contains_var(Var), Constraints, Own),
    (   member(Constraint, Own),
        arithmetic(Constraint, _)
    ->  (   foldl(turning_points(Var), Own, Points, [])
        ->  Enough = true
        ;   Points = [-2, 0, 1, 3],
            Enough = false
        ),
        around(Points, Numbers),
        (   memberchk(fd(_), Own)
        ->  include(integer, Numbers, Values)
        ;   Values = Numbers
        )
    ;   Values = [fresh, 7, -7, 0, 1, 1r2, 7r2, -7r2, a, b, [], [a], [7], f(a), f(7), g(a, 7), z, s(z)],
        Enough = false
    ),
    (   Enough == false,
        member(Hard, Own),
        \+ memberchk(Hard, [dif(_, _), type(_, _)])
    ->  note(undecided)
    ;   true
    ).

unknowns(Constraint, Unknowns) :-
    ( Constraint = neg(Globals, _) -> Unknowns = Globals ; Unknowns = Constraint ).

%   An irrational root is stood in for by a rational so near that no linear test tells them apart.
roots(Square, Var, Others, Roots) :-
    (   Square < 0
    ->  Roots = []
    ;   rational(Square, Numerator, Denominator),
        Scaled is Numerator*Denominator*10^60,
        nth_integer_root_and_remainder(2, Scaled, Whole, Remainder),
        Root is Whole rdiv (Denominator*10^30),
        Negated is -Root,
        Roots = [Root, Negated],
        (   Remainder =:= 0
        ->  true
        ;   forall(member(Other, Others), is_blind_to_rounding(Var, Other))
        ->  true
        ;   unsure
        )
    ).

is_blind_to_rounding(Var, Constraint) :-
    (   contains_var(Var, Constraint)
    ->  Constraint \= fd(_),
        turning_points(Var, Constraint, _, [])
    ;   true
    ).

%   The only values of Var at which a constraint on it alone can change its truth.
turning_points(Var, Constraint, Points, Rest) :-
    term_variables(Constraint, [Only]),
    Only == Var,
    (   linear_comparison(Constraint, _, [_-Factor], Constant)
    ->  Point is -Constant rdiv Factor,
        Points = [Point|Rest]
    ;   memberchk(Constraint, [dif(_, _), type(_, _), fd(_ in _)]),
        findall(Point, ( sub_term(Number, Constraint-0), number(Number), exact(Number, Point) ), Points, Rest)
    ).

%   The points, the integers beside them, and a fraction in each gap.
around(Points, Values) :-
    findall(Near,
            ( member(Point, Points),
              ( Near = Point ; Near is floor(Point) - 1 ; Near is floor(Point) ; Near is floor(Point) + 1 )
            ),
            Nears),
    sort(Nears, Sorted),
    last(Sorted, Last),
    Beyond is Last + 1r2,
    findall(Between, ( nextto(A, B, Sorted), Between is A + (B - A)*1r7 ), Gaps),
    append(Sorted, [Beyond|Gaps], Values).
