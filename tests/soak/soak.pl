:- module(soak,
          [ main/0,
            soak/5                  % +Family, +FirstSeed, +Wanted, -Instances, -Faults
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(checker).
:- use_module(families).
:- use_module(shrinker).

/** <module> The hunt for wrong answers

    swipl -p library=prolog -g main -t halt tests/soak/soak.pl [Family ...] [Instances [FirstSeed]]

checks random negations against an oracle: a million instances of each family in
`families.pl`, unless told otherwise. It prints each fault, shrunk, with its seed,
and fails if there is one.
*/

%!  main is semidet.

main :-
    current_prolog_flag(argv, Arguments),
    partition(family, Arguments, Named, Others),
    (   Named == []
    ->  findall(Family, family(Family), Families)
    ;   Families = Named
    ),
    maplist(atom_number, Others, Numbers),
    memberchk(Numbers-Wanted-First, [[]-1_000_000-1, [Wanted]-Wanted-1, [Wanted, First]-Wanted-First]),
    maplist(reported_soak(First, Wanted), Families, Faults),
    sum_list(Faults, 0).

reported_soak(First, Wanted, Family, Faults) :-
    statistics(cputime, Start),
    soak(Family, First, Wanted, Instances, Faults),
    statistics(cputime, End),
    Seconds is End - Start,
    format("~w: ~D instances checked in ~1f s of CPU time; ~D cases had a fault.~n",
           [Family, Instances, Seconds, Faults]).

%!  soak(+Family:atom, +FirstSeed:integer, +Wanted:integer, -Instances:integer, -Faults:integer) is det.
%
%   Checks one case for each seed in turn, until it has Wanted instances.

soak(Family, Seed, Wanted, Instances, Faults) :-
    soak(Family, Seed, Wanted, 0, Instances, 0, Faults).

soak(Family, Seed, Wanted, Instances0, Instances, Faults0, Faults) :-
    (   Instances0 >= Wanted
    ->  Instances = Instances0,
        Faults = Faults0
    ;   catch(check_seed(Family, Seed, Count, Found), Error, ( format("~w, seed ~d:~n", [Family, Seed]), throw(Error) )),
        Instances1 is Instances0 + Count,
        (   Found = [Fault|_]
        ->  format("~w, seed ~d: ", [Family, Seed]),
            flush_output,
            shrunk(Fault, Smallest),
            print_fault(Smallest),
            flush_output,
            Faults1 is Faults0 + 1
        ;   Faults1 = Faults0
        ),
        Next is Seed + 1,
        soak(Family, Next, Wanted, Instances1, Instances, Faults1, Faults)
    ).
