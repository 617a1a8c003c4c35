:- module(soak_statements,
          [ statements/5,           % +Entry, +Globals, +Negations, -Claims, -Goal
            source_clause/4         % +Entry, +Globals, +Negations, -Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).

/** <module> The goal that states some negations by one of the library's entries
*/

%!  source_clause(+Entry, +Globals:list, +Negations:list, -Clause) is det.
%
%   Clause defines caller(Globals, Claims). A local that occurs once is written `_` where that means the same.

source_clause(Entry, Globals0, Negations0, (caller(Globals, Claims) :- Body)) :-
    copy_term(Globals0-Negations0, Globals-Named),
    maplist(with_underscores(Entry), Named, Negations),
    statements(Entry, Globals, Negations, Claims, Body).

with_underscores(Entry, neg(Goal, Locals), neg(Goal, Named)) :-
    (   memberchk(Entry, [neg, neg_post, marks, forall, truth(_), if(else)]),
        \+ ( sub_term(Inner, Goal), compound(Inner), functor(Inner, Name, _), sub_atom(Name, 0, _, _, neg) )
    ->  partition(occurs_once(Goal), Locals, Anonymous, Named),
        maplist(=('$VAR'('_')), Anonymous)
    ;   Named = Locals
    ).

occurs_once(Goal, Local) :-
    var(Local),
    occurrences_of_var(Local, Goal, 1).

%!  statements(+Entry, +Globals:list, +Negations:list, -Claims:list, -Goal) is det.
%
%   Claims holds what is left to confirm once the globals are ground: bit(B) for a truth value
%   that must be 0, and witness(Vars) for locals whose constraints must have a solution.

statements(Entry, Globals, Negations, Claims, Body) :-
    foldl(statement(Entry, Globals), Negations, Goals, Claims, []),
    comma_list(Body, Goals).

statement(Entry, Globals, neg(Goal, Locals), Statement, Claims, Rest) :-
    (   Entry == truth(after)
    ->  Statement = neg_truth(Locals^Goal, Bit),
        Claims = [bit(Bit)|Rest]
    ;   Entry == if(then)
    ->  Statement = neg_if(Locals^Goal, true, fail),
        term_variables(Locals, Vars),
        Claims = [witness(Vars)|Rest]
    ;   once(stated(Entry, Globals, Goal, Locals, Statement)),
        Claims = Rest
    ).

stated(neg_post, _, Goal, Locals, neg_post(Goal, Locals)).
stated(neg_label, _, Goal, Locals, neg_post(Goal, Locals)).
stated(neg_simplify, _, Goal, Locals, (neg_simplify(Goal, Locals, Formula), call(Formula))).
stated(truth(Bit), _, Goal, Locals, neg_truth(Locals^Goal, Bit)).
stated(if(else), _, Goal, Locals, (neg_if(Locals^Goal, Taken = then, Taken = else), Taken == else)).
stated(forall, _, Goal, Locals, neg_forall(Locals^Goal, fail)).
stated(marks, _, Goal, [], neg(Goal)).
stated(marks, _, Goal, Locals, neg(Locals^Goal)).
stated(globals_first, Globals, Goal, Locals, neg([Var|Vars], Goal)) :-
    maplist(var, Locals),
    term_variables(Globals, [Var|Vars]).
stated(_, _, Goal, Locals, neg(Goal, Locals)).
