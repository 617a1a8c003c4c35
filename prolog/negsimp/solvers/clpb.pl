:- module(negsimp_clpb,
          [ is_boolean_variable/1,  % +Term
            is_boolean_goal/1,      % +Goal
            post_boolean/3          % +Residual, +Values, -Truth
          ]).
:- use_module('../core').
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> The adapter for CLP(B), which is called only once something has loaded it

The core takes sat/1 for a pure goal that it cannot look into, and unfolds all around it. A negation
that is then made of nothing but Boolean constraints is one such constraint itself:
`neg(sat(F), [Y])` is `sat(~(Y^F))`.
*/

%   What posting may take while a global is unbound. A decision diagram can be exponential.
posting_inferences(1_000_000).

%!  is_boolean_variable(+Term) is semidet.

is_boolean_variable(Term) :-
    get_attr(Term, clpb, _).

%!  is_boolean_goal(+Goal) is semidet.
%
%   Goal is qualified, and calls CLP(B)'s sat/1.

is_boolean_goal(Module:Goal) :-
    subsumes_term(sat(_), Goal),
    atom(Module),
    current_predicate(Module:sat/1),
    predicate_property(Module:Goal, implementation_module(clpb)).

%!  post_boolean(+Residual, +Values:list, -Truth:boolean) is semidet.
%
%   Posts a residual negation to CLP(B), and says whether that succeeded. Fails if it is not for CLP(B).

post_boolean(Residual, Values, Truth) :-
    current_predicate(clpb:sat/1),
    residual_negation(Residual, Values, Negation),
    phrase(formula(negsimp:Negation, Formula), Uses),
    memberchk(sat(_), Uses),
    has_only_booleans(Uses, [0, 1]),
    catch(posted(Values, Formula, Truth), error(domain_error(clpb_expr, _), _), fail),
    Truth \== unknown.

posted(Values, Formula, Truth) :-
    posting_inferences(Limit),
    (   (   ground(Values)
        ->  \+ \+ solver_sat(Formula)
        ;   call_with_inference_limit(solver_sat(Formula), Limit, Result)
        )
    ->  ( Result == inference_limit_exceeded -> Truth = unknown ; Truth = true )
    ;   Truth = false
    ).

%   make/0 would warn of a plain call while the solver is not loaded.
solver_sat(Formula) :-
    Goal =.. [sat, Formula],
    call(clpb:Goal).

%   The list holds sat(Formula) for each constraint, and tested(Term) for each term that another goal tests.
formula(Qualified, Formula) -->
    { strip_module(Qualified, Module, Goal), nonvar(Goal) },
    formula(Goal, Module, Formula).

formula(true, _, 1) --> !.
formula((First, Second), Module, Left*Right) -->
    !,
    formula(Module:First, Left),
    formula(Module:Second, Right).
formula(A = B, _, A =:= B) -->
    !,
    [tested(A), tested(B)].
formula(neg_eq(A, B, Locals), negsimp, A =\= B) -->
    !,
    { Locals == [] },
    [tested(A), tested(B)].
formula(type_set(Var, Description), negsimp, Formula) -->
    !,
    { type_new(Description, Type),
      maplist(membership(Type), [0, 1], [IfFalse, IfTrue]),
      Formula = ~(Var)*IfFalse + Var*IfTrue
    },
    [tested(Var)].
formula(neg(Goal, Locals), negsimp, ~(Formula)) -->
    !,
    { foldl(typed_local, Locals, Vars, Goal, Typed) },
    formula(negsimp:Typed, Body),
    { foldl(quantified, Vars, Body, Formula) }.
formula(sat(Formula), Module, Formula) -->
    { is_boolean_goal(Module:sat(Formula)),
      % An atom is quantified outside the whole of a formula, so it cannot go under a negation.
      \+ has_atom(Formula)
    },
    [sat(Formula)].

membership(Type, Value, Truth) :-
    ( type_contains(Type, Value) -> Truth = 1 ; Truth = 0 ).

typed_local(Local, Var, Goal, Typed) :-
    (   var(Local)
    ->  Var-Typed = Local-Goal
    ;   Local = Var:Type,
        Typed = (Goal, type_set(Var, Type))
    ).

quantified(Var, Formula, Var^Formula).

has_atom(Formula) :-
    (   compound(Formula)
    ->  arg(_, Formula, Part),
        has_atom(Part)
    ;   atom(Formula)
    ).

%   Only a variable that is Boolean by then may be tested as one. In `X \== none, sat(X)` it is not.
has_only_booleans([], _).
has_only_booleans([Use|Uses], Booleans) :-
    (   Use = sat(Formula)
    ->  term_variables(Formula, More, Booleans)
    ;   Use = tested(Term),
        ( is_boolean_variable(Term) -> true ; once(( member(Boolean, Booleans), Boolean == Term )) ),
        More = Booleans
    ),
    has_only_booleans(Uses, More).
