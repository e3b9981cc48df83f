// A virtual AGV is a point with no limits, which is at its speed at once. A factsheet has 0 for what is not stated.

export function virtualFactsheet(major: number, speed: number): object {
  const type = {
    seriesName: "sparcas virtual AGV",
    localizationTypes: [],
    navigationTypes: ["VIRTUAL_LINE_GUIDED"],
  };
  const size = { width: 0, length: 0 };
  if (major < 3)
    return {
      typeSpecification: { ...type, agvKinematic: "OMNI", agvClass: "CARRIER", maxLoadMass: 0 },
      physicalParameters: {
        speedMin: 0,
        speedMax: speed,
        accelerationMax: 0,
        decelerationMax: 0,
        heightMax: 0,
        ...size,
      },
      protocolLimits: {
        maxStringLens: {},
        maxArrayLens: {},
        timing: { minOrderInterval: 0, minStateInterval: 0 },
      },
      protocolFeatures: { optionalParameters: [], agvActions: [] },
      agvGeometry: {},
      loadSpecification: {},
    };
  return {
    typeSpecification: {
      ...type,
      mobileRobotKinematics: "OMNIDIRECTIONAL",
      mobileRobotClass: "CARRIER",
      maximumLoadMass: 0,
    },
    physicalParameters: {
      minimumSpeed: 0,
      maximumSpeed: speed,
      maximumAcceleration: 0,
      maximumDeceleration: 0,
      minimumHeight: 0,
      maximumHeight: 0,
      ...size,
    },
    protocolLimits: {
      maximumStringLengths: {},
      maximumArrayLengths: {},
      timing: { minimumOrderInterval: 0, minimumStateInterval: 0 },
    },
    protocolFeatures: { optionalParameters: [], mobileRobotActions: [] },
    mobileRobotGeometry: {},
    loadSpecification: {},
  };
}
