version: 1
title: The air gap at the mouth of a slot
slice:
  file: motor.vtu
  window: { x: [28, 34], y: [-3, 3] }
