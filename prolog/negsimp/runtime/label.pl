:- module(negsimp_label,
          [ label_negations/1       % +Vars
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module(known).
:- use_module(origin).
:- use_module(post).
:- use_module(store).
:- use_module('../solvers/clpfd').
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(solution_sequences), [distinct/2]).

/** <module> Fair enumeration of delayed negations

A variable whose type has few constructors takes each in turn, and the negations on it prune. Where there is no
such variable, each delayed negation branches and unfolds once. A compound term or such a round costs one. The
search deepens by one at a time, and gives only the answers that cost exactly that much, so short ones come first.
*/

%!  label_negations(+Vars:list) is nondet.

label_negations(Vars) :-
    must_be_finite(Vars),
    must_be(list, Vars),
    deepen(Vars, 0).

deepen(Vars, Cost) :-
    Search = search(complete),
    (   answer(Vars, Cost, Search, Ended),
        ( Ended == true, Search = search(complete) -> ! ; true )
    ;   Search = search(cut_off),
        More is Cost + 1,
        deepen(Vars, More)
    ).

answer(Vars, Cost, Search, IsLast) :-
    prolog_current_choice(Before),
    answer(Vars, Cost, Search),
    prolog_current_choice(After),
    ( Before == After -> IsLast = true ; IsLast = false ).

answer(Term, Cost, Search) :-
    term_variables(Term, Vars),
    (   member(Var, Vars),
        is_negated(Var),
        cases(Var, Cases)
    ->  take_case(Cases, Var),
        ( compound(Var) -> pay(Cost, Search, Left) ; Left = Cost ),
        answer(Vars, Left, Search)
    ;   labelable(Vars, Suspensions),
        Suspensions \== []
    ->  pay(Cost, Search, Left),
        maplist(label_once, Suspensions),
        answer(Vars, Left, Search)
    ;   Cost =:= 0,
        maplist(take_value_if_finite, Vars)
    ).

pay(Cost, Search, Left) :-
    (   Cost > 0
    ->  Left is Cost - 1
    ;   nb_setarg(1, Search, cut_off),
        fail
    ).

is_negated(Var) :-
    suspensions(Var, Suspensions),
    member(Suspension, Suspensions),
    is_live(Suspension),
    \+ suspension_kind(Suspension, guard(_)),
    !.

cases(Var, Cases) :-
    (   has_finite_domain(Var)
    ->  Cases = domain
    ;   own_type(Var, Type),
        Type \== any,
        unseen(findall(Value, distinct(Value, constructor(Type, Value)), Values)),
        Values \== []
    ->  Cases = constructors(Values)
    ).

%   The core may go on to split the arguments.
constructor(Type, Constructor) :-
    solve(typed(Fresh, Type), label, [Fresh]-[[]], answer([_ = Value|_], _, _)),
    (   compound(Value)
    ->  compound_name_arity(Value, Name, Arity),
        compound_name_arity(Constructor, Name, Arity)
    ;   Constructor = Value
    ).

take_case(domain, Var) :-
    fd_call(fd_dom(Var, Domain)),
    take_member(domain(Domain), Var).
take_case(constructors(Values), Var) :-
    take_member(values(Values), Var).

take_member(Members, Var) :-
    suspensions(Var, Suspensions),
    maplist(forgive, Suspensions),
    finite_member(Members, Value),
    Var = Value.

%   Labeling chooses values itself, so their errors must not reach the user, now or at a later binding.
forgive(Suspension) :-
    (   live_kind(Suspension, Kind),
        forgiving(Kind, Suspension, Forgiving)
    ->  set_suspension_kind(Suspension, Forgiving)
    ;   true
    ).

forgiving(delay(Residual, Known, CanLabel, Outsiders), Suspension, delay(Residual, Origin, CanLabel, Outsiders)) :-
    suspension_variables(Suspension, Values),
    own_origin(Known, Residual, Values, Origin).
forgiving(wait(Pending, Action), _, wait(Pending, run(Residual, Values, Origin))) :-
    ( Action = direct(_, _, Run) -> true ; Run = Action ),
    Run = run(Residual, Values, Known),
    own_origin(Known, Residual, Values, Origin).

own_origin(Known, Residual, Values, Origin) :-
    ( Known == [] -> new_origin(Residual, Values, Origin) ; Origin = Known ),
    set_origin_chooser(Origin, negation).

take_value_if_finite(Term) :-
    (   has_finite_domain(Term)
    ->  take_case(domain, Term)
    ;   var(Term),
        own_type(Term, Type),
        Type \== any,
        finite_members(Type, Members)
    ->  take_member(Members, Term)
    ;   true
    ).

labelable(Term, Labelable) :-
    term_variables(Term, Vars),
    maplist(suspensions, Vars, Lists),
    append(Lists, Suspensions),
    include(can_label, Suspensions, Found),
    Labelable = Found.

can_label(Suspension) :-
    is_live(Suspension),
    suspension_kind(Suspension, What),
    ( What = delay(_, _, true, _) ; What = differ(_, _) ),
    !.

label_once(Suspension) :-
    (   can_label(Suspension)
    ->  suspension_kind(Suspension, What),
        suspension_variables(Suspension, Vars),
        retire(Suspension),
        (   What = differ(A, B)
        ->  tell(negation(neg_eq(A, B, [])), label, [])
        ;   What = delay(Residual, Known, _, _),
            own_origin(Known, Residual, Vars, Origin),
            tell(resume(Residual, Vars), label, Origin)
        )
    ;   true
    ).
