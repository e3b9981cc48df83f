// What a user can choose of VDA 5050. The commands declare their flags from these, and must not load `fleet/` for it.

export const VERSIONS = ["1.1", "2.0", "2.1", "3.0"] as const;

/** Implementations that depart from the standard in ways that would not suit other vehicles. */
export const VARIANTS = ["standard", "vda-5050-lib", "inorbit", "isaac", "libvda5050pp"] as const;

/** A vehicle rejects an order with an optional field that it cannot use (6.1.1). The names are those of 2.1. */
export const OPTIONAL_FIELDS = [
  "nodePosition",
  "allowedDeviationXY",
  "allowedDeviationTheta",
  "theta",
  "trajectory",
  "length",
  "maxSpeed",
  "maxHeight",
  "minHeight",
  "orientation",
  "orientationType",
  "direction",
  "rotationAllowed",
  "maxRotationSpeed",
  "actions",
] as const;
