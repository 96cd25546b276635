// The checks of the example pipelines that have an independent reference, for docs/verification.md.
// The reference itself is the `near` of the pipeline's `expect`.

/** The pipeline, the step as `run` names it, the metric, what that is, and where the reference is from. */
export type Case = readonly [string, string, string, string, string];

const CLOSED = 'Closed form';
const SERIES = 'Series';

// prettier-ignore
export const CASES: Readonly<Record<string, readonly Case[]>> = {
  Meshes: [
    ['probe-array', 'mesh', 'region3Volume', 'metamesh: the volume of a needle, mm³', CLOSED],
    ['gyroid', 'mesh', 'region2SharedArea', 'metamesh: the area of a gyroid from an image, mm²', 'Published constant'],
    ['motor', 'triangles', 'region3Area', 'mesh2d: the area of a thin air gap, mm²', CLOSED],
    ['lens', 'mesh', 'region1Volume', 'tetrahedralizer: the volume of an ellipsoid on coarse points', CLOSED],
    ['i-beam', 'radius=45/mesh', 'volume', 'blockmesh: the volume of a beam with polygonal holes, mm³', CLOSED],
  ],
  Heat: [
    ['nafems-heat', 'wall', 'probe1Temperature', 'NAFEMS T3: a wall with a swinging face, °C', SERIES],
    ['nafems-heat', 'edge', 'temperature', 'NAFEMS T4: a plate with convection, °C', SERIES],
    ['lagged-pipe', 'cell=0.5,conductivity=0.04/heat', 'heatOut', 'The loss of a lagged pipe, W', CLOSED],
    ['strap', 'heat', 'heatIn', 'The flow round a strap from an STL file, W', CLOSED],
    ['swap-mesher', 'heat-hexes', 'maxTemperature', 'A ball with k(T), on hexahedra, °C', CLOSED],
    ['swap-mesher', 'heat-tets', 'maxTemperature', 'The same on our tetrahedra', CLOSED],
    ['swap-mesher', 'heat-gmsh', 'maxTemperature', "The same on Gmsh's mesh", CLOSED],
    ['probe-array', 'heat', 'probe1Temperature', 'Heated needles after 250 s, °C', 'Separate finite-volume run'],
  ],
  Electromagnetics: [
    ['magnetic-ball', 'inside', 'Bz', 'permag: the field in a magnetised ball, T', CLOSED],
    ['magnetic-ball', 'eddy', 'power', 'nelson: the eddy loss of a copper ball, W', CLOSED],
    ['induction', 'field', 'power', 'aether: the eddy loss of a staircase ball between coils, W', CLOSED],
    ['pillbox', 'modes', 'frequency1', 'aether: the first mode of a staircase cavity, Hz', CLOSED],
    ['pillbox', 'modes', 'qualityFactor1', 'aether: its Q', CLOSED],
    ['dipole', 'field', 'radiatedPower', 'aether: the power of a half-wave dipole, W', 'Thin-wire theory'],
    ['microwave-heating', 'port', 'portIncidentEy', 'aether: the wave that a sheet launches in a guide, V/m', CLOSED],
  ],
  'Solids, plates and shells': [
    ['thermal-stress', 'stress', 'boreStressYY', 'stress: the hoop stress at the bore of a hot tube, Pa', CLOSED],
    ['thermal-stress', 'stress', 'rimStressYY', 'stress: the same at its rim', CLOSED],
    ['plate', 'cover', 'maxDeflection', 'efg: the sag of a supported disc, m', CLOSED],
    ['plate', 'cover', 'maxMoment', 'efg: its greatest moment, N', CLOSED],
    ['plate', 'cover', 'frequency1', 'efg: its first frequency, Hz', 'Bessel root, to four figures'],
    ['shell-roof', 'roof', 'eaveDisplacementZ', 'efg: the sag of the Scordelis-Lo roof', 'Converged thin-shell value'],
    ['edge-crack', 'strip', 'tip1KI', 'efg: the stress intensity of an edge crack, Pa √m', 'Handbook factor'],
  ],
  Shocks: [
    ['sod', 'profile', 'leftDensity', "Sod's tube: the density behind the contact", 'Riemann solution'],
    ['sod', 'profile', 'rightPressure', "Sod's tube: the pressure behind the shock", 'Riemann solution'],
    ['plate-impact', 'flow', 'probe1Pressure', 'Aluminium plates at 2 km/s: the pressure, Pa', 'Hugoniot'],
    ['plate-impact', 'flow', 'probe1Density', 'The same: the density, kg/m³', 'Hugoniot'],
  ],
};
