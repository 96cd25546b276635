"""Splits 100^3 unit cubes with VTK, and prints the seconds that took and the volume."""
import time

import vtk
from vtk.util.numpy_support import vtk_to_numpy

source = vtk.vtkCellTypeSource()
source.SetCellType(vtk.VTK_HEXAHEDRON)
source.SetBlocksDimensions(100, 100, 100)
source.Update()
split = vtk.vtkDataSetTriangleFilter()
split.SetInputData(source.GetOutput())
started = time.perf_counter()
split.Update()
seconds = time.perf_counter() - started
sizes = vtk.vtkCellSizeFilter()
sizes.SetInputData(split.GetOutput())
sizes.Update()
print(seconds, abs(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))).sum())
