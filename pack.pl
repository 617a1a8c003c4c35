name(negsimp).
title('Sound, constructive negation').
version('0.1.0').
pack_version(2).
keywords([negation, constructive_negation, constraints, dif, clpfd, clpq]).
author('The negsimp authors', '').
