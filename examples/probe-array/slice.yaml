version: 1
quantity: temperature
slice:
  file: probe-array.003
  normal: y
  at: 5
