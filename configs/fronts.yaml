# The four front methods on the three suites of whole fronts, at equal calls:
#
#   mprpbench front --config configs/fronts.yaml --calls 1000 --runs 5 --out results/fronts
#   mprpbench report results/fronts/measures.csv --config configs/fronts.yaml
#
# FD and FD-BB take no constraints or integers. They are passed over on those
# problems, which a profile counts as their failures; report --problems rugged
# judges the claims on a suite that all four take.
problems: [engineering, constrained, rugged]
solvers: [Fill, NSGA-II, FD, FD-BB]
claims:
  - claim: Fill is ahead of NSGA-II
    order: [Fill, NSGA-II]
    metrics: [hypervolume, igd_plus]
  - claim: Fill is ahead of front descent
    order: [Fill, [FD, FD-BB]]
    metrics: [hypervolume, igd_plus]
  - claim: Barzilai and Borwein's steps improve front descent
    order: [FD-BB, FD]
    metrics: [hypervolume, igd_plus]
