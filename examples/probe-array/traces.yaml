version: 1
quantity: temperature
traces: [probe-array.p01, probe-array.p02, probe-array.p03, probe-array.p04]
