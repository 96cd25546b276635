# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: A clay lens between two beds, in Delaunay tetrahedra

steps:
  mesh:
    tool: tetrahedralizer
    script: ../examples/lens/lens.x3d
    expect:
      volume: { near: 240000, within: 0.0001% }
      region1Volume: { near: '${4 / 3 * pi * 30 * 18 * 9}', within: 3% }
  section:
    tool: tetrahedralizer
    script: ../examples/lens/section.x3d
    needs: [mesh]
    expect:
      region1Area: { near: '${pi * 30 * 9}', within: 2% }
  picture:
    tool: plot
    script: section.vtu
    needs: [section]
  gmsh:
    tool: convert
    script: lens.vtu
    args: [lens.msh]
    needs: [mesh]
