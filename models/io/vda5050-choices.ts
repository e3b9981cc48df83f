// What a user can choose of VDA 5050. The commands declare their flags from these, and must not load `fleet/` for it.

export const VERSIONS = ["1.1", "2.0", "2.1"] as const;

/** vda-5050-lib reads `allowedDeviationXy` and `instantActions`, and does the actions of a stitching node again. */
export const VARIANTS = ["standard", "vda-5050-lib"] as const;

/** A vehicle rejects an order with an optional field that it cannot use (6.1.1). */
export const OPTIONAL_FIELDS = [
  ...["nodePosition", "allowedDeviationXY", "theta", "trajectory", "length", "maxSpeed", "maxHeight"],
  ...[
    "minHeight",
    "orientation",
    "orientationType",
    "direction",
    "rotationAllowed",
    "maxRotationSpeed",
    "actions",
  ],
] as const;
