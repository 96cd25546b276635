version: 1
quantity: displacement
slice: { file: ringing.mode1.vtu, deform: 0.002 }
