:- module(example_access, [main/0]).
:- use_module(library(negsimp)).

/** <module> Access rules with exceptions

    swipl -p library=prolog -g main -t halt examples/access.pl

A grant holds unless a ban overrides it. With `\+`, the rule is right only for a
request that names everything. Ask "who may?" or "what may I do?", and answers go missing.
*/

role(ana, admin).
role(bo, editor).
role(cy, editor).
role(dev, guest).

grants(admin, _, _).
grants(editor, Action, page(_)) :- member(Action, [read, write]).
grants(guest, read, page(_)).

banned(_, write, log(_)).
banned(cy, write, page(pricing)).
banned(User, _, page(payroll)) :- role(User, guest).

allowed(User, Action, Resource) :-
    role(User, Role),
    grants(Role, Action, Resource),
    neg(banned(User, Action, Resource)).

naively_allowed(User, Action, Resource) :-
    role(User, Role),
    grants(Role, Action, Resource),
    \+ banned(User, Action, Resource).

resource(page(home)).
resource(page(pricing)).
resource(page(payroll)).
resource(log(audit)).

%   The rule is asked first and the catalogue after, as a search page would do it.
permitted(Rule, User, Action, Resources) :-
    findall(Resource, ( call(Rule, User, Action, Resource), resource(Resource) ), Found),
    sort(Found, Resources).

%!  main is det.

main :-
    forall(member(User-Action, [ana-write, cy-write, dev-read]),
           ( permitted(allowed, User, Action, Right),
             permitted(naively_allowed, User, Action, Wrong),
             format("What may ~w ~w?~n  with neg: ~q~n  with \\+:  ~q~n", [User, Action, Right, Wrong])
           )).
