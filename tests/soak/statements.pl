:- module(soak_statements,
          [ statements/5,           % +Entry, +Globals, +Negations, -Bits, -Goal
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
%   Clause defines caller(Globals, Bits). A local that occurs once is written `_` where that means the same.

source_clause(Entry, Globals0, Negations0, (caller(Globals, Bits) :- Body)) :-
    copy_term(Globals0-Negations0, Globals-Named),
    maplist(with_underscores(Entry), Named, Negations),
    statements(Entry, Globals, Negations, Bits, Body).

with_underscores(Entry, neg(Goal, Locals), neg(Goal, Named)) :-
    (   memberchk(Entry, [neg, neg_post, marks, forall, truth(_), if(_)]),
        \+ ( sub_term(Inner, Goal), compound(Inner), functor(Inner, Name, _), sub_atom(Name, 0, _, _, neg) )
    ->  partition(occurs_once(Goal), Locals, Anonymous, Named),
        maplist(=('$VAR'('_')), Anonymous)
    ;   Named = Locals
    ).

occurs_once(Goal, Local) :-
    var(Local),
    occurrences_of_var(Local, Goal, 1).

%!  statements(+Entry, +Globals:list, +Negations:list, -Bits:list, -Goal) is det.
%
%   Bits are the truth values that are left open, and are 0 where the negations hold.

statements(Entry, Globals, Negations, Bits, Body) :-
    foldl(statement(Entry, Globals), Negations, Goals, Bits, []),
    comma_list(Body, Goals).

statement(Entry, Globals, neg(Goal, Locals), Statement, Bits, Rest) :-
    (   Entry == truth(after)
    ->  Statement = neg_truth(Locals^Goal, Bit),
        Bits = [Bit|Rest]
    ;   once(stated(Entry, Globals, Goal, Locals, Statement)),
        Bits = Rest
    ).

stated(neg_post, _, Goal, Locals, neg_post(Goal, Locals)).
stated(neg_label, _, Goal, Locals, neg_post(Goal, Locals)).
stated(neg_simplify, _, Goal, Locals, (neg_simplify(Goal, Locals, Formula), call(Formula))).
stated(truth(Bit), _, Goal, Locals, neg_truth(Locals^Goal, Bit)).
stated(if(then), _, Goal, Locals, neg_if(Locals^Goal, true, fail)).
stated(if(else), _, Goal, Locals, (neg_if(Locals^Goal, Taken = then, Taken = else), Taken == else)).
stated(forall, _, Goal, Locals, neg_forall(Locals^Goal, fail)).
stated(marks, _, Goal, [], neg(Goal)).
stated(marks, _, Goal, Locals, neg(Locals^Goal)).
stated(globals_first, Globals, Goal, Locals, neg([Var|Vars], Goal)) :-
    maplist(var, Locals),
    term_variables(Globals, [Var|Vars]).
stated(_, _, Goal, Locals, neg(Goal, Locals)).
