version: 1
title: Temperature in the middle plane of the strap
slice:
  file: strap.001
  normal: z
  at: 0.3
  elements: true
