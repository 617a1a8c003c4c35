:- module(negsimp_post,
          [ core_answer/3,          % +Task, +Mode, -Answer
            tell/3,                 % +Task, +Mode, +Origin
            is_among/2,             % +Terms, +Var
            post_all/2,             % +Constraints, +Origin
            post_part/2,            % +Constraint, +Origin
            post_differ/2,          % ?A, ?B
            is_bare_domain/1,       % +Term
            set_type/2,             % ?Term, +Description
            constrain/2,            % ?Term, +Type
            resume/2                % +Delay, +Values
          ]).
:- use_module('../core').
:- use_module(differ).
:- use_module(known).
:- use_module(narrow).
:- use_module(optimum).
:- use_module(origin).
:- use_module(own_choice).
:- use_module(store).
:- use_module('../solvers/clpb').
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, same_length/2]).

/** <module> Posts the core's answers

It also hands residuals back to the core, since posting one answer may wake another.
*/

%!  core_answer(+Task, +Mode:atom, -Answer) is nondet.
%
%   The core's answers, given all that is known of Task's variables.

core_answer(Task, Mode, Answer) :-
    known(Task, Known),
    solve(Task, Mode, Known, Answer).

%!  tell(+Task, +Mode:atom, +Origin) is nondet.
%
%   Posts each answer in turn.

tell(Task, Mode, Known) :-
    core_answer(Task, Mode, answer(Given, Offered, Roots)),
    (   Task = negation(_),
        is_fd_loaded
    ->  maplist(as_contest, Given, Constraints)
    ;   Constraints = Given
    ),
    (   Known == [],
        Offered = origin(Whole, Globals)
    ->  new_origin(Whole, Globals, Origin),
        post_choosing(Globals, Constraints, Origin)
    ;   Origin = Known,
        post_successors(Task, Mode, Constraints, Origin)
    ),
    (   Roots \== [],
        origin_whole(Origin, _, Values)
    ->  when_ground(Values, roots(Roots, Origin)),
        term_variables(Values, Waiting),
        wake_after_real_solver(Waiting)
    ;   true
    ).

%   Constraints take the place of one part of Origin.
post_successors(Task, Mode, Constraints, Origin) :-
    foldl(count_delay, Constraints, -1, Added),
    add_parts(Origin, Added),
    (   Mode == post,
        has_too_many_parts(Origin)
    ->  wait_whole(Origin),
        origin_whole(Origin, Whole, Globals),
        residual_negation(Whole, Globals, Negation),
        when_ground(Globals, fall_back(Negation, Origin))
    ;   origin_chooser(Origin, user),
        Task = resume(_, Values)
    ->  post_choosing(Values, Constraints, Origin)
    ;   post_all(Constraints, Origin)
    ).

count_delay(Constraint, Count0, Count) :-
    ( Constraint = delay(_, _, _) -> Count is Count0 + 1 ; Count = Count0 ).

%   Notes in Origin whether the answer gives a global a value, whose errors the user must not get.
post_choosing(Values, Constraints, Origin) :-
    (   ground(Values)
    ->  post_all(Constraints, Origin)
    ;   set_origin_chooser(Origin, negation),
        origin_whole(Origin, _, Globals),
        (   (   member(Constraint, Constraints),
                ties_a_global(Constraint, Globals)
            ;   repeats_a_part(Constraints)
            )
        ->  Chooser = negation
        ;   Chooser = user
        ),
        post_all(Constraints, Origin),
        set_origin_chooser(Origin, Chooser)
    ).

%   The global will get a value that the user does not give it, from the answer or from a propagator.
ties_a_global(goal(Goal), Globals) :-
    term_variables(Goal, [First, Second|Others]),
    member(Var, [First, Second|Others]),
    is_among(Globals, Var).
ties_a_global(Var = Value, Globals) :-
    is_among(Globals, Var),
    term_variables(Value, Parts),
    ( Parts == [] ; member(Part, Parts), is_among(Globals, Part) ).

%   A value for one part of the globals then becomes that of another. Bindings come first in an answer.
repeats_a_part(Constraints) :-
    bound_values(Constraints, Values),
    Values \== [],
    term_variables(Values, Parts),
    term_singletons(Values, Single),
    \+ same_length(Parts, Single).

bound_values(Constraints, Values) :-
    (   Constraints = [_ = Value|Others]
    ->  Values = [Value|Rest],
        bound_values(Others, Rest)
    ;   Values = []
    ).

%!  is_among(+Terms:list, +Var) is semidet.

is_among(Terms, Var) :-
    member(Term, Terms),
    Term == Var,
    !.

%!  post_all(+Constraints:list, +Origin) is semidet.

post_all(Constraints, Origin) :-
    (   builds_a_term(Constraints)
    ->  growing(post_each(Constraints, Origin))
    ;   post_each(Constraints, Origin)
    ).

%   Bindings come first in an answer.
builds_a_term([_ = Value|Constraints]) :-
    ( compound(Value) ; builds_a_term(Constraints) ).

post_each([], _).
post_each([Constraint|Constraints], Origin) :-
    post(Constraint, Origin),
    post_each(Constraints, Origin).

post(Var = Value, _) :-
    bind(Var, Value).
post(type(Var, Type, Library, Presumed), _) :-
    own_type_if_unbound(Var, Own),
    (   Own \== bound,
        ( Own == any ; subtype(Type, Own) )
    ->  suspensions(Var, Suspensions),
        narrow(Var, Type, Own, Library, Presumed),
        wake_narrowed(Suspensions)
    ;   constrain(Var, Type)
    ).
post(goal(Goal), _) :-
    post_to_solver(Goal).
post(delay(Residual, Vars, CanLabel), Origin) :-
    (   term_variables(Vars, Unbound),
        Unbound == Vars
    ->  (   post_boolean(Residual, Vars, Truth)
        ->  Truth == true
        ;   suspend_delay(delay(Residual, Origin, CanLabel, []), Vars, Vars)
        )
    ;   resume(delay(Residual, Origin, CanLabel, []), Vars)
    ).
post(differ(Residual, Vars, CanLabel), Origin) :-
    (   CanLabel == true,
        maplist(is_plain, Vars),
        residual_goals(Residual, Vars, [_:neg_eq(A, B, [])])
    ->  differ(A, B, Posted)
    ;   Posted = false
    ),
    (   Posted == true
    ->  true
    ;   post(delay(Residual, Vars, CanLabel), Origin)
    ).
post(wait(Residual, Vars, _), Origin) :-
    (   post_boolean(Residual, Vars, Truth)
    ->  Truth == true
    ;   when_ground(Vars, run(Residual, Vars, Origin))
    ).
post(contest(Contest, Residual, Vars), Origin) :-
    post_best(Contest, Extent),
    (   Extent == whole
    ->  true
    ;   Action = contest(Contest, run(Residual, Vars, Origin)),
        term_variables(Vars, Unbound),
        new_suspension([], wait(Unbound, Action), Suspension),
        ( Unbound == [] -> on_ground(Action) ; suspend_watching(Unbound, Suspension) )
    ).
post(call(Inputs, Attempt, Fresh, Outputs, MayFail, Shown), _) :-
    Action = call(Attempt, Fresh, Outputs, MayFail, Shown),
    (   ground(Inputs)
    ->  on_ground(Action)
    ;   % It is on the outputs too, so that it is shown with them.
        term_variables(Inputs-Outputs, Vars),
        new_suspension(Vars, wait([Inputs], Action), Suspension),
        suspend(Vars, Suspension)
    ).

%!  post_part(+Constraint, +Origin) is semidet.
%
%   Posts a delayed part of a negation's first answer.

post_part(Constraint, Origin) :-
    ( is_fd_loaded -> as_contest(Constraint, Posted) ; Posted = Constraint ),
    post(Posted, Origin).

%!  post_differ(?A, ?B) is semidet.

post_differ(A, B) :-
    differ(A, B, Posted),
    (   Posted == true
    ->  true
    ;   unifiable(A, B, [Var = Value]),
        is_bare_domain(Var),
        ( integer(Value) ; is_bare_domain(Value) )
    ->  fd_call('#\\='(Var, Value))
    ;   tell(negation(neg_eq(A, B, [])), post, [])
    ).

%!  is_bare_domain(+Term) is semidet.
%
%   Term is a variable of CLP(FD), with no type of ours and in no other solver.

is_bare_domain(Term) :-
    is_fd_variable(Term),
    own_type(Term, any),
    \+ is_real_variable(Term).

%   A residual may say that no solution of some problem is better than its globals.
as_contest(Constraint, Posted) :-
    (   ( Constraint = delay(Residual, Values, _) ; Constraint = wait(Residual, Values, _) ),
        contest(Residual, Values, Contest)
    ->  Posted = contest(Contest, Residual, Values)
    ;   Posted = Constraint
    ).

own_type_if_unbound(Term, Type) :-
    (   var(Term)
    ->  own_type(Term, Type)
    ;   Type = bound
    ).

%!  set_type(?Term, +Description) is semidet.

set_type(Term, Type) :-
    type_new(Type, Handle),
    % With the type that a negation has left, this one may have just one value.
    as_own_choice(constrain(Term, Handle)),
    (   var(Term),
        ( Type == integer ; Type == real ),
        own_type(Term, any)
    ->  % The variable's solver implies the type, but would raise an error on a non-number, where a type fails.
        put_type(Term, Handle)
    ;   true
    ).

%!  constrain(?Term, +Type) is semidet.

constrain(Term, Type) :-
    (   ground(Term)
    ->  type_contains(Type, Term)
    ;   tell(typed(Term, Type), post, [])
    ).

%!  resume(+Delay, +Values:list) is semidet.
%
%   Hands a residual back to the core, unless it must rest until the next change.

resume(Delay, Values) :-
    Delay = delay(Residual, Origin, _CanLabel, Outsiders),
    (   is_waiting_whole(Origin)
    ->  true
    ;   term_variables(Values, Unbound),
        must_rest(Unbound, Outsiders)
    ->  suspend_delay(Delay, Values, Unbound)
    ;   tell(resume(Residual, Values), post, Origin)
    ).

must_rest(Unbound, Outsiders) :-
    Unbound \== [],
    (   growth(Growth),
        Growth > 8
    ->  true
    ;   may_precede_real_solver(Outsiders, Unbound)
    ).

:- meta_predicate growing(0).

%   Goal posts an answer that builds a term. Two negations can feed each other larger terms
%   for ever, so this counts the answers of that kind that the first one sets off.
growing(Goal) :-
    growth(Growth),
    More is Growth + 1,
    b_setval(negsimp_growth, More),
    call(Goal),
    (   Growth =:= 0
    ->  b_setval(negsimp_growth, 0)
    ;   true
    ).

growth(Growth) :-
    (   nb_current(negsimp_growth, Count),
        integer(Count)
    ->  Growth = Count
    ;   Growth = 0
    ).

suspend_delay(delay(Residual, Origin, CanLabel, _), Values, Unbound) :-
    real_variables(Unbound, _, Outsiders),
    new_suspension(Values, delay(Residual, Origin, CanLabel, Outsiders), Suspension),
    suspend_watching(Unbound, Suspension).
