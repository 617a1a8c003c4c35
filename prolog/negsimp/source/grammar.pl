:- module(negsimp_grammar,
          [ neg//1,                 % :Body
            grammar_negation/5,     % +Module, +Body, ?List, ?Rest, -Goal
            with_phrases_opened/3,  % +Module, +Goal, -Opened
            negated_grammar/4       % +Module, +Body, ?List, -Goal
          ]).
:- use_module(negating).
:- use_module(library(lists), [append/3]).
:- use_module(library(occurs), [occurrences_of_var/3]).

/** <module> neg//1, which stands in a grammar where `\+` could

No library exports it, since a program's own neg/3 would clash with the import. Where it is written
in a source it is translated to neg/1. A module that calls it all the same imports it at that moment.
*/

:- meta_predicate neg(:, ?, ?).

%!  neg(:Body)// is nondet.
%
%   No front part of the input is a Body. It consumes nothing.

neg(Qualified, List, Rest) :-
    strip_module(Qualified, Module, Body),
    (   var(Body)
    ->  throw(error(instantiation_error, context(neg//1, _)))
    ;   negated_grammar(Module, Body, List, Goal)
    ),
    negsimp:neg(Module:Goal),
    Rest = List.

:- multifile user:exception/3, user:message_hook/3.
:- dynamic user:exception/3, user:message_hook/3.

user:exception(undefined_predicate, neg/3, retry) :-
    import_nonterminal(user).
user:exception(undefined_predicate, Module:neg/3, retry) :-
    import_nonterminal(Module).

user:message_hook(ignored_weak_import(_, negsimp_grammar:neg/3), warning, _).

import_nonterminal(Module) :-
    is_our_nonterminal(Module),
    @('$import'(negsimp_grammar:neg(_, _, _), weak), Module).

%!  grammar_negation(+Module:atom, +Body, ?List, ?Rest, -Goal) is det.
%
%   Goal is the translation of neg(Body) between List and Rest, for a clause of Module.

grammar_negation(Module, Body, List, Rest, (neg(Goal), Rest = List)) :-
    negated_grammar(Module, Body, List, Goal).

%!  negated_grammar(+Module:atom, +Body, ?List, -Goal) is det.
%
%   Goal says that List begins with a Body. Its marks cover the lists that it passes on.

negated_grammar(Module, Body, List, Goal) :-
    translated(Module, Body, List, Rest, Plain, [Rest], Marks),
    with_marks(Marks, Plain, Goal).

%!  with_phrases_opened(+Module:atom, +Goal, -Opened) is det.
%
%   Goal is about to be negated. The core finds no marks within a grammar body, so each
%   call of phrase/2,3 whose body holds a negation gives way to its translation.

with_phrases_opened(Module, Goal, Opened) :-
    opened(phrases, Module, Goal, Plain, [], Marks),
    with_marks(Marks, Plain, Opened).

with_marks([], Goal, Goal).
with_marks([Mark|Marks], Goal, Marked) :-
    with_marks(Marks, Mark^Goal, Marked).

translated(Module, Body, List, Rest, Goal, Marks0, Marks) :-
    without_marks(Body, Plain, Marks0, Marks1),
    notrace(translated_in(Module, (body --> Plain), (body(From, To) :- Translation))),
    opened(nonterminals, Module, Translation, Opened, Marks1, Marks2),
    joined(From, List, Opened, Begun),
    joined(To, Rest, Begun, Goal),
    term_variables(Body-List-Rest, Given),
    term_variables(Given-Translation, All),
    append(Given, Links, All),
    ( Links == [] -> Marks = Marks2 ; Marks = [Links|Marks2] ).

%   A translation leaves out the qualifiers of the module that is being compiled.
translated_in(Module, Rule, Clause) :-
    setup_call_cleanup('$set_source_module'(Source, Module),
                       dcg_translate_rule(Rule, Clause),
                       '$set_source_module'(Source)).

%   `anonymous.pl` counts the occurrences of a variable, so a translation must not multiply them.
joined(End, List, Goal, Joined) :-
    (   occurrences_of_var(End, Goal, 1)
    ->  End = List,
        Joined = Goal
    ;   Joined = (End = List, Goal)
    ).

without_marks(Body, Plain, Marks0, Marks) :-
    (   goal_mark(Body, Mark, Inner)
    ->  without_marks(Inner, Plain, [Mark|Marks0], Marks)
    ;   grammar_places(Body, Places)
    ->  at_places(Places, without_marks, Body, Plain, Marks0, Marks)
    ;   Plain = Body,
        Marks = Marks0
    ).

%   What is `nonterminals` within a translation, where neg/3 stands for neg//1.
opened(What, Module, Goal, Opened, Marks0, Marks) :-
    (   \+ holds_negation(Goal)
    ->  Opened = Goal,
        Marks = Marks0
    ;   Goal = Other:Inner,
        atom(Other)
    ->  Opened = Other:Within,
        opened(What, Other, Inner, Within, Marks0, Marks)
    ;   What == nonterminals,
        Goal = neg(Body, List, Rest),
        is_our_nonterminal(Module)
    ->  grammar_negation(Module, Body, List, Rest, Opened),
        Marks = Marks0
    ;   ( Goal = phrase(Body, List), Rest = [] ; Goal = phrase(Body, List, Rest) ),
        holds_negation(Body)
    ->  % A cut in Body stays inside.
        Opened = call(Translation),
        translated(Module, Body, List, Rest, Translation, Marks0, Marks)
    ;   Goal \= (_>>_),
        control_places(Goal, Places)
    ->  at_places(Places, opened(What, Module), Goal, Opened, Marks0, Marks)
    ;   Opened = Goal,
        Marks = Marks0
    ).
