:- module(negsimp_negating,
          [ negating/3,             % ?Goal, -Home, -Places
            control_places/2,       % +Goal, -Places
            grammar_places/2,       % +Body, -Places
            at_places/6,            % +Places, :Map, +Goal, -Mapped, +State0, -State
            goal_mark/3,            % +Goal, -Mark, -Inner
            is_our_nonterminal/1,   % +Module
            holds_negation/1,       % +Term
            is_globals_list/1,      % +Term
            is_our_negation/3       % +Goal, +Module, -Places
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Which goals of a source text are our negations
*/

%!  negating(?Goal:callable, -Home:atom, -Places:list(integer)) is nondet.
%
%   Module Home exports Goal, whose arguments at Places are negated goals.

negating(neg(_),                negsimp,       [1]).
negating(neg(_, _),             negsimp,       [1]).
negating(neg_post(_),           negsimp,       [1]).
negating(neg_post(_, _),        negsimp,       [1]).
negating(neg_simplify(_, _, _), negsimp,       [1]).
negating(neg_if(_, _, _),       negsimp,       [1]).
negating(neg_forall(_, _),      negsimp,       [1, 2]).
negating(neg_truth(_, _),       negsimp,       [1]).
negating(neg_eq(_, _, _),       negsimp,       []).
negating(neg_explain(_, _),     negsimp_debug, [1]).
negating(neg_plan(_, _),        negsimp_debug, [1]).
negating(neg_dot(_, _, _),      negsimp_debug, [1]).

%!  control_places(+Goal:compound, -Places:list(integer)) is semidet.
%
%   Goal is a control construct, whose arguments at Places are goals.

control_places((_, _),           [1, 2]).
control_places((_ ; _),          [1, 2]).
control_places('|'(_, _),        [1, 2]).
control_places((_ -> _),         [1, 2]).
control_places((_ *-> _),        [1, 2]).
control_places(\+ _,             [1]).
control_places(_^_,              [2]).
control_places(_:_,              [2]).
control_places(once(_),          [1]).
control_places(call(_),          [1]).
control_places(forall(_, _),     [1, 2]).
control_places(findall(_, _, _), [2]).
control_places(_>>_,             [2]).

%!  grammar_places(+Body, -Places:list(integer)) is semidet.
%
%   Body is a control construct of grammar rules, whose arguments at Places are grammar bodies.

grammar_places(Body, Places) :-
    compound(Body),
    compound_name_arity(Body, Name, _),
    memberchk(Name, [',', ;, '|', ->, *->, \+, ^, :]),
    control_places(Body, Places).

:- meta_predicate at_places(+, 4, +, -, +, -).

%!  at_places(+Places:list(integer), :Map, +Goal:compound, -Mapped, +State0, -State) is semidet.
%
%   Mapped is Goal after call(Map, Argument, New, Before, After) on each argument at Places.

at_places(Places, Map, Goal, Mapped, State0, State) :-
    compound_name_arguments(Goal, Name, Arguments),
    at_places(Arguments, 1, Places, Map, MappedArguments, State0, State),
    compound_name_arguments(Mapped, Name, MappedArguments).

at_places([], _, _, _, [], State, State).
at_places([Argument|Arguments], Place, Places, Map, [Mapped|Rest], State0, State) :-
    (   memberchk(Place, Places)
    ->  call(Map, Argument, Mapped, State0, State1)
    ;   Mapped = Argument,
        State1 = State0
    ),
    Next is Place + 1,
    at_places(Arguments, Next, Places, Map, Rest, State1, State).

%!  goal_mark(+Goal, -Mark, -Inner) is semidet.
%
%   Goal is `Mark^Inner`. Prolog reads `V:Type^Inner` as `V:(Type^Inner)`.

goal_mark(Goal, Mark, Inner) :-
    nonvar(Goal),
    (   Goal = Mark^Inner
    ->  true
    ;   Goal = Var:Marked,
        var(Var),
        nonvar(Marked),
        Marked = Type^Inner,
        Mark = Var:Type
    ).

%!  holds_negation(+Term) is semidet.
%
%   Some part of Term has the name and arity of one of our negations.

holds_negation(Term) :-
    compound(Term),
    (   is_named_as_ours(Term)
    ->  true
    ;   arg(_, Term, Argument),
        holds_negation(Argument)
    ->  true
    ).

is_named_as_ours(Goal) :-
    ( negating(Goal, _, _) ; Goal = neg(_, _, _) ),
    !.

%!  is_globals_list(+Term) is semidet.
%
%   As the first argument of neg/2, Term lists the globals.

is_globals_list(Term) :-
    nonvar(Term),
    ( Term == [] ; Term = [_|_] ),
    !.

%!  is_our_negation(+Goal:compound, +Module:atom, -Places:list(integer)) is semidet.
%
%   Called in Module, Goal will be ours, and not a predicate of the same name.

is_our_negation(Goal, Module, Places) :-
    negating(Goal, Home, Places),
    functor(Goal, Name, Arity),
    current_predicate(Home:Name/Arity),
    (   default_module(Module, Default),
        current_predicate(Default:Name/Arity)
    ->  resolves_to(Default:Goal, Home)
    ;   resolves_to(Module:Goal, Home)
    ),
    \+ is_defined_further_on(Module, Name/Arity).

%!  is_our_nonterminal(+Module:atom) is semidet.
%
%   Module has our neg/1, and no neg/3 of its own.

is_our_nonterminal(Module) :-
    is_our_negation(neg(_), Module, _),
    (   default_module(Module, Default),
        '$c_current_predicate'(_, Default:neg(_, _, _)),
        '$get_predicate_attribute'(Default:neg(_, _, _), defined, 1)
    ->  predicate_property(Default:neg(_, _, _), implementation_module(negsimp_grammar))
    ;   \+ predicate_property(Module:neg(_, _, _), autoload(_))
    ),
    \+ ( prolog_load_context(module, Module), prolog_load_context(term, Term), defines(Term, neg/3) ),
    \+ is_defined_further_on(Module, neg/3).

resolves_to(Goal, Home) :-
    (   predicate_property(Goal, implementation_module(Home))
    ->  true
    ;   predicate_property(Goal, autoload(File)),
        module_property(Home, file(File))
    ->  true
    ).

:- thread_local read_ahead/3.               % Stream, Module, Indicators
:- volatile read_ahead/3.

%   A file may define its own neg/2 below the clauses that call it.
is_defined_further_on(Module, Indicator) :-
    prolog_load_context(module, Module),
    prolog_load_context(stream, In),
    \+ stream_property(In, alias(user_input)),
    (   read_ahead(In, Module, Known)
    ->  Defined = Known
    ;   catch(definitions_further_on(In, Module, Defined), error(_, _), Defined = []),
        forall(( read_ahead(Old, _, _), \+ is_stream(Old) ), retractall(read_ahead(Old, _, _))),
        assertz(read_ahead(In, Module, Defined))
    ),
    memberchk(Indicator, Defined).

definitions_further_on(In, Module, Indicators) :-
    rest_of_stream(In, 65536, Text),
    % Reading would otherwise move the compiler's place in the source.
    setup_call_cleanup(( '$push_input_context'(negsimp), open_string(Text, Copy) ),
                       findall(Indicator, defined_in(Copy, Module, Indicator), Indicators),
                       ( close(Copy), '$pop_input_context' )).

rest_of_stream(In, Length, Text) :-
    peek_string(In, Length, Peeked),
    (   string_length(Peeked, Length)
    ->  More is Length * 4,
        rest_of_stream(In, More, Text)
    ;   Text = Peeked
    ).

defined_in(In, Module, Indicator) :-
    repeat,
    read_term(In, Term, [module(Module), syntax_errors(quiet), quasi_quotations(_)]),
    (   Term == end_of_file
    ->  !,
        fail
    ;   defines(Term, Indicator)
    ).

%   Term is a clause or a declaration of a predicate that is named as one of ours.
defines(Term, Name/Arity) :-
    nonvar(Term),
    (   Term = (:- Directive)
    ->  compound(Directive),
        compound_name_arguments(Directive, Kind, [Declared]),
        memberchk(Kind, [dynamic, multifile, thread_local]),
        sub_term(Part, Declared),
        ground(Part),
        ( Part = Name/Given, Extra = 0 ; Part = Name//Given, Extra = 2 ),
        integer(Given)
    ;   rule_head(Term, Head, Extra),
        callable(Head),
        functor(Head, Name, Given, _)
    ),
    atom(Name),
    Arity is Given + Extra,
    between(1, 3, Arity),
    functor(General, Name, Arity),
    is_named_as_ours(General).

rule_head(Rule, Head, Extra) :-
    (   member(Rule-Extra, [(Left :- _)-0, (Left => _)-0, (Left --> _)-2])
    ->  ( nonvar(Left), Left = (First, _) -> Head = First ; Head = Left )
    ;   Head = Rule,
        Extra = 0
    ).
