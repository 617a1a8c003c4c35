:- module(negsimp_reify,
          [ if_then_else/3,         % +Cond, +Then, +Else
            truth_value/2           % +Goal, ?B
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(narrow).
:- use_module(post).
:- use_module(run).
:- use_module(store).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module('../solvers/solvers').
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Acting on a goal's truth: neg_if/3 and neg_truth/2
*/

%!  if_then_else(+Cond, +Then, +Else) is nondet.

if_then_else(Cond, Then, Else) :-
    inspected(Cond, Globals, Logical),
    (   Globals == []
    ->  (   refuted(Cond)
        ->  call(Else)
        ;   solution(Cond, Logical),
            call(Then)
        )
    ;   (   Logical == true
        ->  solution(Cond, Logical)
        ;   tell(negation(neg(negsimp:neg(Cond))), post, []),
            (   unmarked(Cond, Locals, Plain),
                Locals \== []
            ->  ( maplist(var, Locals) -> Shown = Plain ; Shown = negsimp:neg_if(Cond, true, fail) ),
                when_ground(Globals, goal(negsimp_reify:solution(Cond, false), [when(ground(Globals), Shown)]))
            ;   true
            )
        ),
        call(Then)
    ;   tell(negation(neg(Cond)), branch, []),
        call(Else)
    ).

inspected(Goal, Globals, Logical) :-
    core_answer(negation(neg(Goal)), inspect, answer([goal(Logical)|Annotations], Origin, _)),
    post_all(Annotations, []),
    (   Origin = origin(_, Vars)
    ->  term_variables(Vars, Globals)
    ;   Globals = []
    ).

refuted(Goal) :-
    \+ \+ tell(negation(neg(Goal)), post, []).

%   A pure goal gets its locals' types first. Any other is run as the negation would run it.
solution(Cond, Logical) :-
    unmarked(Cond, Locals, Plain),
    (   Logical == true
    ->  maplist(annotation_holds, Locals),
        call(Plain),
        term_variables(Locals, Vars),
        offer_types(Vars),
        maplist(label_if_in_two_solvers, Vars)
    ;   take_values(Locals, Untested),
        call(Plain),
        pairs_keys_values(Untested, Terms, Types),
        maplist(constrain, Terms, Types)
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

unmarked(Qualified, Locals, Plain) :-
    strip_module(Qualified, Module, Goal),
    (   marked(Goal, Mark, Inner)
    ->  (   is_list(Mark)
        ->  append(Mark, Rest, Locals)
        ;   Locals = [Mark|Rest]
        ),
        unmarked(Module:Inner, Rest, Plain)
    ;   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        unmarked(Module:First, FirstLocals, FirstPlain),
        unmarked(Module:Second, SecondLocals, SecondPlain),
        append(FirstLocals, SecondLocals, Locals),
        Plain = (FirstPlain, SecondPlain)
    ;   Locals = [],
        Plain = Module:Goal
    ).

marked(Goal, Mark, Inner) :-
    (   subsumes_term(_^_, Goal)
    ->  Goal = Mark^Inner
    ;   subsumes_term(_:_^_, Goal),
        Goal = Var:Type^Inner,
        Mark = Var:Type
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
            when_ground(Globals, goal(negsimp_reify:settle(Copy, B), []))
        )
    ).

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

settle(Goal, B) :-
    (   refuted(Goal)
    ->  B = 0
    ;   B = 1
    ).
