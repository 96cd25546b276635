version: 1
title: The eddy-current loss in a copper ball
quantity: powerDensity
slice:
  file: eddy.nou
  window: { x: [-15, 15], y: [0, 15] }
