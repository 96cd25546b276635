version: 1
title: The fitted mesh at the tip of the needle
slice:
  file: probe-array.mdf
  normal: y
  at: 5
  window: { x: [3.5, 6.5], z: [18.5, 21.5] }
