// The words of a network's descriptor, which src/network/network.ts writes. An address of 0 means
// that the network has no such array.
export const EDGES_X = 0;
export const EDGES_Y = 4;
export const EDGES_Z = 8;
/** In nodes. */
export const STRIDE_Y = 12;
export const STRIDE_Z = 16;
export const LINK_STARTS = 20;
export const GROUND = 24;
export const CAPACITY = 28;
