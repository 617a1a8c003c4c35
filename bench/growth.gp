set terminal svg size 640,400 font "sans,13" background "white"
set output "docs/growth.svg"
set logscale xy
set format x "%.0s%c"
set xlabel "Links in the chain"
set ylabel "CPU time (ms)"
set key top left
set grid
plot "build/growth.dat" using 1:3 with linespoints linewidth 2 title "posted by hand in CLP(FD)", \
     "build/growth.dat" using 1:2 with linespoints linewidth 2 title "neg/2"
