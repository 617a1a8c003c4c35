:- module(negsimp_debug_derivation,
          [ derivation/3,           % +Module:Goal, +Locals, -Derivation
            term_text/3,            % +Derivation, +Term, -Text
            goal_text/3,            % +Derivation, +Goal, -Text
            conjuncts/2,            % +Goal, -Goals
            is_among/2              % +Terms, +Term
          ]).
:- use_module('../core').
:- use_module('../runtime/known').
:- use_module('../runtime/shorten').
:- use_module('../source/hooks').
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, same_length/2]).

/** <module> The core's trace of a negation, with names on its variables

A derivation is a copy that shares nothing with the caller's terms. Each variable
gets its name as an attribute, when it is first shown.
*/

%!  derivation(+Qualified, +Locals:list, -Derivation:dict) is det.
%
%   The keys are `module`, `goal`, `locals`, `events` and `answers`, and `names` for term_text/3.

derivation(Qualified, Locals, Derivation) :-
    strip_module(Qualified, Module, First),
    (   is_list(First)
    ->  Goal = Locals,
        Negation = neg(Module:First, Module:Goal)
    ;   Goal = First,
        Negation = neg_post(Module:Goal, Locals)
    ),
    known(Negation, Variables-Types),
    derive(Negation, Variables, Types, Events0, Answers0),
    query_names(Names0),
    copy_term_nat(t(Goal, Variables, Names0, Events0, Answers0), t(Written, Own, Names, Events, Answers)),
    maplist(take_query_name, Names),
    findall(Name, member(Name=_, Names), Taken),
    Derivation = derivation{module:Module, goal:Scoped, locals:ScopedLocals, events:Events, answers:Answers,
                            names:names(Taken, 0)},
    (   memberchk(goal(Scoped, ScopedLocals), Events)
    ->  maplist(mark_as_written, Own),
        align(Written, Scoped)
    ;   Scoped = Written,
        ScopedLocals = []
    ),
    term_variables(Scoped, Shown),
    maplist(variable_name(Derivation), Shown, _),
    foldl(follow_promotion, Events, [], _).

take_query_name(Name=Var) :-
    (   var(Var),
        \+ attvar(Var)
    ->  put_attr(Var, negsimp_debug_derivation, name(Name))
    ;   true
    ).

mark_as_written(Var) :-
    (   attvar(Var)
    ->  true
    ;   put_attr(Var, negsimp_debug_derivation, unnamed)
    ).

attr_unify_hook(_, _).

%   The core renames the locals and drops marks and annotations. This gives the user's variables back.
align(Written, Scoped) :-
    (   var(Written),
        var(Scoped)
    ->  same_unless_known(Written, Scoped)
    ;   compound(Written),
        compound(Scoped),
        compound_name_arguments(Written, Name, Lefts),
        compound_name_arguments(Scoped, Name, Rights),
        same_length(Lefts, Rights)
    ->  maplist(align, Lefts, Rights)
    ;   has_functor(Scoped, :)
    ->  arg(2, Scoped, Inner),
        align(Written, Inner)
    ;   has_functor(Written, ^)
    ->  arg(2, Written, Inner),
        align(Inner, Scoped)
    ;   has_functor(Written, :)
    ->  Written = Left:Right,
        (   atom(Left)
        ->  align(Right, Scoped)
        ;   align(Left, Scoped)
        )
    ;   true
    ).

% An atom with several outputs, such as two roots, makes several globals of one local. The first gets its name.
follow_promotion(Event, Done0, Done) :-
    (   Event = same(Local, Global),
        \+ is_among(Done0, Local)
    ->  same_unless_known(Local, Global),
        Done = [Local|Done0]
    ;   Done = Done0
    ).

% Two branches of the derivation may use one number for different variables.
same_unless_known(Known, New) :-
    (   attvar(New)
    ->  true
    ;   New = Known
    ).

variable_name(Derivation, Var, Name) :-
    (   get_attr(Var, negsimp_debug_derivation, name(Known))
    ->  Name = Known
    ;   (   attvar(Var)
        ->  Prefix = ''
        ;   Prefix = '_'
        ),
        get_dict(names, Derivation, Names),
        unused_name(Names, Prefix, Name),
        put_attr(Var, negsimp_debug_derivation, name(Name))
    ).

unused_name(Names, Prefix, Name) :-
    Names = names(Taken, From),
    between(From, inf, Number),
    format(atom(Name), '~w~W', [Prefix, '$VAR'(Number), [numbervars(true)]]),
    \+ memberchk(Name, Taken),
    !,
    Next is Number + 1,
    setarg(2, Names, Next).

%!  term_text(+Derivation, +Term, -Text:string) is det.

term_text(Derivation, Term, Text) :-
    term_variables(Term, Vars),
    maplist(variable_name(Derivation), Vars, Names),
    copy_term_nat(Vars-Term, Copies-Copy),
    maplist(binding, Names, Copies, Bindings),
    get_dict(module, Derivation, Module),
    Options = [quoted(true), spacing(next_argument), priority(999), module(Module), variable_names(Bindings)],
    format(string(Text), '~W', [Copy, Options]).

binding(Name, Var, Name=Var).

%!  goal_text(+Derivation, +Goal, -Text:string) is det.
%
%   Goal without the module qualifiers that it does not need.

goal_text(Derivation, Goal, Text) :-
    get_dict(module, Derivation, Module),
    shortened(Goal, [Module], Short),
    conjuncts(Short, Goals),
    maplist(term_text(Derivation), Goals, Texts),
    atomic_list_concat(Texts, ', ', Joined),
    atom_string(Joined, Text).

%!  conjuncts(+Goal, -Goals:list) is det.

conjuncts(Goal, Goals) :-
    conjuncts(Goal, [], Goals, []).

conjuncts(Goal, Modules, Goals, Rest) :-
    (   has_functor(Goal, ',')
    ->  Goal = (First, Second),
        conjuncts(First, Modules, Goals, Middle),
        conjuncts(Second, Modules, Middle, Rest)
    ;   has_functor(Goal, :)
    ->  Goal = Module:Inner,
        conjuncts(Inner, [Module], Goals, Rest)
    ;   Modules = [Module]
    ->  Goals = [Module:Goal|Rest]
    ;   Goals = [Goal|Rest]
    ).

%!  is_among(+Terms:list, +Term) is semidet.

is_among(Terms, Term) :-
    member(Other, Terms),
    Other == Term,
    !.

has_functor(Term, Name) :-
    compound(Term),
    compound_name_arity(Term, Name, 2).
