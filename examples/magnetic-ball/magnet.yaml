version: 1
title: The field of a magnetised ball
slice:
  file: magnet.pou
  window: { x: [-30, 30], y: [0, 30] }
