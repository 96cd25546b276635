"""Has VTK, Gmsh and meshio read the files in ours/ and write their own to theirs/."""
import json
import os

import gmsh
import meshio
import numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader, vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter


def ours(*extensions):
    return [name for name in sorted(os.listdir("ours")) if name.endswith(extensions)]


def vtk_grid(name):
    reader = vtkXMLUnstructuredGridReader() if name.endswith(".vtu") else vtkUnstructuredGridReader()
    reader.SetFileName("ours/" + name)
    reader.Update()
    return reader.GetOutput()


def worst_middle(cell):
    """How far a node is from the middle of the edge or face that VTK takes it for."""
    parts = [cell] if cell.GetCellDimension() == 1 else []
    gaps = [0]
    getters = [(cell.GetEdge, cell.GetNumberOfEdges()), (cell.GetFace, cell.GetNumberOfFaces())]
    for get, count in [(parts.__getitem__, len(parts))] + getters:
        for index in range(count):
            part = get(index)
            points = numpy.array([part.GetPoints().GetPoint(n) for n in range(part.GetNumberOfPoints())])
            corners = {(1, 3): 2, (2, 9): 4}.get((part.GetCellDimension(), len(points)))
            if corners:
                gaps.append(abs(points[:corners].mean(axis=0) - points[-1]).max())
    return max(gaps)


def vtk_report(name):
    grid = vtk_grid(name)
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    cells = range(grid.GetNumberOfCells())
    column = lambda data, array: [data.GetCellData().GetArray(array).GetTuple1(cell) for cell in cells]
    return {
        "nodes": grid.GetNumberOfPoints(),
        "volumes": column(sizes.GetOutput(), "Volume")[:-1],
        "regions": column(grid, "region"),
        "ends": column(grid, "group:ends"),
        "time": grid.GetFieldData().GetArray("TimeValue").GetTuple1(0),
        "worstMiddle": max(worst_middle(grid.GetCell(cell)) for cell in cells),
    }


def vtk_write():
    grid = vtk_grid("all-vtu-raw.vtu")
    grid.GetPointData().SetActiveScalars("heat")
    grid.GetPointData().SetActiveVectors("shift")
    grid.GetPointData().GetArray("shift").SetComponentName(0, "along")
    note = vtkStringArray()
    note.SetName("note")
    note.InsertNextValue("two words " * 9)
    grid.GetFieldData().AddArray(note)
    for mode in ["ascii", "inline", "raw", "base64"]:
        for zlib, header, order in numpy.ndindex(2, 2, 2):
            writer = vtkXMLUnstructuredGridWriter()
            writer.SetDataMode({"ascii": 0, "inline": 1}.get(mode, 2))
            writer.SetEncodeAppendedData(mode == "base64")
            writer.SetCompressorType(zlib)
            writer.SetBlockSize(512)
            writer.SetHeaderType(32 << header)
            writer.SetByteOrder(order)
            save(writer, grid, f"vtk-{mode}-{zlib}{header}{order}.vtu")
    for version in [42, 51]:
        for kind in [1, 2]:
            writer = vtkUnstructuredGridWriter()
            writer.SetFileVersion(version)
            writer.SetFileType(kind)
            save(writer, grid, f"vtk-{version}-{kind}.vtk")


def save(writer, grid, name):
    writer.SetInputData(grid)
    writer.SetFileName("theirs/" + name)
    writer.Write()


def gmsh_report():
    mesh = gmsh.model.mesh
    volume, spread = 0, 0
    for kind in mesh.getElementTypes(3):
        places, weights = mesh.getIntegrationPoints(kind, "Gauss2")
        jacobians = mesh.getJacobians(kind, places)[1].reshape(-1, len(weights))
        # The weights of Gmsh 4.8 for a pyramid add up to 16/9, though its reference pyramid holds 4/3.
        is_pyramid = mesh.getElementProperties(kind)[0].startswith("Pyramid")
        volume += jacobians.mean(axis=1).sum() * (4 / 3 if is_pyramid else weights.sum())
        spread = max(spread, numpy.ptp(jacobians, axis=1).max())
    groups = {}
    for dimension, tag in gmsh.model.getPhysicalGroups():
        name = gmsh.model.getPhysicalName(dimension, tag)
        for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, tag):
            groups[name] = groups.get(name, 0) + sum(map(len, mesh.getElements(dimension, entity)[1]))
    return {
        "nodes": len(mesh.getNodes()[0]),
        "cells": sum(map(len, mesh.getElements()[1])),
        "volume": volume,
        "spread": spread,
        "groups": groups,
        "views": len(gmsh.view.getTags()),
    }


def gmsh_read(name):
    gmsh.clear()
    gmsh.open("ours/" + name)
    return gmsh_report()


def gmsh_write():
    """Three unit cubes, of tetrahedra, prisms and hexahedra, at second order."""
    gmsh.clear()
    geo = gmsh.model.geo
    for cube in range(3):
        line = geo.extrude([(0, geo.addPoint(2 * cube, 0, 0))], 1, 0, 0, [2])[1]
        face = geo.extrude([line], 0, 1, 0, [2], recombine=cube == 2)[1]
        geo.extrude([face], 0, 0, 1, [2], recombine=cube > 0)
    geo.synchronize()
    for dimension, entities, tag, name in [(3, [1], 1, "one"), (3, [1, 2, 3], 2, "all"), (2, [5], 1, "base")]:
        gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, entities, tag), name)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    for binary in [0, 1]:
        gmsh.option.setNumber("Mesh.Binary", binary)
        for extension in ["msh2", "msh4", "vtk"]:
            gmsh.write(f"theirs/gmsh-{binary}.{extension}")
    gmsh.write("theirs/gmsh.inp")
    for field in range(3):
        gmsh.option.setNumber("Mesh.BdfFieldFormat", field)
        gmsh.write(f"theirs/gmsh-{field}.bdf")
    return gmsh_report()


def meshio_rewrite(name):
    """Reads our file, and writes it as VTU and in its own format."""
    kind = {"vtu": "vtu", "vtk": "vtk", "msh": "gmsh", "avs": "avsucd", "inp": "abaqus", "bdf": "nastran", "stl": "stl"}[name[-3:]]
    mesh = meshio.read("ours/" + name, kind)
    bare = meshio.Mesh(mesh.points, mesh.cells)
    meshio.write(f"theirs/meshio-{name}.vtu", bare)
    meshio.write(f"theirs/meshio-{name}", bare, "gmsh22" if kind == "gmsh" else kind)
    return {"sets": sorted(mesh.cell_sets), "fields": sorted(mesh.point_data)}


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
vtk_write()
report = {
    "vtk": {name: vtk_report(name) for name in ours(".vtu", ".vtk") if name.startswith("all")},
    "gmsh": {name: gmsh_read(name) for name in ours(".msh", ".bdf") if name.startswith("all")},
    "cubes": gmsh_write(),
    "meshio": {name: meshio_rewrite(name) for name in ours("") if name.startswith("some")},
}
with open("report.json", "w") as file:
    json.dump(report, file)
