version: 1
title: A small file of each format

steps:
  mesh: { tool: metamesh, script: block.min }
  mesh-text: { tool: metamesh, script: block.min, set: { format: Text } }
  image: { tool: tabulate, script: cloud.yaml }
  hill: { tool: metamesh, script: hill.min, needs: [image] }
  heat: { tool: heatwave, script: warm.win, needs: [mesh] }
  heat-text: { tool: heatwave, script: warm.win, needs: [mesh-text], set: { format: Text } }
  tets: { tool: tetrahedralizer, script: block.mdf, needs: [mesh] }
  checks: { tool: analyze, script: checks.scr, needs: [heat] }
  history: { tool: analyze, script: warm.p01, needs: [heat] }
  picture: { tool: plot, script: slice.yaml, needs: [heat] }
  series: { tool: convert, script: warm.001, args: [warm.pvd], needs: [heat] }
  deck: { tool: convert, script: deck.yaml, needs: [mesh] }
  coil: { tool: magwinder, script: loop.cdf }
  pulse: { tool: aether, script: pulse.ain, needs: [mesh, coil] }
  pulse-text: { tool: aether, script: pulse.ain, needs: [mesh, coil], set: { format: Text } }
  wave: { tool: aether, script: wave.ain, needs: [mesh] }
  strip: { tool: mesh2d, script: strip.min }
  triangles: { tool: mesh2d, script: strip.min, set: { engine: Triangles } }
  drawing: { tool: dxf, script: strip.min }
  redrawn: { tool: dxf, script: '${needs.drawing}/strip.dxf', needs: [drawing] }
  permag: { tool: permag, script: coil.pin, needs: [strip] }
  permag-vtu: { tool: permag, script: coil.pin, needs: [triangles] }
  nelson: { tool: nelson, script: eddy.nin, needs: [strip] }
  nelson-vtu: { tool: nelson, script: eddy.nin, needs: [triangles] }
  table: { tool: kbt, script: metal.kbm }
  impact: { tool: kb2, script: impact.kin, needs: [strip, table] }
  stress: { tool: stress, script: pull.yaml, needs: [triangles] }
  efg: { tool: efg, script: lid.yaml }
  brick: { tool: blockmesh, script: brick.tg }
  rock: { tool: geomesh, script: rock.in }
  vtk: { tool: convert, script: block.mdf, args: [--to, vtk], needs: [mesh] }
  vtk5: { tool: convert, script: block.mdf, args: [--to, vtk5], needs: [mesh] }
  msh: { tool: convert, script: block.mdf, args: [--to, msh], needs: [mesh] }
  msh2: { tool: convert, script: block.mdf, args: [--to, msh2], needs: [mesh] }
  avs: { tool: convert, script: block.mdf, args: [--to, avs], needs: [mesh] }
  stl: { tool: convert, script: block.mdf, args: [--to, stl], needs: [mesh] }
  abaqus: { tool: convert, script: block.mdf, args: [--to, abaqus], needs: [mesh] }
  nastran: { tool: convert, script: block.mdf, args: [--to, nastran], needs: [mesh] }
  gid: { tool: convert, script: block.mdf, args: [--to, gid], needs: [mesh] }
  gmv: { tool: convert, script: block.mdf, args: [--to, gmv], needs: [mesh] }
