version: 1
title: The cross-section
slice:
  file: motor.vtu
  window: { x: [-75, 75], y: [-75, 75] }
