:- module(example_typecheck, [main/0]).
:- use_module(library(negsimp)).

/** <module> A type checker whose last rule is "no other rule applies"

    swipl -p library=prolog -g main -t halt examples/typecheck.pl

`A + B` adds numbers, joins lists, and otherwise makes a string. During inference
the operands' types may still be unknown when the rule is reached. There `\+`
finds that a specific rule could apply, drops the last one, and rejects a good program.
*/

specific_plus(int, int, int).
specific_plus(list(T), list(T), list(T)).

plus_type(_, A, B, Sum) :-
    specific_plus(A, B, Sum).
plus_type(neg, A, B, string) :-
    neg(specific_plus(A, B, _)).
plus_type(\+, A, B, string) :-
    \+ specific_plus(A, B, _).

%   type(+Negation, +Environment, +Expression, -Type)
type(_, _, int(_), int).
type(_, _, string(_), string).
type(_, Env, var(Name), Type) :-
    memberchk(Name-Found, Env),
    Type = Found.
type(Negation, Env, fun(Name, Body), From->To) :-
    type(Negation, [Name-From|Env], Body, To).
type(Negation, Env, apply(Function, Argument), To) :-
    type(Negation, Env, Function, From->To),
    type(Negation, Env, Argument, Given),
    unify_with_occurs_check(From, Given).
type(Negation, Env, A+B, Sum) :-
    type(Negation, Env, A, TypeA),
    type(Negation, Env, B, TypeB),
    plus_type(Negation, TypeA, TypeB, Sum).

program(string("n = ") + int(1)).
program(apply(fun(x, var(x) + int(1)), int(2))).
program(apply(fun(x, var(x) + int(1)), string("n = "))).

%!  main is det.

main :-
    forall(program(Program),
           ( findall(Type, type(neg, [], Program, Type), Right),
             findall(Type, type(\+, [], Program, Type), Wrong),
             format("~q~n  with neg: ~q~n  with \\+:  ~q~n", [Program, Right, Wrong])
           )).
