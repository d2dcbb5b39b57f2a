# A front method in Python, against the built-in ones.
#
#   mprpbench front ZDT1 ZDT3 DTLZ2 --config configs/python-front.yaml --calls 2000 --runs 3 --allow-exec
solvers:
  - {name: Archive, python: languages/archive.py}
  - FD-BB
  - NSGA-II
  - Fill
