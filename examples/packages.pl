:- module(example_packages, [main/0]).
:- use_module(library(negsimp)).

/** <module> Which installed packages can go?

    swipl -p library=prolog -g main -t halt examples/packages.pl

Dependencies have cycles, as real ones do, so plain Prolog would go round needs/2 for ever. Nothing here is
tabled: within a negation, a pure recursion means its least model.
*/

%   What the user asked for.
wanted(editor).
wanted(mailer).

depends(editor, toolkit).
depends(editor, spellcheck).
depends(mailer, toolkit).
depends(mailer, tls).
depends(toolkit, fonts).
depends(toolkit, libc).
depends(fonts, toolkit).
depends(spellcheck, dictionary).
depends(spellcheck, libc).
depends(tls, libc).
depends(libc, libgcc).
depends(libgcc, libc).
depends(player, codecs).
depends(codecs, plugins).
depends(plugins, codecs).
depends(plugins, libc).

installed(Package) :-
    member(Package, [ codecs, dictionary, editor, fonts, libc, libgcc, mailer, player, plugins, spellcheck, tls, toolkit ]).

needs(Package, Package).
needs(Package, Needed) :-
    depends(Package, Direct),
    needs(Direct, Needed).

%   The negation comes first, and leaves Package a constraint.
orphan(Package) :-
    neg(Root^( wanted(Root), needs(Root, Package) )),
    installed(Package).

%   Package would be an orphan without Root, and is none now.
goes_with(Root, Package) :-
    wanted(Root),
    neg(Other^( wanted(Other), dif(Other, Root), needs(Other, Package) )),
    installed(Package),
    neg(orphan(Package)).

%!  main is det.

main :-
    findall(Package, orphan(Package), Orphans),
    format("Nothing needs: ~w~n", [Orphans]),
    forall(wanted(Root),
           ( findall(Package, goes_with(Root, Package), Freed),
             format("Removing ~w frees: ~w~n", [Root, Freed])
           )).
