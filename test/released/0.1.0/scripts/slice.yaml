version: 1
size: [400, 300]
slice: { file: warm.001, normal: z }
