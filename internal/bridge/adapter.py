"""Speaks mprpbench's protocol for a script that defines a problem, a solver or a front method.

mprpbench runs it as `python - SCRIPT`, with this text on standard input.
"""

import importlib.machinery
import importlib.util
import os
import random
import sys
import traceback
import types

# As under `python SCRIPT`, modules are found beside the file that it links to, if it is a link.
sys.argv = sys.argv[1:]
SCRIPT = os.path.abspath(sys.argv[0])
sys.path[:] = [os.path.dirname(os.path.realpath(SCRIPT)), os.path.dirname(SCRIPT)] + [folder for folder in sys.path if folder]
# A cached module can outlast an edit, and the recorded hash would then be false.
sys.dont_write_bytecode = True

incoming = open(os.environ.pop("MPRPBENCH_IN"), "rb")
outgoing = open(os.environ.pop("MPRPBENCH_OUT"), "wb")


class Mistake(Exception):
    """A fault of the script that a traceback would not explain."""


class Stop(BaseException):
    """Unwinds a solver whose run is over. `except Exception` lets it pass."""


def send_text(word, text):
    data = text.encode("utf-8", "replace")
    outgoing.write(b"%s 1 %d\n" % (word, len(data)) + data)
    outgoing.flush()


def fail(text):
    send_text(b"error", text)
    sys.exit(1)


try:
    import numpy as np
except ImportError as error:
    fail(f"{sys.executable} cannot import numpy ({error}): install it, or choose another Python with --python")

DOUBLE = np.dtype("<f8")
SEARCHES = ("wolfe", "strong-wolfe", "armijo")


def send(word, matrix=np.empty((0, 0))):
    rows, columns = matrix.shape if matrix.ndim == 2 else (1, matrix.size)
    outgoing.write(b"%s %d %d\n" % (word, rows, columns))
    outgoing.write(matrix.tobytes())
    outgoing.flush()


def receive():
    """Returns a word and its numbers, in one row. Exits when the input ends."""
    header = incoming.readline().split()
    if not header:
        sys.exit(0)
    word, rows, columns = header
    numbers = np.empty(int(rows) * int(columns), DOUBLE)
    incoming.readinto(numbers)
    return word, numbers


def unmasked(value):
    """Makes NaN of masked entries, where numpy would take the numbers under the mask."""
    if isinstance(value, (list, tuple)):
        return [entry if isinstance(entry, float) else unmasked(entry) for entry in value]
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "fiu":
        return value.astype(DOUBLE).filled(np.nan)
    return value


def as_doubles(value, what):
    """Converts with care: numpy would read text as numbers, and drop imaginary parts."""
    if hasattr(value, "toarray"):  # a sparse matrix
        value = value.toarray()
    try:
        array = np.asarray(unmasked(value))
    except ValueError:
        raise Mistake(f"{what} has the wrong shape: its rows differ in length") from None
    if array.dtype.kind not in "fiu":
        raise Mistake(f"{what} must be an array of real numbers, not {value!r:.200}")
    if array.ndim > 2:
        raise Mistake(f"{what} has the wrong shape {array.shape}")
    return array.astype(DOUBLE, copy=False)


def ask(word, *matrix):
    send(word, *matrix)
    word, numbers = receive()
    if word == b"stop":
        raise Stop
    return numbers


def argument(value, what):
    try:
        return as_doubles(value, what)
    except Mistake as mistake:  # here the traceback does help
        raise ValueError(*mistake.args) from None


def vector(value, what, size_name, size):
    value = argument(value, what)
    if value.size != size or value.ndim == 2 and 1 not in value.shape:
        raise ValueError(f"{what} has the wrong shape {value.shape}: the problem has {size_name} = {size}")
    return value.ravel()


class Problem:
    """What every method is given. The runner evaluates, counts and judges."""

    def __init__(self, n, m, lower, upper):
        self.n, self.m, self.lower, self.upper = n, m, lower, upper
        self.inequalities, self.equalities = map(int, ask(b"counts"))

    def f(self, x):
        """The m objectives at x."""
        return self._values(b"f", x, self.m)

    def jacobian(self, x):
        """Their gradients at x, as the rows of an m by n matrix."""
        return ask(b"jacobian", self._point(x)).reshape(-1, self.n)

    def constraints(self, x):
        """The inequalities (<= 0) at x, and then the equalities (= 0)."""
        return self._values(b"constraints", x, self.inequalities + self.equalities)

    def constraint_jacobian(self, x):
        """Their gradients at x, as rows."""
        return ask(b"normals", self._point(x)).reshape(-1, self.n)

    def steepest(self, x, gradients=None):
        """The steepest descent direction at x, under the bounds and the constraints, for the objectives or any rows."""
        if gradients is None:
            return ask(b"steepest", self._point(x))
        rows = np.atleast_2d(argument(gradients, "gradients"))
        if rows.shape[1] != self.n or not len(rows):
            raise ValueError(f"gradients has the wrong shape {rows.shape}: it needs one row or more, of n = {self.n}")
        return ask(b"steepest", np.vstack([self._point(x), rows]))

    def _values(self, word, x, width):
        return ask(word, self._point(x))

    def _point(self, x, name="x"):
        return vector(x, name, "n", self.n)


class SolverProblem(Problem):
    """What solve(problem, x) is given."""

    def done(self, x):
        """Counts x as the next iterate, and says whether the run ends there."""
        return bool(ask(b"done", self._point(x))[0])

    def hessians(self, x):
        """The objectives' second derivatives at x, m by n by n, from differences of their gradients."""
        return ask(b"hessians", self._point(x)).reshape(self.m, self.n, self.n)

    def weights(self, x):
        """The objectives' lambdas in the steepest descent direction at x."""
        return ask(b"weights", self._point(x))

    def l1(self, x):
        """The objectives' l1 terms at x, which f includes and jacobian leaves out."""
        return ask(b"l1", self._point(x))

    def prox(self, z, lambdas):
        """The p within the bounds that minimises lambdas @ l1(p) + |p - z|^2 / 2."""
        return ask(b"prox", np.concatenate([self._point(z, "z"), vector(lambdas, "lambdas", "m", self.m)]))

    def search(self, x, d, kind="wolfe", trial=None, rho=None, sigma=None):
        """A step t along d that meets the search's conditions, with x + t * d within the bounds; NaN if there is none."""
        if kind not in SEARCHES:
            raise ValueError(f"the search {kind!r} is not one of {', '.join(SEARCHES)}")
        settings = [np.nan if value is None else float(value) for value in (trial, rho, sigma)]
        return float(ask(kind.encode(), np.concatenate([self._point(x), self._point(d, "d"), settings]))[0])


class FrontProblem(Problem):
    """What front(problem) is given. f and constraints also take a matrix with a point in each row."""

    def __init__(self, n, m, calls, seed):
        bounds, box = receive()[1].reshape(2, n), receive()[1].reshape(3, n)
        super().__init__(n, m, *bounds)
        self.calls, self.seed, self.box, self.integer = calls, seed, box[:2], box[2] == 1

    def start(self):
        """A fresh point: the next of a start file, and then a random one in the box."""
        return ask(b"start")

    def _values(self, word, x, width):
        x = argument(x, "x")
        if x.ndim < 2 or x.shape[1] != self.n:
            return super()._values(word, x, width)
        return ask(word, x).reshape(len(x), width) if len(x) else np.empty((0, width))


def main_for(module):
    """Stands in for __main__, where a pickle made by `python SCRIPT` looks for its classes."""

    def lookup(name):
        if name.startswith("__"):  # multiprocessing would run __file__ again
            raise AttributeError(name)
        return getattr(module, name)

    main = types.ModuleType("__main__")
    main.__getattr__ = lookup
    return main


def load():
    # pickle finds a class by its module's name, which must be free and have no dot.
    name = os.path.splitext(os.path.basename(SCRIPT))[0].replace(".", "_")
    if name in sys.modules:
        name += "_script"
    loader = importlib.machinery.SourceFileLoader(name, SCRIPT)
    module = importlib.util.module_from_spec(importlib.util.spec_from_loader(name, loader))
    sys.modules[name], sys.modules["__main__"] = module, main_for(module)
    exec(compile(loader.get_data(SCRIPT), SCRIPT, "exec"), vars(module))
    return module


def function(module, name, parameters):
    if not callable(getattr(module, name, None)):
        raise Mistake(f"it defines no function {name}({parameters})")
    return getattr(module, name)


def run_solver(module, n, m):
    lower, upper = receive()[1].reshape(2, n)
    start = receive()[1]
    run(function(module, "solve", "problem, x"), SolverProblem(n, m, lower, upper), start)


def run_front(module, n, m, calls, seed):
    random.seed(seed)
    np.random.seed(seed)
    run(module.front, FrontProblem(n, m, calls, seed))


def run(method, *arguments):
    try:
        method(*arguments)
    except Stop:
        pass
    send(b"return")


def evaluate(module, word, name, x):
    """Answers a request. An exception costs its point alone, and None is NaN."""
    compute = function(module, name, "x")
    try:
        value = compute(x)
    except Exception as error:
        send_text(b"failed", users_traceback(error))
    else:
        send(word, as_doubles(np.nan if value is None else value, f"the result of {name}(x)"))


def serve(module):
    makes_fronts = callable(getattr(module, "front", None)) and not callable(getattr(module, "solve", None))
    send(b"front" if makes_fronts else b"ready")
    while True:
        word, numbers = receive()
        if word == b"solve":
            run_solver(module, int(numbers[0]), int(numbers[1]))
        elif word == b"front":
            run_front(module, *map(int, numbers))
        elif word == b"f":
            evaluate(module, word, "objectives", numbers)
        elif hasattr(module, "jacobian"):
            evaluate(module, word, "jacobian", numbers)
        else:
            send(b"none")


def users_traceback(error):
    """Formats an exception without the frames of this file."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if frame.filename != "<stdin>"]
    return "".join(report.format())


try:
    serve(load())
except Mistake as mistake:
    fail(str(mistake))
except Exception as error:
    fail(users_traceback(error))
