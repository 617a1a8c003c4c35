:- module(negsimp_reify,
          [ if_then_else/3,         % +Cond, +Then, +Else
            inspected/4,            % +Negation, -Globals, -Logical, -Annotations
            solution/2,             % +Cond, +Logical
            is_arithmetic/1,        % +Goal
            truth_value/2,          % +Goal, ?B
            reifiable/2             % +Goal, -Constraint
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(manner).
:- use_module(marks).
:- use_module(narrow).
:- use_module(own_choice, []).
:- use_module(post).
:- use_module(requests).
:- use_module(run).
:- use_module(store).
:- use_module(well_founded).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module('../solvers/solvers').
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Acting on a goal's truth: neg_if/3 and neg_truth/2
*/

%!  if_then_else(+Cond, +Then, +Else) is nondet.

if_then_else(Cond, Then, Else) :-
    inspected(Cond, Globals, Logical),
    (   Globals == []
    ->  truth_now(Cond, Truth),
        (   Truth == false
        ->  call(Else)
        ;   Truth == true
        ->  (   unmarked(Cond, Locals, Plain),
                maplist(var, Locals),
                run_manner(Plain, Manner),
                Manner = looping(_)
            ->  finite_solution(Manner, Plain)
            ;   solution(Cond, Logical)
            ),
            call(Then)
        ;   (   solution(Cond, Logical),
                call(Then)
            ;   tell(negation(neg(Cond)), post, []),
                call(Else)
            )
        )
    ;   (   Logical == true
        ->  solution(Cond, Logical)
        ;   tell(negation(neg(negsimp:neg(Cond))), post, []),
            unmarked(Cond, Locals, Plain),
            (   Locals == []
            ->  true
            ;   ground(Globals)
            ->  % The negation has chosen these values, so their errors are not the user's.
                typed_solution(negsimp_own_choice:false_on_error(Plain), Locals)
            ;   ( maplist(var, Locals) -> Shown = Plain ; Shown = negsimp:neg_if(Cond, true, fail) ),
                when_ground(Globals, goal(negsimp_reify:solution(Cond, false), [when(ground(Globals), Shown)]))
            )
        ),
        call(Then)
    ;   tell(negation(neg(Cond)), branch, []),
        call(Else)
    ).

inspected(Goal, Globals, Logical) :-
    inspected(neg(Goal), Globals, Logical, Annotations),
    post_all(Annotations, []).

%!  inspected(+Negation, -Globals:list, -Logical:boolean, -Annotations:list) is semidet.
%
%   Logical says whether the negated goal can be called, right, whatever is bound.

inspected(Negation, Globals, Logical, Annotations) :-
    core_answer(negation(Negation), inspect, answer([goal(Logical)|Annotations], Origin, _)),
    (   Origin = origin(_, Vars)
    ->  term_variables(Vars, Globals)
    ;   Globals = []
    ).

%   Goal's globals are ground. A table that is still being filled leaves its truth undefined for now.
truth_now(Goal, Truth) :-
    (   is_filling_a_table,
        unmarked(Goal, _, Plain),
        run_manner(Plain, tabled(_))
    ->  Truth = undefined
    ;   findall(IsConditional, is_conditional(tell(negation(neg(Goal)), post, []), IsConditional), Found),
        ( Found == [] -> Truth = true ; Found == [false] -> Truth = false ; Truth = undefined )
    ).

%!  solution(+Cond, +Logical:boolean) is nondet.
%
%   A pure goal gets its locals' types first. Any other is run as the negation would run it.

solution(Cond, Logical) :-
    unmarked(Cond, Locals, Plain),
    (   Logical == true
    ->  maplist(annotation_holds, Locals),
        open_solution(Plain),
        term_variables(Locals, Vars),
        offer_types(Vars),
        maplist(label_if_in_two_solvers, Vars)
    ;   typed_solution(Plain, Locals)
    ).

%   Calls a pure goal on open terms, and adds no error to those of its ground runs. Unless the goal is wholly
%   arithmetic, a non-number for a solver's variable must fail.

open_solution(Goal) :-
    (   is_arithmetic(Goal)
    ->  call(Goal)
    ;   guard_parts(Goal),
        % Open terms may unify to a cyclic one where no ground ones would. That is no solution.
        b_setval(negsimp_open_call, true),
        call(Goal),
        b_setval(negsimp_open_call, false),
        acyclic_term(Goal),
        guard_parts(Goal)
    ).

%!  is_arithmetic(+Goal) is semidet.

is_arithmetic(Qualified) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    (   ( Goal = (First, Second) ; Goal = (First ; Second) )
    ->  is_arithmetic(Module:First),
        is_arithmetic(Module:Second)
    ;   predicate_property(Module:Goal, implementation_module(Home)),
        ( Home == clpfd -> true ; braces_module(Home, _) )
    ).

%   Neither solver sees the other's constraints.
label_if_in_two_solvers(Var) :-
    (   is_real_variable(Var),
        has_finite_domain(Var)
    ->  fd_call(indomain(Var))
    ;   true
    ).

annotation_holds(Local) :-
    (   nonvar(Local),
        Local = Var:Type
    ->  set_type(Var, Type)
    ;   true
    ).

%!  truth_value(+Goal, ?B) is semidet.
%
%   CLP(FD) reifies what it can. Otherwise two negations tie B to the goal. An opaque goal under them would wait for B
%   as well, so B is also settled when the goal's own globals are ground.

truth_value(Goal, B) :-
    inspected(Goal, Globals, _),
    load_fd,
    fd_call(in(B, '..'(0, 1))),
    offer_types([B]),
    (   Globals == []
    ->  settle(Goal, B)
    ;   reifiable(Goal, Constraint)
    ->  fd_call('#<==>'(Constraint, B))
    ;   suspensions(B, Before),
        tell(negation(neg((clpfd:'#='(B, 0), Goal))), post, []),
        tell(negation(neg((clpfd:'#='(B, 1), negsimp:neg(Goal)))), post, []),
        suspensions(B, After),
        (   same_term(Before, After)
        ->  true
        ;   copy_term_nat(Globals-Goal, Globals-Copy),
            when_ground(Globals, goal(negsimp_reify:settle_if_open(Copy, B), []))
        )
    ).

%!  reifiable(+Goal, -Constraint) is semidet.
%
%   The double negation is the goal with its locals projected away.

reifiable(Goal, Constraint) :-
    (   core_answer(negation(neg(negsimp:neg(Goal))), simplify, answer([goal(Formula)], _, _))
    ->  term_variables(Goal, Own),
        term_variables(Own-Formula, All),
        Own == All,
        in_finite_domains(Formula, Constraint)
    ;   Constraint = 0
    ).

in_finite_domains(true, 1).
in_finite_domains(clpfd:Constraint, Constraint) :-
    % CLP(FD) may lose solutions of these.
    \+ ( sub_term(Operation, Constraint),
         compound(Operation),
         compound_name_arguments(Operation, Name, [_, Operand]),
         memberchk(Name, [^, //, div]),
         \+ ( integer(Operand), Operand >= 0 )
       ).
in_finite_domains((A, B), '#/\\'(P, Q)) :-
    in_finite_domains(A, P),
    in_finite_domains(B, Q).
in_finite_domains((A ; B), '#\\/'(P, Q)) :-
    in_finite_domains(A, P),
    in_finite_domains(B, Q).
in_finite_domains(Var = Value, '#='(Var, Value)) :-
    solver_of(Var, clpfd),
    ( integer(Value) ; solver_of(Value, clpfd) ).
in_finite_domains(negsimp:type_set(Var, Description), Constraint) :-
    solver_of(Var, clpfd),
    type_new(Description, Type),
    type_constraint(Type, clpfd, Var, whole(Constraint)).

:- public settle_if_open/2.

%   Once B is known the two negations decide, and they know which errors are the user's.
settle_if_open(Goal, B) :-
    ( var(B) -> settle(Goal, B) ; true ).

settle(Goal, B) :-
    truth_now(Goal, Truth),
    (   Truth == undefined
    ->  (   B = 0,
            tell(negation(neg(Goal)), post, [])
        ;   B = 1,
            tell(negation(neg(negsimp:neg(Goal))), post, [])
        )
    ;   ( Truth == false -> B = 0 ; B = 1 )
    ).
