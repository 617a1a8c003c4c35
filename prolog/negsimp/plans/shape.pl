:- module(negsimp_shape,
          [ shaped/3                % +Goal, +Module, +Form
          ]).
:- use_module(entry, []).
:- use_module('../core').
:- use_module(plans).
:- use_module(steps).
:- use_module(library(apply), [foldl/5, foldl/6, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(occurs), [sub_term/2]).
:- autoload(library(prolog_code), [extend_goal/3]).

/** <module> Finds the plan of a goal that was built at run time

A goal's shape is the goal with variables in place of its data. Each shape is a rule of shaped/3, so that
Prolog's indexing finds it.
*/

most_shapes(256).
most_goals(32).
most_cells(200).

%!  shaped(+Goal, +Module:atom, +Form) is nondet.
%
%   Posts the negation that Form makes of Goal: see negation/3.

:- dynamic shaped/3.
:- volatile shaped/3.

negation(neg,                Goal, neg(Goal)).
negation(neg(Locals),        Goal, neg(Goal, Locals)).
negation(neg_post,           Goal, neg_post(Goal)).
negation(neg_post(Locals),   Goal, neg_post(Goal, Locals)).
negation(neg_forall(Action), Goal, neg_forall(Goal, Action)).
negation(neg_if(Flag),       Goal, neg_if(Goal, Flag = true, Flag = false)).
negation(neg_truth(B),       Goal, neg_truth(Goal, B)).

forget_shapes :-
    forall(( rule(shaped(_, _, _), (shaped(Goal, _, _) => _), Rule), nonvar(Goal) ), ignore(erase(Rule))).

add_last_rule :-
    (   nth_clause(shaped(_, _, _), 1, _)
    ->  true
    ;   assertz((shaped(Goal, Module, Form) => unshaped(Goal, Module, Form)))
    ).

:- initialization(add_last_rule, now).
:- initialization(add_last_rule, restore_state).

:- public unshaped/3.

unshaped(Goal, Module, Form) :-
    negation(Form, Module:Goal, Negation),
    (   acyclic_term(Negation),
        unseen(new_shape(Goal, Module, Form, Body))
    ->  call(Body)
    ;   rewritten(Negation)
    ).

new_shape(Goal, Module, Form, Body) :-
    shape_rule(Goal, Module, Form, Head, Body),
    with_mutex(negsimp_cache, keep_shape((Head => Body))),
    Head = shaped(Goal, Module, Form).

keep_shape(Rule) :-
    flag(negsimp_shapes, Count, Count + 1),
    (   most_shapes(Most),
        Count >= Most
    ->  set_flag(negsimp_shapes, 1),
        forget_shapes
    ;   true
    ),
    asserta(Rule).

shape_rule(Goal, Module, Form, shaped(Shape, Module, FormShape), negsimp_1:planned(Key, Variables, Template)) :-
    most_goals(Most),
    ( may_have_locals(Form, Goal, Module) -> Data = ground ; Data = all ),
    form_shape(Form, Data, OwnForm),
    goal_shape(Goal, Module, Data, OwnShape, Most, _),
    copy_term_nat(OwnShape-OwnForm, Shape-FormShape),
    most_cells(Cells),
    '$term_size'(Shape-FormShape, Cells, _),
    negation(FormShape, Module:Shape, Negation),
    term_variables(Negation, Variables),
    template(Variables, Negation, Key, Template).

form_shape(neg, _, neg).
form_shape(neg_post, _, neg_post).
form_shape(neg_if(_), _, neg_if(_)).
form_shape(neg_truth(_), _, neg_truth(_)).
form_shape(neg(Module:Locals), _, neg(Module:Locals)) :-
    are_variables(Locals).
form_shape(neg_post(Locals), _, neg_post(Locals)) :-
    are_variables(Locals).
form_shape(neg_forall(Module:Action), Data, neg_forall(Module:Shape)) :-
    most_goals(Most),
    goal_shape(Action, Module, Data, Shape, Most, _).

are_variables(Terms) :-
    is_list(Terms),
    maplist(var, Terms).

may_have_locals(Form, Goal, Module) :-
    (   memberchk(Form, [neg, neg_post])
    ->  takes_goals(Goal, Module)
    ;   ( Form = neg_if(_) ; Form = neg_truth(_) )
    ->  takes_goals(Goal, Module)
    ;   true
    ).

takes_goals(Goal, Module) :-
    compound(Goal),
    (   ( Goal = (First, Second) ; Goal = (First ; Second) )
    ->  ( takes_goals(First, Module) -> true ; takes_goals(Second, Module) )
    ;   ( Goal = _^_ ; Goal = _:_ ; predicate_property(Module:Goal, meta_predicate(_)) )
    ->  true
    ).

%   Data says which arguments become variables: `all`, or only the `ground` parts, since the others may hold locals.
%   It fails for a goal with annotations or lambdas, whose scopes only the core knows.
goal_shape(Goal, Module, Data, Shape, Room0, Room) :-
    Room0 > 0,
    Room1 is Room0 - 1,
    callable(Goal),
    (   atom(Goal)
    ->  Shape-Room = Goal-Room1
    ;   Goal = Mark^Inner
    ->  ( var(Mark) -> true ; are_variables(Mark) ),
        Shape = Mark^InnerShape,
        goal_shape(Inner, Module, Data, InnerShape, Room1, Room)
    ;   Goal = Other:Inner
    ->  atom(Other),
        Shape = Other:InnerShape,
        goal_shape(Inner, Other, Data, InnerShape, Room1, Room)
    ;   compound_name_arguments(Goal, Name, Arguments),
        \+ memberchk(Name, [>>, foreach, neg_eq, type_set, must_be, is_of_type, {}]),
        argument_marks(Goal, Module, Marks),
        foldl(argument_shape(Module, Data), Marks, Arguments, Shapes, Room1, Room),
        compound_name_arguments(Shape, Name, Shapes)
    ).

argument_marks(Goal, Module, Marks) :-
    compound_name_arity(Goal, Name, Arity),
    length(Marks, Arity),
    (   memberchk(Name, [is, <, >, =<, >=, =:=, =\=, '#=', '#\\=', '#<', '#>', '#=<', '#>='])
    ->  ( ground(Goal) -> maplist(=(?), Marks) ; maplist(=(expression), Marks) )
    ;   ( sub_atom(Name, 0, _, _, '#') ; memberchk(Name, [in, ins, sat]) )
    ->  maplist(=(verbatim), Marks)
    ;   memberchk(Name/Arity-Known, [aggregate_all/3-[verbatim, 0, ?], aggregate/3-[verbatim, ^, ?]])
    ->  Marks = Known
    ;   predicate_property(Module:Goal, meta_predicate(Spec))
    ->  compound_name_arguments(Spec, _, Marks)
    ;   maplist(=(?), Marks)
    ).

argument_shape(Module, Data, Mark, Argument, Shape, Room0, Room) :-
    (   ( Mark == 0 ; Mark == ^ ; Mark == (:), callable(Argument), \+ is_list(Argument) )
    ->  goal_shape(Argument, Module, Data, Shape, Room0, Room)
    ;   Room = Room0,
        (   var(Argument)
        ->  Shape = Argument
        ;   integer(Mark),
            closure_shape(Argument, Module, Mark, Data, Closure)
        ->  Shape = Closure
        ;   Argument \= _:_,
            (   Mark == expression
            ->  expression_shape(Argument, Shape)
            ;   ( integer(Mark) ; memberchk(Mark, [verbatim, :, //]) )
            ->  \+ ( sub_term(Part, Argument), compound(Part), ( Part = _>>_ ; Part = _:_ ) ),
                Shape = Argument
            ;   % It may be a closure, which the analysis must see.
                atom(Argument),
                default_module(Module, Visible),
                Visible \== system,
                current_predicate(Visible:Argument/Arity),
                Arity > 0
            ->  Shape = Argument
            ;   Data == all
            ->  true
            ;   most_cells(Cells),
                data_shape(Argument, Shape, Cells, _)
            )
        )
    ).

closure_shape(Closure, Module, Extra, Data, Shape) :-
    strip_module(Closure, _, Plain),
    callable(Plain),
    \+ Plain = _:_,
    \+ Plain = _^_,
    length(More, Extra),
    once(extend_goal(Closure, More, Goal)),
    most_goals(Most),
    goal_shape(Goal, Module, Data, GoalShape, Most, _),
    without_last(GoalShape, More, Shape).

without_last(Goal, Last, Closure) :-
    (   Goal = Module:Inner
    ->  Closure = Module:Within,
        without_last(Inner, Last, Within)
    ;   Goal =.. Parts,
        append(Own, Last, Parts),
        !,
        Closure =.. Own
    ).

%   A factor or a divisor stays, as the arithmetic would not be linear without it.
expression_shape(Expression, Shape) :-
    (   number(Expression)
    ->  true
    ;   compound(Expression),
        compound_name_arguments(Expression, Name, [Left, Right]),
        (   memberchk(Name, [+, -, min, max])
        ->  maplist(expression_shape, [Left, Right], Shapes)
        ;   memberchk(Name, [mod, rem, //, div]),
            expression_shape(Left, Dividend),
            Shapes = [Dividend, Right]
        )
    ->  compound_name_arguments(Shape, Name, Shapes)
    ;   Shape = Expression
    ).

data_shape(Term, Shape, Room0, Room) :-
    Room0 > 0,
    Room1 is Room0 - 1,
    (   var(Term)
    ->  Shape-Room = Term-Room1
    ;   ground(Term)
    ->  Room = Room1
    ;   compound_name_arguments(Term, Name, Arguments),
        foldl(data_shape, Arguments, Shapes, Room1, Room),
        compound_name_arguments(Shape, Name, Shapes)
    ).
