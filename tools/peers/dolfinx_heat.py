"""Solves a heat benchmark with DOLFINx on the nodes and elements of a binary .MDF mesh.

Usage: mpirun -n 2 python3 dolfinx_heat.py MESH.mdf SETTINGS_JSON

Prints one line of JSON. `seconds` covers assembly and solution only: start-up, building the mesh
and compiling the forms are left out, in the peer's favour.
"""
import json
import resource
import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

COMM = MPI.COMM_WORLD
JIT = {"cffi_extra_compile_args": ["-O3", "-march=native"]}


class Model:
    """The mesh, with each degree of freedom and cell mapped back to its node in the file."""

    def __init__(self, path, units_per_metre):
        cells = np.fromfile(path, "<i4", 3, offset=6)
        record = np.dtype([("position", "<f8", 3), ("node", "<i4"), ("cell", "<i4")])
        self.records = np.fromfile(path, record, np.prod(cells + 1), offset=18)
        strides = np.array([1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)])
        # Built with node indices for coordinates, then moved into place.
        self.domain = mesh.create_box(
            COMM, [np.zeros(3), cells.astype(float)], list(cells), mesh.CellType.hexahedron,
            ghost_mode=mesh.GhostMode.none,
        )
        self.space = fem.FunctionSpace(self.domain, ("Lagrange", 1))
        self.cell_space = fem.FunctionSpace(self.domain, ("DG", 0))
        index = lambda points: np.floor(points + 0.25).astype(np.int64) @ strides
        self.nodes = self.records[index(self.space.tabulate_dof_coordinates())]
        self.cell_regions = self.records["cell"][index(self.cell_space.tabulate_dof_coordinates())]
        geometry = self.domain.geometry.x
        geometry[:] = self.records["position"][index(geometry)] / units_per_metre
        self.owned = self.space.dofmap.index_map.size_local

    def by_region(self, values):
        field = fem.Function(self.cell_space)
        for region, value in values.items():
            field.x.array[self.cell_regions == int(region)] = value
        return field

    def fixed(self, values):
        """The starting temperatures, and the degrees of freedom that keep them."""
        start = fem.Function(self.space)
        for region, value in values.items():
            start.x.array[self.nodes["node"] == int(region)] = value
        held = np.isin(self.nodes["node"], [int(region) for region in values])
        return start, np.flatnonzero(held).astype(np.int32)

    def at_node(self, values, point):
        gaps = np.linalg.norm(self.nodes["position"][: self.owned] - point, axis=1)
        return min(COMM.allgather((gaps.min(), values[gaps.argmin()])))[1]

    def mean(self, field):
        dx = ufl.dx(self.domain, metadata={"quadrature_degree": 2})
        total = lambda form: COMM.allreduce(fem.assemble_scalar(fem.form(form)))
        return total(field * dx) / total(fem.Constant(self.domain, 1.0) * dx)


def compiled(form):
    return fem.form(form, jit_params=JIT)


def matrix(form, bcs=(), diagonal=1.0):
    assembled = petsc.assemble_matrix(form, bcs=list(bcs), diagonal=diagonal)
    assembled.assemble()
    return assembled


def vector(form):
    assembled = petsc.assemble_vector(form)
    assembled.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    return assembled


def krylov(operator, options):
    for name, value in options.items():
        PETSc.Options()[name] = value
    solver = PETSc.KSP().create(COMM)
    solver.setOperators(operator)
    solver.setFromOptions()
    return solver


def solve_static(model, settings, stiffness, dx):
    temperature, held = model.fixed(settings["fixed"])
    assert not temperature.x.array.any(), "the static driver takes fixed values of 0 only"
    bcs = [fem.dirichletbc(temperature.copy(), held)]
    load = compiled(model.by_region(settings["source"]) * ufl.TestFunction(model.space) * dx)
    COMM.Barrier()
    started = time.perf_counter()
    rhs = vector(load)
    petsc.set_bc(rhs, bcs)
    solver = krylov(matrix(stiffness, bcs), settings["petsc"])
    solver.solve(rhs, temperature.vector)
    seconds = time.perf_counter() - started
    assert solver.getConvergedReason() > 0
    return temperature, {"seconds": seconds, "iterations": solver.getIterationNumber()}


def solve_dynamic(model, settings, stiffness, dx):
    """The theta method on a list of [count, length, theta], solving for each step's change."""
    temperature, held = model.fixed(settings["fixed"])
    held = held[held < model.owned]
    capacity = compiled(model.by_region(settings["capacity"]) * ufl.TestFunction(model.space) * dx)
    COMM.Barrier()
    started = time.perf_counter()
    conduction = matrix(stiffness)
    lumped = vector(capacity)
    free = conduction.copy()
    free.zeroRowsColumnsLocal(held, 1.0)
    system = free.copy()
    solver = krylov(system, settings["petsc"])
    solver.setInitialGuessNonzero(True)
    state, rhs, rate = temperature.vector, *conduction.createVecs()
    now, iterations, probes = 0.0, 0, {}
    for count, length, theta in settings["steps"]:
        # (M / dt + theta K) change = -K T, written for the rate change / dt.
        free.copy(system, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        system.scale(theta * length)
        system.setDiagonal(lumped, PETSc.InsertMode.ADD)
        solver.setOperators(system)
        for _ in range(count):
            conduction.mult(state, rhs)
            rhs.array[held] = 0
            solver.solve(rhs, rate)
            assert solver.getConvergedReason() > 0
            iterations += solver.getIterationNumber()
            state.axpy(-length, rate)
        now += count * length
        if any(abs(now - wanted) < 1e-6 for wanted in settings["times"]):
            probes[round(now)] = state.array.copy()
    seconds = time.perf_counter() - started
    values = [[model.at_node(probes[t], p) for p in settings["points"]] for t in settings["times"]]
    return temperature, {"seconds": seconds, "iterations": iterations, "probes": values}


def main():
    settings = json.loads(sys.argv[2])
    model = Model(sys.argv[1], settings["unitsPerMetre"])
    dx = ufl.dx(metadata={"quadrature_degree": 2})
    gradients = [ufl.grad(f(model.space)) for f in (ufl.TrialFunction, ufl.TestFunction)]
    stiffness = compiled(model.by_region(settings["conductivity"]) * ufl.dot(*gradients) * dx)
    solve = solve_dynamic if "steps" in settings else solve_static
    temperature, result = solve(model, settings, stiffness, dx)
    temperature.x.scatter_forward()
    result["maxTemperature"] = COMM.allreduce(temperature.x.array.max(), op=MPI.MAX)
    result["meanTemperature"] = model.mean(temperature)
    result["peakBytes"] = COMM.allreduce(1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    if COMM.rank == 0:
        print(json.dumps(result))


main()
