version: 1
title: Temperature in the lattice and the wax
slice:
  file: gyroid.001
  normal: z
  at: 4
