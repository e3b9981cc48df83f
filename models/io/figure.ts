/** A number as en-US writes it, or "-" for none. `Intl` takes 20 ms to start, so it gets only the rare ones. */
export function figure(value: number | null, decimals = 0): string {
  if (value === null) return "-";
  if (!Object.is(value, 0) && !(value > 1e-6 && value * 10 ** decimals < 1e15))
    return value.toLocaleString("en-US", {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  const [whole, fraction = ""] = String(value).split(".");
  const digits = Number(whole + fraction.padEnd(decimals, "0").slice(0, decimals));
  const rounded = String(digits + Number(fraction.charAt(decimals) >= "5")).padStart(decimals + 1, "0");
  const point = rounded.length - decimals;
  return (
    rounded.slice(0, point).replace(/\B(?=(\d{3})+$)/g, ",") +
    (decimals > 0 ? `.${rounded.slice(point)}` : "")
  );
}

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
